using ModelDsl.Cli.Errors;
using ModelDsl.Cli.Fitting;
using ModelDsl.Cli.Terminals;
using ModelDsl.Language;

namespace ModelDsl.Cli.Commands;

/// <summary><c>modeldsl emit</c>.</summary>
internal static class EmitCommand
{
    public static Verb Verb { get; } = new()
    {
        Name = "emit",
        Operands = "MODEL",
        FewestOperands = 1,
        MostOperands = 1,
        Summary = "Prints the C# that a model compiles to.",
        Details = "MODEL is a formula, a .fit file or lib:NAME. The code needs the ModelDsl package.",
        Examples = ["modeldsl emit 'a*exp(-k*x)'", "modeldsl emit Decay.fit > Decay.g.cs"],
        Run = (arguments, terminal) => Write(terminal, ModelText.From(arguments.Operands[0]), []),
    };

    /// <param name="terminal">Gets the code, and any warnings.</param>
    /// <param name="text">The models and losses.</param>
    /// <param name="dataNames">The names that a bare formula takes as data.</param>
    /// <param name="isExact">Whether it takes no others.</param>
    public static int Write(Terminal terminal, ModelText text, IEnumerable<string> dataNames, bool isExact = false)
    {
        FitFile file = new FitFile(text.Text, text.Path ?? "formula", dataNames, isExact).Checked();
        if (file.Models.Count + file.Losses.Count == 0)
        {
            throw new InputException($"{text.Path ?? "The text"} has no model. Write a formula, as in a*x + b.");
        }

        foreach (var warning in file.Diagnostics)
        {
            terminal.Say(PlainText.Lines(warning.ToString()));
        }

        terminal.Out.Write(file.ToCSharp());
        return ExitCode.Success;
    }
}
