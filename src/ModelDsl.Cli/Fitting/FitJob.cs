using ModelDsl.Cli.Data;
using ModelDsl.Cli.Errors;
using ModelDsl.Cli.Options;
using ModelDsl.Cli.Terminals;
using ModelDsl.Tables.Cells;

namespace ModelDsl.Cli.Fitting;

/// <summary>A model, its data and its options, checked and ready to be fitted.</summary>
internal sealed class FitJob
{
    private readonly Arguments _arguments;
    private readonly Terminal _terminal;
    private readonly FitData _data;

    /// <summary>Compiles the model against the table's columns, and reads those that it needs.</summary>
    public FitJob(
        ModelText text, Table table, Arguments arguments, Terminal terminal, CancellationToken cancellation = default)
    {
        (_arguments, _terminal) = (arguments, terminal);
        FitOptions general = FitSettings.General(arguments);
        ModelFile file = text.Parse(table, arguments);
        if (file.ModelNames.Count > 1 && !arguments.Has(Flags.Model))
        {
            throw new InputException($"{text.Path ?? "The text"} has several models: "
                + $"{string.Join(", ", file.ModelNames.Take(20))}. Choose one with --model NAME.");
        }

        Model = file.GetModel(arguments.Text(Flags.Model));
        if (LacksInput(Model) && Lookalike(Model, table, arguments) is { } input)
        {
            Model = text.Parse(table, arguments, input).GetModel(arguments.Text(Flags.Model));
        }

        FitSettings.RequireKnown(arguments, Model.Parameters);
        ColumnBinder.RequireUsed(arguments, [.. Model.Inputs, .. Model.Observed, .. Model.NoiseColumns]);
        Loss? loss = arguments.Text(Flags.Loss) is { } name ? file.GetLoss(name) : null;
        var binding = ColumnBinder.For(Model, table, arguments);
        using (ProgressBar.Start(terminal, "Reading"))
        {
            _data = new FitData(table, binding, cancellation);
        }

        Options = FitSettings.For(Model, binding, _data, arguments, general with { Loss = loss });
        foreach (string note in _data.Notes)
        {
            terminal.Note(note);
        }

        if (LacksInput(Model))
        {
            terminal.Note("The model has no input: every name on its right side is a parameter. "
                + "To make one of them data, add --column NAME=COLUMN.");
        }
    }

    public Model Model { get; }

    public FitOptions Options { get; }

    /// <param name="command">The shell command that gives the same fit.</param>
    /// <param name="cancellation">Ends the fit at the best point so far.</param>
    public FinishedFit Run(string command, CancellationToken cancellation)
    {
        bool trace = _arguments.Has(Flags.Trace);
        if (trace && _data.Labels is not null && !_arguments.Has(Flags.Shared))
        {
            _terminal.Note("--trace shows nothing for groups that are fitted one by one.");
        }

        using ProgressBar? bar = trace ? null : ProgressBar.Start(_terminal, "Fitting");
        FitOptions options = Options with
        {
            CancellationToken = cancellation,
            Progress = bar,
            OnIteration = trace ? new StepTrace(_terminal.Error, Model).Write : bar is null ? null : bar.Report,
        };
        try
        {
            return _data.Labels is null ? FitAll(options, command) : FitGroups(options, command);
        }
        catch (ArgumentException refusal) when (Failures.IsRefusal(refusal))
        {
            throw new InputException($"{_data.Locate(refusal)} {_data.SkippedRows?.Message}".TrimEnd());
        }
    }

    private FinishedFit FitAll(FitOptions options, string command)
    {
        FitResult result = Model.Fit(_data.Values(_data.Binding), options with { LooksFurther = true });
        return Finish([new(null, null, result)], null, result.Status, result.Warnings, command);
    }

    private FinishedFit FitGroups(FitOptions options, string command)
    {
        GroupedResult all =
            Model.FitGroups(_data.Values(_data.Binding), _data.Labels!, _arguments.Names(Flags.Shared), options);
        List<FittedGroup> groups = [];
        foreach (GroupResult group in all.Groups)
        {
            groups.Add(new(group.Label, group.Rows, group.Result, group.Error));
            groups[^1].Warnings = _data.Locate(group.Result?.Warnings ?? [], groups[^1]);
        }

        return Finish(groups, all, all.Status, all.Warnings, command);
    }

    private FinishedFit Finish(
        List<FittedGroup> groups,
        GroupedResult? grouped,
        FitStatus status,
        IReadOnlyList<FitWarning> warnings,
        string command)
    {
        List<FitWarning> notices = _data.Locate(warnings);
        if (_data.SkippedRows is { } skipped)
        {
            notices.Add(skipped);
        }

        return new()
        {
            Model = Model,
            Data = _data,
            Options = Options,
            Groups = groups,
            Grouped = grouped,
            Status = status,
            Warnings = notices,
            Command = command,
        };
    }

    /// <summary>A formula without inputs is rarely meant: more often its input was taken for a parameter.</summary>
    private static bool LacksInput(Model model) =>
        model is { Inputs.Count: 0, Observed.Count: 1, Parameters.Count: > 1 };

    /// <summary>The one parameter that is a header but for letter case, and that no option treats as one.</summary>
    private static string? Lookalike(Model model, Table table, Arguments arguments) => model.Parameters
        .Except(FitSettings.NamedParameters(arguments))
        .Where(name => table.HasHeader && table.Find(name) is not null)
        .ToList() is [var only] ? only : null;
}
