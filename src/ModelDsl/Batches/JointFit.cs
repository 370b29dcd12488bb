using ModelDsl.Fitting;
using ModelDsl.Objectives;
using ModelDsl.Passes;
using ModelDsl.Results;
using ModelDsl.Starts;
using ModelDsl.Statistics;
using ModelDsl.Verdicts;

namespace ModelDsl.Batches;

/// <summary>
/// One fit of all groups, with one noise level. The shared parameters come first, then each group's own.
/// </summary>
internal sealed class JointFit(Model model, ParameterSpace space, bool[] isShared, FitOptions options, int threads)
{
    /// <summary>How many groups are fitted alone to find starts for the shared parameters.</summary>
    private const int Scouts = 7;

    private readonly int[] _shared = [.. Enumerable.Range(0, space.Count).Where(j => isShared[j])];
    private readonly int[] _own = [.. Enumerable.Range(0, space.Count).Where(j => !isShared[j])];

    public GroupedResult Fit(Group[] all, Start start, double totalSquares)
    {
        ParameterSpace alone = _shared.Aggregate(space, (held, j) => held.Holding(j));
        Dictionary<int, string?> bySize = all.DistinctBy(group => group.Rows.Count)
            .ToDictionary(group => group.Rows.Count, group => Setup.TooFewRows(alone, [TermOf(group.Rows)]));
        string?[] errors = Array.ConvertAll(all, group => bySize[group.Rows.Count]);
        Group[] groups = [.. all.Where((_, g) => errors[g] is null)];
        if (groups.Length == 0)
        {
            throw Refusal.Of($"No group can be fitted. The first: {errors[0]}");
        }

        double[][] starts = Starts(groups, start, alone);
        int[] origins = [.. _shared, .. groups.SelectMany(_ => _own)];
        var point = new double[origins.Length];
        var slices = new Slice[groups.Length];
        for (int g = 0; g < groups.Length; g++)
        {
            slices[g] = new(groups[g].Rows, Map(g));
            for (int j = 0; j < space.Count; j++)
            {
                point[slices[g].Map[j]] = starts[g][j];
            }
        }

        var joint = new ParameterSpace(
            Array.ConvertAll(origins, j => space.Names[j]),
            Array.ConvertAll(origins, j => space.Lower[j]),
            Array.ConvertAll(origins, j => space.Upper[j]),
            Array.ConvertAll(origins, j => space.Free[j]),
            [.. space.Priors.SelectMany(prior => slices
                .Take(isShared[prior.Parameter] ? 1 : slices.Length)
                .Select(slice => prior with { Parameter = slice.Map[prior.Parameter] }))]);
        Objective objective = Setup.Objective(joint, [Setup.Term(model, slices, options)], threads);
        Solution solution = new Estimator(objective, options).Solve(point);
        var assessment = new Assessment(
            solution,
            groups.Length == all.Length ? totalSquares : double.NaN,
            [.. Enumerable.Range(0, _shared.Length)]);
        var report = new Report(new Verdict(assessment, options), options);
        int next = 0;
        GroupResult[] results =
        [
            .. all.Select((group, g) =>
                new GroupResult(
                    group.Label, group.Indices, errors[g] is null ? new(report.Part(0, next++)) : null, errors[g])),
        ];
        return Groups.Collect(results, new(report.Whole(groups.SelectMany(group => group.Indices))));
    }

    private int[] Map(int group)
    {
        var map = new int[space.Count];
        for (int j = 0, shared = 0, own = _shared.Length + (group * _own.Length); j < map.Length; j++)
        {
            map[j] = isShared[j] ? shared++ : own++;
        }

        return map;
    }

    private Term TermOf(Rows rows) => Setup.Term(model, [Setup.Whole(model, rows)], options);

    /// <summary>
    /// A start for each group, all with the same shared values. Those come from the few largest groups fitted alone:
    /// the set that suits the others among them best, since a median would mix sets that differ only by a symmetry.
    /// </summary>
    private double[][] Starts(Group[] groups, Start start, ParameterSpace alone)
    {
        start = options.Search == Search.Always ? start with { Unknown = space.Free } : start;
        bool search = options.Search != Search.Off && !start.IsComplete;
        bool resistant = Setup.LossOf(model, options).Kind is Losses.LossKind.MM or Losses.LossKind.Trimmed;
        var starts = new double[groups.Length][];
        if (!search && !resistant)
        {
            Array.Fill(starts, start.Point);
            return starts;
        }

        var own = new Start(start.Point, [.. start.Unknown.Select((unknown, j) => search && unknown && !isShared[j])]);
        if (search && Array.Exists(_shared, j => start.Unknown[j]))
        {
            Group[] scouts = [.. groups.OrderByDescending(group => group.Rows.Count).Take(Scouts)];
            own = scouts
                .Select(scout => own with { Point = Alone(scout, space, start).Point })
                .MinBy(candidate => scouts.Sum(scout => Alone(scout, alone, candidate).Cost))!;
        }

        Workers.For(groups.Length, threads, g => starts[g] = Alone(groups[g], alone, own).Point, options.Progress);
        return starts;
    }

    private Solution Alone(Group group, ParameterSpace free, Start start)
    {
        var objective = new Objective(free, [TermOf(group.Rows)], 1);
        FitOptions inner = Estimator.Inner(options, 1e-5, 200);
        return new Estimator(objective, inner).Solve(
            start.IsComplete ? start.Point : StartSearch.Find(objective, start, inner));
    }
}
