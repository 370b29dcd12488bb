using ModelDsl.Fitting;
using ModelDsl.Losses;
using ModelDsl.Objectives;
using ModelDsl.Passes;
using ModelDsl.Results;
using ModelDsl.Solvers;
using ModelDsl.Verdicts;

namespace ModelDsl.Batches;

/// <summary>What the lanes of a batch work on, and where they leave their results.</summary>
internal sealed class LaneBatch
{
    /// <summary>Longer curves fill the lanes with their own rows just as well, and stay in the cache.</summary>
    private const int MostRows = 2048;

    private readonly Summary _summary;

    public LaneBatch(Curves data, ParameterSpace space, double[] start, FitOptions options)
    {
        (Data, Space, Start, Options) = (data, space, start, options);
        int rows = data.X.Length;
        Free = [.. Enumerable.Range(0, space.Count).Where(j => space.Free[j])];
        var random = new SplitMix(0);
        double[] indices = [.. Enumerable.Range(0, rows).Select(i => (double)i)];
        Order = Array.ConvertAll(ResidualPattern.InOrder(data.X, indices, ref random).ToArray(), row => (int)row);
        Stride = Outcome.Size(space.Count, space.Count);
        Numbers = GC.AllocateUninitializedArray<double>(checked(data.Count * Stride));
        Passes = new byte[data.Count];
        bool known = data.Weighting == Weighting.Sigma;
        _summary = new()
        {
            Model = data.Model,
            Space = space,
            Stop = new(StopReason.SmallStep, Limit: options.Tolerance),
            Loss = Loss.L2(),
            Rows = rows,
            Level = options.Level,
            Columns = space.Count,
            Rank = Free.Length,
            Residuals = rows,
            DegreesOfFreedom = rows - Free.Length,
            Freedom = known ? double.PositiveInfinity : rows - Free.Length,
            Likelihood = known ? Likelihood.KnownNoise : Likelihood.EstimatedNoise,
        };
    }

    public Curves Data { get; }

    public ParameterSpace Space { get; }

    public double[] Start { get; }

    public FitOptions Options { get; }

    public int[] Free { get; }

    /// <summary>The rows by rising x, in which order a pattern in the residuals shows.</summary>
    public int[] Order { get; }

    public int Stride { get; }

    /// <summary>
    /// For each curve, the numbers of its <see cref="Outcome"/>; in one array, which no collection moves.
    /// </summary>
    public double[] Numbers { get; }

    /// <summary>For each curve, one more than its iterations; 0 if the lanes did not settle it.</summary>
    public byte[] Passes { get; }

    public static bool Suits(Term term, ParameterSpace space, Start start, FitOptions options) =>
        term.Loss.Kind == LossKind.Squares
        && term.Model is { Equations: 1, Graph: not null }
        && term.Model.IsExplicit(0, out _)
        && term.Count <= MostRows
        && space is { Priors: [], FreeCount: > 0, Count: <= 24 }
        && term.Count > space.FreeCount
        && (start.IsComplete || options.Search == Search.Off)
        && options is { Search: not Search.Always, Interval: IntervalMethod.Wald, Solver.IsStandard: true };

    public Outcome? OutcomeOf(int curve) =>
        Passes[curve] == 0 ? null : new Outcome(_summary, Numbers, curve * Stride, Passes[curve] - 1);
}
