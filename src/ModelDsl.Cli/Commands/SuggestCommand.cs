using ModelDsl.Cli.Comparing;
using ModelDsl.Cli.Data;
using ModelDsl.Cli.Errors;
using ModelDsl.Cli.Fitting;
using ModelDsl.Cli.Options;
using ModelDsl.Cli.Reports;
using ModelDsl.Cli.Terminals;
using ModelDsl.Dynamic;
using ModelDsl.Tables.Cells;

namespace ModelDsl.Cli.Commands;

/// <summary><c>modeldsl suggest</c>.</summary>
internal static class SuggestCommand
{
    private const string OwnParameters = "Each model has parameters of its own. Give compare the models that you mean.";

    /// <summary>Options that one might expect here. The meaning of each is the reason against it.</summary>
    private static readonly FlagGroup Refused = new(
        "Refused, and why",
        Because(Flags.Start, OwnParameters),
        Because(Flags.Fix, OwnParameters),
        Because(Flags.Bound, OwnParameters),
        Because(Flags.Constraint, OwnParameters),
        Because(Flags.Search, "The library's models have no starts, so all are searched for."),
        Because(Flags.Loss, "AICc needs least squares (l2). Leave wrong rows out with --where."),
        Because(Flags.By, "Each group would have a ranking of its own. Choose one with --where."));

    /// <summary>The options that the REPL's <c>:suggest</c> has too.</summary>
    public static FlagGroup[] Options { get; } =
    [
        new("Data", Flags.Column, Flags.Where, Flags.Sigma, Flags.Weight),
        new("Output", Flags.Json, Flags.Csv),
        new("Solver", Flags.MaxIterations, Flags.Tolerance, Flags.Seed, Flags.Threads),
        Refused,
    ];

    public static Verb Verb { get; } = new()
    {
        Name = "suggest",
        Operands = "DATA",
        FewestOperands = 1,
        MostOperands = 1,
        Summary = "Ranks the library's models on some data.",
        Details = "It fits each model that applies, drops those with a serious warning, and ranks the rest by AICc. "
            + "All have the input x and the observed y. A rank is no evidence of a mechanism.",
        Groups = [.. Options[..^1], Flags.Reading, Refused],
        Examples =
        [
            "modeldsl suggest puromycin.csv",
            "modeldsl suggest run.xlsx --column x=time --column y=volts --sigma sd",
        ],
        Run = Run,
    };

    /// <summary>Prints the ranking, and returns the exit code.</summary>
    /// <param name="table">The data.</param>
    /// <param name="arguments">The options.</param>
    /// <param name="terminal">Gets the result.</param>
    /// <param name="command">Gives the line that fits a model with the same data and options.</param>
    /// <param name="cancellation">Ends the work, with no result.</param>
    public static int Suggest(
        Table table,
        Arguments arguments,
        Terminal terminal,
        Func<string, string> command,
        CancellationToken cancellation)
    {
        RequireMeaning(arguments);
        Suggestion suggestion = Screen(table, arguments, terminal, cancellation);
        Comparison comparison = suggestion.Comparison;
        bool isText = !arguments.Has(Flags.Json) && !arguments.Has(Flags.Csv);
        List<FitWarning> warnings =
            arguments.Has(Flags.Json) ? [.. comparison.Warnings, .. suggestion.Dropped] : comparison.WarningsOn(1);
        if (!isText || comparison.First is not null)
        {
            comparison.Print(warnings, arguments, terminal);
            terminal.Out.Write(isText ? terminal.Out.NewLine : "");
        }
        else
        {
            TextReport.WriteWarnings(terminal, warnings.ConvertAll(warning => new Fact(warning.Code, warning.Message)));
        }

        foreach (string remark in suggestion.Remarks())
        {
            if (isText)
            {
                Help.WriteParagraph(terminal, remark);
            }
            else
            {
                terminal.Note(remark);
            }
        }

        if (suggestion.Next is { } model)
        {
            Action<string> write = isText ? terminal.Out.WriteLine : terminal.Say;
            write("  " + PlainText.Line(command(model)));
        }

        return comparison.First is null ? ExitCode.NotConverged : ExitCode.Success;
    }

    private static int Run(Arguments arguments, Terminal terminal)
    {
        using Table table = FitCommand.OpenTable(arguments.Operands[0], arguments, terminal);
        using Interruption interruption = terminal.CatchInterrupt();
        string Command(string model) => ShellWords.Join(["modeldsl", "fit", model, .. arguments.Words]);
        return Suggest(table, arguments, terminal, Command, interruption.Token);
    }

    private static Suggestion Screen(
        Table table, Arguments arguments, Terminal terminal, CancellationToken cancellation)
    {
        // All models of the library take the same columns.
        Model any = ModelLibrary.Get(Screening.Simplest);
        ColumnBinder.RequireUsed(arguments, [.. any.Inputs, .. any.Observed]);
        FitOptions general = FitSettings.General(arguments);
        var data = FitData.Read(table, ColumnBinder.For(any, table, arguments), cancellation);
        data.Notes.ToList().ForEach(terminal.Note);
        using ProgressBar? bar = ProgressBar.Start(terminal, "Fitting");
        FitOptions options = FitSettings.For(any, data.Binding, data, arguments, general);
        try
        {
            return new(new(data.Values(), options with { CancellationToken = cancellation, Progress = bar }), data);
        }
        catch (ArgumentException refusal) when (Failures.IsRefusal(refusal))
        {
            throw new InputException($"{data.Locate(refusal)} {data.SkippedRows?.Message}".TrimEnd());
        }
    }

    private static void RequireMeaning(Arguments arguments)
    {
        arguments.RequireAtMostOne(Flags.Json, Flags.Csv);
        foreach (Flag flag in Refused.Flags)
        {
            if (arguments.Has(flag) && (flag.Name, arguments.Text(flag)) is not ("--loss", "l2"))
            {
                throw new InputException($"suggest takes no {flag.Name}. {flag.Meaning}");
            }
        }
    }

    private static Flag Because(Flag flag, string reason) => new(flag.Name, flag.Value, reason, flag.Repeats);
}
