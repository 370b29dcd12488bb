using ModelDsl.Cli.Data;
using ModelDsl.Cli.Errors;
using ModelDsl.Cli.Options;
using ModelDsl.Cli.Terminals;
using ModelDsl.Evaluation;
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
        var shard = Shard.Of(arguments);
        var choice = new ModelChoice(text, table, arguments);
        var binding = ColumnBinder.For(choice.Model, table, arguments);
        using (ProgressBar.Start(terminal, "Reading"))
        {
            _data = shard is null
                ? FitData.Read(table, binding, cancellation)
                : FitData.Read(table, binding, shard.Take, cancellation);
        }

        (Model, Options) = (choice.Model, Prepare(choice, general));
    }

    /// <summary>Does the same for several files, each of which is a group.</summary>
    public FitJob(ModelText text, DataFiles files, Arguments arguments, Terminal terminal)
    {
        (_arguments, _terminal) = (arguments, terminal);
        FitOptions general = FitSettings.General(arguments, hasFiles: true);
        ModelChoice choice;
        using (ProgressBar? bar = ProgressBar.Start(terminal, "Reading"))
        {
            choice = files.Choose(text);
            _data = files.Read(choice.Model, bar);
        }

        (Model, Options) = (choice.Model, Prepare(choice, general));
    }

    public Model Model { get; }

    public FitOptions Options { get; }

    /// <param name="command">The shell command that gives the same fit.</param>
    /// <param name="cancellation">Ends the fit at the best point so far.</param>
    public FileFit Run(string command, CancellationToken cancellation)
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

    /// <summary>Completes the options, and says what was assumed.</summary>
    private FitOptions Prepare(ModelChoice choice, FitOptions general)
    {
        FitOptions options = general with { Loss = choice.Loss };
        if (_data.Count > 0)
        {
            options = FitSettings.For(choice.Model, _data.Binding, _data, _arguments, options);
        }

        foreach (string note in _data.Notes)
        {
            _terminal.Note(note);
        }

        if (choice.LacksInput)
        {
            _terminal.Note("The model has no input: every name on its right side is a parameter. "
                + "To make one of them data, add --column NAME=COLUMN.");
        }

        return options;
    }

    private FileFit FitAll(FitOptions options, string command)
    {
        FitResult result = Model.Fit(_data.Values(_data.Binding), options with { LooksFurther = true });
        return Finish([new(null, null, result)], null, result.Status, result.Warnings, command);
    }

    private FileFit FitGroups(FitOptions options, string command)
    {
        GroupedResult all = _data.Count == 0
            ? NoGroups(options)
            : Model.FitGroups(_data.Values(_data.Binding), _data.Labels!, _arguments.Names(Flags.Shared), options);
        if (_data.Stack is { } stack)
        {
            all = new(Model, all.Outcome with { Groups = stack.WithFailures(all.Outcome.Groups) });
        }

        List<FittedGroup> groups = [];
        foreach (GroupResult group in all.Groups)
        {
            groups.Add(new(group.Label, group.Rows, group.Result, group.Error));
            groups[^1].Warnings = _data.Locate(group.Result?.Warnings ?? [], groups[^1]);
        }

        return Finish(groups, all, all.Status, all.Warnings, command);
    }

    /// <summary>The fit of a shard without rows, which the library would refuse.</summary>
    private GroupedResult NoGroups(FitOptions options)
    {
        Weighting weighting = _arguments.Has(Flags.Sigma) ? Weighting.Sigma
            : _arguments.Has(Flags.Weight) ? Weighting.Weights
            : Weighting.None;
        return new(Model, new(Model.Definition, new(weighting, options.Interval, options.Level), [], null));
    }

    private FileFit Finish(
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

        return new(_data)
        {
            Model = Model,
            Options = Options,
            Groups = groups,
            Grouped = grouped,
            Status = status,
            Warnings = notices,
            Command = command,
        };
    }
}
