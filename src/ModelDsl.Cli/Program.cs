using ModelDsl.Cli.Commands;
using ModelDsl.Cli.Terminals;

return CommandLine.Run(args, new SystemTerminal());
