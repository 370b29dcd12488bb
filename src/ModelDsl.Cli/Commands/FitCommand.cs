using ModelDsl.Cli.Data;
using ModelDsl.Cli.Errors;
using ModelDsl.Cli.Fitting;
using ModelDsl.Cli.Options;
using ModelDsl.Cli.Terminals;
using ModelDsl.Tables;
using ModelDsl.Tables.Cells;

namespace ModelDsl.Cli.Commands;

/// <summary><c>modeldsl fit</c>.</summary>
internal static class FitCommand
{
    /// <summary>The options that the REPL's <c>:fit</c> has too.</summary>
    public static FlagGroup[] Options { get; } =
    [
        new("Model", Flags.Model, Flags.Start, Flags.Fix, Flags.Bound, Flags.Constraint),
        new("Data", Flags.Column, Flags.Where, Flags.Sigma, Flags.Weight),
        new("Groups", Flags.By, Flags.Each, Flags.Shared, Flags.Shard),
        new("Wrong rows", Flags.Loss, Flags.Scale, Flags.Hessian),
        new("Intervals", Flags.Interval, Flags.Level, Flags.Samples),
        new("Output", Flags.Json, Flags.Csv, Flags.Residuals, Flags.Plot, Flags.Report, Flags.Log),
        new(
            "Solver",
            Flags.Solver, Flags.Lambda, Flags.Nu, Flags.LearningRate, Flags.MaxIterations, Flags.Tolerance,
            Flags.Search, Flags.Seed, Flags.Threads, Flags.Trace),
    ];

    public static Verb Verb { get; } = new()
    {
        Name = "fit",
        Operands = "MODEL DATA ...",
        FewestOperands = 2,
        MostOperands = int.MaxValue,
        Summary = "Fits a model to data.",
        Details = "MODEL is a formula, a .fit file or lib:NAME. DATA is a text table, a workbook, JSON or Parquet, "
            + "or - for standard input. Of several files, each is a group. In a formula, x, the left side and the "
            + "names of columns are data, and all other names are parameters. Options with a NAME=VALUE may be "
            + "repeated.",
        Groups = [.. Options, Flags.Reading],
        Examples =
        [
            "modeldsl fit 'a*cos(b*x+c)+d' nottingham.csv",
            "modeldsl fit 'rate = Vm*conc/(K+conc)' puromycin.csv --by state --shared K",
            "modeldsl fit 'a*x+b' sensor.csv --column x=load --column y=volts --loss mm",
            "modeldsl fit Decay.fit run.xlsx --sigma sd --report run.html --json > run.json",
            "modeldsl fit 'a*exp(-k*x)' plate.csv --each y --csv",
            "modeldsl fit Decay.fit runs/*.csv --shard 2/8 --csv",
        ],
        Run = Run,
    };

    /// <summary>Opens a path, or standard input for "-".</summary>
    public static Table OpenTable(string path, Arguments arguments, Terminal terminal)
    {
        if (path != "-")
        {
            return TableFile.Open(path, Flags.TableOptions(arguments));
        }

        if (terminal.InputIsTerminal)
        {
            terminal.Note($"Type the table, and end it with Ctrl-{(OperatingSystem.IsWindows() ? 'Z' : 'D')}.");
        }

        return TableFile.Open(terminal.OpenInput(), "standard input", Flags.TableOptions(arguments));
    }

    private static int Run(Arguments arguments, Terminal terminal)
    {
        var text = ModelText.From(arguments.Operands[0]);
        List<string> data = arguments.Operands.GetRange(1, arguments.Operands.Count - 1);
        var outputs = new FitOutputs(arguments, text.Path is null ? data : [.. data, text.Path]);
        FitJob job = data is [var path]
            ? OneFile(text, path, arguments, terminal)
            : Files(text, data, arguments, terminal);

        using Interruption interruption = terminal.CatchInterrupt();
        FileFit fit = job.Run(ShellWords.Join(["modeldsl", "fit", .. arguments.Words]), interruption.Token);
        outputs.Write(fit, terminal);
        return ExitCode.Of(fit.Status);
    }

    private static FitJob OneFile(ModelText text, string path, Arguments arguments, Terminal terminal)
    {
        using Table table = OpenTable(path, arguments, terminal);
        return new(text, table, arguments, terminal);
    }

    private static FitJob Files(ModelText text, List<string> paths, Arguments arguments, Terminal terminal)
    {
        DataOperands.RequireFileNames(Verb, paths);
        using var files = new DataFiles(paths, arguments, path => OpenTable(path, arguments, terminal));
        return new(text, files, arguments, terminal);
    }
}
