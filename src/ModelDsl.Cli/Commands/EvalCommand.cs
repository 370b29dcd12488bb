using ModelDsl.Cli.Errors;
using ModelDsl.Cli.Formatting;
using ModelDsl.Cli.Options;
using ModelDsl.Cli.Terminals;
using ModelDsl.Language.Interactive;

namespace ModelDsl.Cli.Commands;

/// <summary><c>modeldsl eval</c>.</summary>
internal static class EvalCommand
{
    public static Verb Verb { get; } = new()
    {
        Name = "eval",
        Operands = "EXPR [NAME=VALUE ...]",
        FewestOperands = 1,
        MostOperands = int.MaxValue,
        Summary = "Prints the value of an expression.",
        Details = "A VALUE may itself be an expression of numbers.",
        Examples = ["modeldsl eval 'a*exp(-k*x)' a=2 k=0.5 x=3", "modeldsl eval 'sin(w)^2' w=pi/4"],
        Run = Run,
    };

    private static int Run(Arguments arguments, Terminal terminal)
    {
        var session = new Session();
        foreach (string word in arguments.Operands[1..])
        {
            if (Arguments.SplitAssignment(word) is not [var name, var value])
            {
                throw new InputException($"\"{word}\" is not NAME=VALUE. Put the expression in quotes.");
            }

            // Reading the name as the target of an assignment refuses "pi", "2x" and the like.
            string target = session.Read($"{name} = 0").Target!;
            if (!session.Variables.TryAdd(target, Quantity.Parse(value, word)))
            {
                throw new InputException($"{name} is given twice. Keep one.");
            }
        }

        terminal.Out.WriteLine(Numbers.Exact(session.Read(arguments.Operands[0]).Evaluate(session.Variables)));
        return ExitCode.Success;
    }
}
