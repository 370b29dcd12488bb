using ModelDsl.Cli.Errors;
using ModelDsl.Cli.Formatting;
using ModelDsl.Cli.Options;
using ModelDsl.Cli.Terminals;
using ModelDsl.Dynamic.Emit;
using ModelDsl.Dynamic.Library;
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
        Details = "EXPR may be lib:NAME, with values for x and its parameters. A VALUE may itself be an expression of "
            + "numbers.",
        Examples = ["modeldsl eval 'a*exp(-k*x)' a=2 k=0.5 x=3", "modeldsl eval 'sin(w)^2' w=pi/4"],
        Run = Run,
    };

    private static int Run(Arguments arguments, Terminal terminal)
    {
        var session = new Session { Runner = Assembler.Run };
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

        string text = arguments.Operands[0];
        terminal.Out.WriteLine(Numbers.Exact(LibraryEntry.IsReference(text)
            ? Evaluate(ModelLibrary.Get(text), session.Variables)
            : session.Read(text).Evaluate(session.Variables)));
        return ExitCode.Success;
    }

    private static double Evaluate(Model model, Dictionary<string, double> variables)
    {
        string[] names = [.. model.Inputs, .. model.Parameters];
        double[] values = Array.ConvertAll(names, name => variables.TryGetValue(name, out double value)
            ? value
            : throw new InputException(
                $"{name} has no value. {model.Name} needs {string.Join(", ", names)}, each as in {name}=1."));
        return model.Evaluate(values.AsSpan(0, model.Inputs.Count), values.AsSpan(model.Inputs.Count));
    }
}
