using ModelDsl.Cli.Comparing;
using ModelDsl.Cli.Data;
using ModelDsl.Cli.Errors;
using ModelDsl.Cli.Fitting;
using ModelDsl.Cli.Options;
using ModelDsl.Cli.Terminals;
using ModelDsl.Tables.Cells;

namespace ModelDsl.Cli.Commands;

/// <summary><c>modeldsl compare</c>.</summary>
internal static class CompareCommand
{
    public static Verb Verb { get; } = new()
    {
        Name = "compare",
        Operands = "DATA MODEL MODEL ...",
        FewestOperands = 2,
        MostOperands = int.MaxValue,
        Summary = "Ranks models by AICc.",
        Details =
            "Each is fitted to the same rows, and all must have the same left side, be it with = or ~. A .fit file "
            + "brings all its models. A start, fixed value or bound holds for every model that has the parameter.",
        Groups =
        [
            new("Models", Flags.Start, Flags.Fix, Flags.Bound, Flags.Constraint),
            new("Data", Flags.Column, Flags.Where, Flags.Sigma, Flags.Weight),
            new("Output", Flags.Json, Flags.Csv),
            new("Solver", Flags.MaxIterations, Flags.Tolerance, Flags.Search, Flags.Seed, Flags.Threads),
            Flags.Reading,
        ],
        Examples =
        [
            "modeldsl compare decay.csv 'a*exp(-k*x)' 'a*exp(-k*x)+c' 'a/(1+k*x)'",
            "modeldsl compare run.csv Candidates.fit --sigma sd",
        ],
        Run = Run,
    };

    private static int Run(Arguments arguments, Terminal terminal)
    {
        arguments.RequireAtMostOne(Flags.Json, Flags.Csv);
        FitOptions general = FitSettings.General(arguments);
        using Table table = FitCommand.OpenTable(arguments.Operands[0], arguments, terminal);
        List<Candidate> candidates =
            [.. arguments.Operands.Skip(1).SelectMany(model => Candidates(model, table, arguments))];
        if (candidates.Count < 2)
        {
            throw new InputException($"compare needs two models or more, as in\n  {Verb.Examples[0]}");
        }

        FitSettings.RequireKnown(arguments, [.. candidates.SelectMany(c => c.Model.Parameters).Distinct()]);
        FitSettings.RequireConstrained(arguments, candidates.Select(candidate => candidate.Model));
        ColumnBinder.RequireUsed(
            arguments, [.. candidates.SelectMany(c => c.Binding.Names.Concat(c.Binding.NoiseColumns)).Select(
                n => n.Name).Distinct()]);
        candidates.ForEach(candidates[0].RequireSameObserved);

        // One reading of all the columns gives every model the same rows, wherever values are missing.
        BoundName[] names =
            [.. candidates.SelectMany(c => c.Binding.Names.Concat(c.Binding.Further)).DistinctBy(name => name.Column)];
        bool keepsGaps = candidates.All(c => c.Binding.KeepsGaps && c.Binding.Names.SequenceEqual(names));
        var data = FitData.Read(table, candidates[0].Binding with { Names = names, KeepsGaps = keepsGaps });
        data.Notes.ToList().ForEach(terminal.Note);

        using Interruption interruption = terminal.CatchInterrupt();
        List<FitResult> fits = [];
        using (ProgressBar? bar = ProgressBar.Start(terminal, "Fitting"))
        {
            foreach (Candidate candidate in candidates)
            {
                bar?.Report((double)fits.Count / candidates.Count);
                FitOptions options = FitSettings.For(candidate.Model, candidate.Binding, data, arguments, general);
                fits.Add(candidate.Fit(data, options with { CancellationToken = interruption.Token }));
                interruption.Token.ThrowIfCancellationRequested();
            }
        }

        var comparison = new Comparison(candidates, fits, data);
        comparison.Print(comparison.Warnings, arguments, terminal);
        return fits.TrueForAll(fit => fit.Converged) ? ExitCode.Success : ExitCode.NotConverged;
    }

    private static IEnumerable<Candidate> Candidates(string operand, Table table, Arguments arguments)
    {
        var text = ModelText.From(operand);
        ModelFile file = text.Parse(table, arguments);
        foreach (string? name in file.ModelNames.DefaultIfEmpty())
        {
            Model model = ModelChoice.WithInput(file.GetModel(name), text, name, table, arguments);
            string title = text.Path is null && file.ModelNames.Count == 1 ? operand : model.Name;
            yield return new(title, model, ColumnBinder.For(model, table, arguments));
        }
    }
}
