using ModelDsl.Cli.Errors;
using ModelDsl.Cli.Fitting;
using ModelDsl.Cli.Options;
using ModelDsl.Cli.Predicting;
using ModelDsl.Cli.Reports;
using ModelDsl.Cli.Terminals;
using ModelDsl.Tables.Cells;

namespace ModelDsl.Cli.Commands;

/// <summary><c>modeldsl predict</c>.</summary>
internal static class PredictCommand
{
    private const int LargestResult = 200_000_000;

    public static Verb Verb { get; } = new()
    {
        Name = "predict",
        Operands = "RESULT.json DATA",
        FewestOperands = 2,
        MostOperands = int.MaxValue,
        Summary = "Gives values and bands at new inputs, or the inputs that give measured values.",
        Details = "RESULT.json is what fit --json printed. DATA is a table, or NAME=VALUE words. "
            + "Either file may be - for standard input.",
        Groups =
        [
            new("Prediction", Flags.Column, Flags.Level, Flags.Noise, Flags.Inverse, Flags.Range),
            new("Output", Flags.Json, Flags.Csv),
            Flags.Reading,
        ],
        Examples =
        [
            "modeldsl predict enzyme.json conc=0.3 conc=0.8",
            "modeldsl predict enzyme.json plate.csv --csv",
            "modeldsl predict enzyme.json rate=150 --inverse",
        ],
        Run = Run,
    };

    private static int Run(Arguments arguments, Terminal terminal)
    {
        arguments.RequireAtMostOne(Flags.Json, Flags.Csv);
        arguments.RequireFor(Flags.Range, arguments.Has(Flags.Inverse), "--inverse");
        StoredFit fit = Load(arguments.Operands, terminal);
        RequirePredictable(fit.Model, arguments.Has(Flags.Inverse));
        double level = FitSettings.Level(arguments) ?? fit.Level;
        double? noise = arguments.Number(Flags.Noise);

        using Table table = arguments.Operands is [_, var path] && (File.Exists(path) || !path.Contains('='))
            ? FitCommand.OpenTable(path, arguments, terminal)
            : NewRows.FromWords(arguments.Operands[1..], arguments);
        var rows = new NewRows(fit, table, arguments, terminal);
        IAnswer answer;
        using (ProgressBar.Start(terminal, "Predicting"))
        {
            answer = arguments.Has(Flags.Inverse)
                ? new Inversions(fit, rows, level, noise, Range(arguments, fit))
                : new Forecasts(fit, rows, level, noise);
        }

        answer.Print(rows.Warnings, arguments, terminal);
        return rows.Converged ? ExitCode.Success : ExitCode.NotConverged;
    }

    private static StoredFit Load(List<string> operands, Terminal terminal) => operands switch
    {
        ["-", "-"] => throw new InputException("Only one of RESULT.json and DATA can be standard input."),
        ["-", ..] => new(TextFile.Read(terminal.OpenInput(), "standard input", LargestResult), "standard input"),
        _ => new(TextFile.Read(operands[0], LargestResult), operands[0]),
    };

    private static void RequirePredictable(Model model, bool inverse)
    {
        if (model.Observed.Count == 0 || model.Inputs.Count == 0)
        {
            throw new InputException(model.Observed.Count == 0
                ? "The model is implicit: it has no observed value to predict."
                : "The model has no input to predict from. Its parameters are the whole result.");
        }

        if (inverse && (model.Inputs.Count, model.Observed.Count, model.Equations) != (1, 1, 1))
        {
            throw new InputException("--inverse needs a model of one input and one observed value.");
        }
    }

    private static Interval Range(Arguments arguments, StoredFit fit)
    {
        string text = arguments.Text(Flags.Range) ?? "..";
        Interval range = Quantity.ParseRange(text, $"--range {text}", StoredFit.TimeOf(fit.Inputs[0]));
        return text.Contains("inf", StringComparison.Ordinal)
            ? throw new InputException(
                $"--range {text}: the ends must be finite. Leave one out to keep that of the fit.")
            : range;
    }
}
