using ModelDsl.Evaluation;
using ModelDsl.Objectives;
using ModelDsl.Starts;
using ModelDsl.Verdicts;

namespace ModelDsl.Fitting;

/// <summary>The rows that have one label, by their place in the data, with their fit or error.</summary>
internal sealed record GroupOutcome(string Label, int[] Rows, Outcome? Fit = null, string? Error = null);

/// <summary>The fits of all groups, and in a joint fit the shared parameters and the totals.</summary>
internal sealed record GroupedOutcome(ModelDefinition Model, Method Method, GroupOutcome[] Groups, Outcome? Joint)
{
    public FitStatus Status => Joint?.Summary.Stop is { Converged: false } stop ? stop.Status
        : Failed is [var first, ..] ? first.Fit?.Summary.Stop.Status ?? FitStatus.Stalled
        : FitStatus.Converged;

    public FitWarning[] Warnings =>
    [
        .. Joint?.Summary.Warnings ?? [],
        .. Failed.Select(g => Verdicts.Warnings.GroupFailed(g.Label, g.Error ?? g.Fit!.Value.Summary.Stop.Describe())),
    ];

    private GroupOutcome[] Failed =>
        Array.FindAll(Groups, group => group.Fit is not { } fit || (Joint is null && !fit.Summary.Stop.Converged));
}

/// <summary>Splits rows by their labels, and fits each group by itself or all of them jointly.</summary>
internal static class Groups
{
    public static GroupedOutcome Fit(
        ModelData data, IReadOnlyList<string> labels, IReadOnlyList<string> shared, FitOptions options)
    {
        ArgumentNullException.ThrowIfNull(labels);
        var plan = new NoisePlan(data);
        Rows rows = plan.Rows;
        if (labels.Count != rows.Count || rows.Count == 0)
        {
            throw rows.Count == 0
                ? Refusal.Of($"There are no rows to fit.")
                : Refusal.Of($"There are {rows.Count} rows, but {labels.Count} group labels.");
        }

        // A refusal must give its row in the caller's data, not in a group.
        var setup = Setup.Of([data], [], [], options);
        DataCheck.Run(
            data.Model.Core, ResidualBlock.Whole(data.Model.Core, rows).Weighty(data.Model.Core), setup.Threads);
        int[] common =
            [.. shared.Select(name => Parameters.IndexOf(setup.Space.Names, name, "share")).Distinct().Order()];
        GroupOutcome[] groups = NumberedLabels.Of(labels).Split();
        Rows[] own = Array.ConvertAll(groups, group => group.Rows[^1] - group.Rows[0] < group.Rows.Length
            ? rows.Slice(group.Rows[0], group.Rows.Length)
            : rows.Gather(group.Rows));
        var outcome =
            new GroupedOutcome(data.Model, new(rows.Weighting, options.Interval, options.Level), groups, null);
        if (common.Length == 0)
        {
            Fleet.Fit(new Separate(plan, groups, own), data, setup, rows.Weighting);
            return outcome;
        }

        Setup alone = setup with { Space = setup.Space.Holding(common) };
        var parts = new List<(int Group, Rows Rows)>();
        for (int g = 0; g < groups.Length; g++)
        {
            groups[g] = groups[g] with { Error = alone.TooFewRows(setup.Term(plan, own[g])) };
            parts.AddRange(groups[g].Error is null ? [(g, own[g])] : []);
        }

        Report report = parts.Count > 0
            ? Jointly(setup, plan, common, [.. parts.Select(part => part.Rows)])
            : throw Refusal.Of($"No group can be fitted. The first: {groups[0].Error}");
        Workers.For(parts.Count, 1, k => Keep(k, report.Part(0, k)));
        return outcome with { Joint = report.Whole(parts.SelectMany(part => groups[part.Group].Rows), rows.Count) };

        void Keep(int k, Outcome fit) => groups[parts[k].Group] = groups[parts[k].Group] with { Fit = fit };
    }

    /// <summary>One fit with one noise level. The shared parameters come first, then each group's own.</summary>
    private static Report Jointly(Setup setup, NoisePlan plan, int[] shared, Rows[] groups)
    {
        int[] all = Arithmetic.Indices(setup.Space.Count), own = [.. all.Except(shared)];
        int[] origins = [.. shared, .. groups.SelectMany(_ => own)];
        int[] first = Array.ConvertAll(all, j => Array.IndexOf(origins, j));
        ResidualBlock[] blocks =
        [
            .. groups.Select((rows, g) =>
                new ResidualBlock(rows, Array.ConvertAll(first, j => j < shared.Length ? j : j + (g * own.Length)))),
        ];
        Setup joint = setup with
        {
            Space = setup.Space.Select(origins),
            Start = setup.Start.Select(origins),
            Shared = Arithmetic.Indices(shared.Length),
        };
        return Pipeline.Run(joint, [plan.Data.Model], [setup.Term(plan, blocks)]);
    }

    /// <summary>Groups that share nothing.</summary>
    private sealed class Separate(NoisePlan plan, GroupOutcome[] groups, Rows[] rows) : ICurves
    {
        public int Count => groups.Length;

        public bool AreAlike => false;

        public Curve this[int index] => Curve.Of(rows[index]);

        public Outcome? FitAlone(int index, Setup setup)
        {
            Term term = setup.Term(plan, rows[index]);
            groups[index] = setup.TooFewRows(term) is { } error
                ? groups[index] with { Error = error }
                : groups[index] with { Fit = Pipeline.Run(setup, [plan.Data.Model], [term]).Whole() };
            return groups[index].Fit;
        }

        public void Keep(int index, Outcome outcome) => groups[index] = groups[index] with { Fit = outcome };
    }
}
