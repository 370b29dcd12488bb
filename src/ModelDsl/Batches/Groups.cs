using System.Buffers;
using ModelDsl.Fitting;
using ModelDsl.Objectives;
using ModelDsl.Passes;
using ModelDsl.Verdicts;

namespace ModelDsl.Batches;

/// <summary>Splits rows by their labels, and fits each group by itself or all of them jointly.</summary>
internal static class Groups
{
    public static GroupedResult Fit(
        Model model,
        IReadOnlyList<ReadOnlyMemory<double>> columns,
        IReadOnlyList<string> labels,
        IReadOnlyList<string> shared,
        FitOptions options)
    {
        ArgumentNullException.ThrowIfNull(labels);
        Setup.Checked(options);
        Rows rows = Rows.Of(model, columns, options.Sigma, options.Weights);
        if (labels.Count != rows.Count || rows.Count == 0)
        {
            throw rows.Count == 0
                ? Refusal.Of($"There are no rows to fit.")
                : Refusal.Of($"There are {rows.Count} rows, but {labels.Count} group labels.");
        }

        int threads = Setup.Threads(options, model);
        double totalSquares = DataCheck.Run(model, rows, threads);
        (ParameterSpace space, Start start) = Setup.Parameters([model], [], [], options);
        Group[] groups = Split(rows, labels);
        if (shared.Count > 0)
        {
            var isShared = new bool[space.Count];
            foreach (string name in shared)
            {
                isShared[Setup.IndexOf(space.Names, name, "share")] = true;
            }

            return new JointFit(model, space, isShared, options, threads).Fit(groups, start, totalSquares);
        }

        var results = new GroupResult[groups.Length];
        FitOptions each = options with { OnIteration = null, Progress = null };
        Workers.For(groups.Length, threads, FitOne, options.Progress);
        return Collect(results, null);

        void FitOne(int g)
        {
            string? error = Setup.TooFewRows(space, [Setup.Term(model, [Setup.Whole(model, groups[g].Rows)], options)]);
            FitResult? result = error is null
                ? new(Fitter.Fit(model, groups[g].Rows, space, start, each, Math.Max(1, threads / groups.Length)))
                : null;
            results[g] = new(groups[g].Label, groups[g].Indices, result, error);
        }
    }

    public static GroupedResult Collect(GroupResult[] groups, FitResult? joint)
    {
        GroupResult[] failed =
            Array.FindAll(groups, group => group.Result is null || (joint is null && !group.Result.Converged));
        FitStatus status = joint is { Converged: false } ? joint.Status
            : failed.Length > 0 ? failed[0].Result?.Status ?? FitStatus.Stalled
            : FitStatus.Converged;
        return new(
            status,
            groups,
            joint,
            [.. joint?.Warnings ?? [], .. failed.Select(group =>
                Warnings.GroupFailed(group.Label, group.Error ?? group.Result!.Message))]);
    }

    private static Group[] Split(Rows rows, IReadOnlyList<string> labels)
    {
        var sizes = new OrderedDictionary<string, int>();
        int[] groupOf = ArrayPool<int>.Shared.Rent(labels.Count);
        for (int i = 0; i < labels.Count; i++)
        {
            sizes.TryAdd(labels[i] ?? throw Refusal.Of($"labels[{i}] is null."), 0, out groupOf[i]);
            sizes.SetAt(groupOf[i], sizes.GetAt(groupOf[i]).Value + 1);
        }

        int[][] members = [.. sizes.Values.Select(size => new int[size])];
        var filled = new int[members.Length];
        for (int i = 0; i < labels.Count; i++)
        {
            members[groupOf[i]][filled[groupOf[i]]++] = i;
        }

        ArrayPool<int>.Shared.Return(groupOf);
        return [.. members.Select((own, g) => new Group(sizes.GetAt(g).Key, own, Of(own)))];

        Rows Of(int[] own) => own[^1] - own[0] < own.Length ? rows.Slice(own[0], own.Length) : rows.Gather(own);
    }
}

/// <summary>The rows that have one label, and where they stand in the whole data.</summary>
internal sealed record Group(string Label, int[] Indices, Rows Rows);
