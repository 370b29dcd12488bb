using ModelDsl.Cli.Errors;
using ModelDsl.Cli.Options;
using ModelDsl.Cli.Terminals;
using ModelDsl.Dynamic.Library;

namespace ModelDsl.Cli.Commands;

/// <summary><c>modeldsl models</c>.</summary>
internal static class ModelsCommand
{
    public static Verb Verb { get; } = new()
    {
        Name = "models",
        Operands = "[NAME]",
        MostOperands = 1,
        Summary = "Lists the library of models, or prints the text of one.",
        Details = "lib:NAME stands for one of them wherever a model does, in any letter case.",
        Groups = [new("Output", Flags.Json, Flags.Csv)],
        Examples = ["modeldsl models", "modeldsl models Gompertz > Growth.fit"],
        Run = (arguments, terminal) => Write(arguments.Operands.FirstOrDefault(), arguments, terminal),
    };

    /// <summary>Prints the model of a name, or lists all for none.</summary>
    public static int Write(string? name, Arguments arguments, Terminal terminal)
    {
        arguments.RequireAtMostOne(Flags.Json, Flags.Csv);
        if (name is null || arguments.Has(Flags.Json) || arguments.Has(Flags.Csv))
        {
            new ModelList(name is null ? LibraryEntry.All : [LibraryEntry.Find(name)]).Print([], arguments, terminal);
        }
        else
        {
            terminal.Out.Write(LibraryEntry.Find(name).Text);
        }

        return ExitCode.Success;
    }
}
