using ModelDsl.Estimators;
using ModelDsl.Evaluation;
using ModelDsl.NoiseModels;
using ModelDsl.Objectives;
using ModelDsl.Solvers;

namespace ModelDsl.Starts;

/// <summary>
/// The search reads formulas, not noise models. So it runs on the plain curves under rough weights, and its result is
/// then made one that the noise models allow.
/// </summary>
internal static class PilotStart
{
    private const int SampleRows = 2000, MostRepairs = 8, MostTrials = 4;

    /// <summary>By how much each repair raises the weight of a row that the curve rules out.</summary>
    private const double Boost = 30;

    public static bool IsNeeded(Objective objective) =>
        Array.Exists(objective.Terms, static term => term.Model is NoiseModel);

    public static double[] Find(
        Objective objective, Start start, Controls controls, Func<Objective, Start, Controls, double[]> search)
    {
        int[] noisy = OfNoiseAlone(objective);
        var pilot = new Objective(
            objective.Space.Holding(noisy), Array.ConvertAll(
                objective.Terms, t => Pilot(t, start.Point)), objective.Threads);
        var rest = new Start(start.Point, [.. start.Unknown.Select((unknown, j) => unknown && !noisy.Contains(j))]);
        double[] point = search(pilot, rest, controls);
        for (int round = 0; ; round++)
        {
            double[] whole = WithNoise(objective, point, Array.FindAll(noisy, j => start.Unknown[j]), controls);
            if (round == MostRepairs || controls.IsCancelled || Boosted(pilot, objective, whole) is not { } boosted)
            {
                return whole;
            }

            point = new Refitter(pilot = boosted, controls.Inner(1e-6, 200)).Refine(point).Point;
        }
    }

    private static Term Pilot(Term term, double[] point) => term.Model is NoiseModel noise
        ? new(
            noise.Curve,
            Array.ConvertAll(term.Blocks, block => block with { Rows = noise.Pilot(block.Rows, point.At(block.Map)) }),
            term.Loss)
        : term;

    /// <summary>The free parameters that no curve holds.</summary>
    private static int[] OfNoiseAlone(Objective objective) =>
    [
        .. Arithmetic.Indices(objective.Space.Count).Where(j => objective.Space.Free[j]).Except(
            objective.Terms.SelectMany(term => term.Blocks.SelectMany(block => block.Map.Where((_, own) =>
                term.Model.Graph?.Nodes.Any(node => node.Kind == NodeKind.Parameter && node.Index == own) != false)))),
    ];

    /// <summary>Tries sizes for each name in turn, and follows the best few.</summary>
    private static double[] WithNoise(Objective objective, double[] point, int[] unknown, Controls controls)
    {
        if (unknown is [])
        {
            return point;
        }

        (ParameterSpace space, Objective sample) = (objective.Space, objective.Sample(SampleRows, controls.Seed));
        IEnumerable<double[]> candidates =
            from chosen in unknown.GroupBy(j => space.Names[j]).Select(same => same.ToArray()).Append(unknown)
            from power in Enumerable.Range(-8, 17)
            from sign in (int[])[1, -1]
            select point.Select((value, j) => chosen.Contains(j) ? space.Clamp(j, sign * Math.Pow(100, power)) : value)
                .ToArray();
        return candidates.OrderBy(candidate => sample.Linearize(candidate).Cost).Take(MostTrials)
            .Select(candidate => new Refitter(sample.Copy(), controls.Inner(1e-4, 60)).Refine(candidate))
            .MinBy(solution => solution.Cost)!.Point;
    }

    /// <summary>Least squares with more weight on the rows that a point rules out; null if there are none.</summary>
    private static Objective? Boosted(Objective pilot, Objective objective, double[] point)
    {
        bool any = false;
        Term[] terms = [.. pilot.Terms.Zip(objective.Terms, (plain, term) =>
        {
            if (term.Model is not LikelihoodModel)
            {
                return plain;
            }

            using Lease<double> squares = objective.Squares(term, point);
            return plain.On([.. plain.Blocks.Select((block, b) => Raised(block, squares.Span[term.RowsOf(b)]))])
                .Under(Loss.L2());
        })];
        return any ? new(pilot.Space, terms, pilot.Threads) : null;

        ResidualBlock Raised(ResidualBlock block, ReadOnlySpan<double> squares)
        {
            Rows rows = block.Rows;
            double[] weights = rows.Columns[^1].ToArray();
            for (int i = 0; i < weights.Length; i++)
            {
                any |= double.IsInfinity(squares[i]);
                weights[i] *= double.IsInfinity(squares[i]) ? Boost : 1;
            }

            return block with { Rows = rows.With(rows.Columns.Length - 1, weights) };
        }
    }
}
