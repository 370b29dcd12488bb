using ModelDsl.Cli;
using ModelDsl.Cli.Terminals;

WarmUp.Start(args);
return CommandLine.Run(args, new SystemTerminal());
