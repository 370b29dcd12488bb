using ModelDsl.Evaluation;

namespace ModelDsl.NoiseModels;

/// <summary>A model whose equations each name a distribution.</summary>
internal sealed class LikelihoodModel : NoiseModel
{
    /// <summary>How far inside the possible range a pilot aims, in counts, for a row that is empty or full.</summary>
    private const double Margin = 0.1;

    private readonly Kernel _arguments;
    private readonly int[] _observed;

    public LikelihoodModel(ResidualModel curve, Kernel arguments, Distribution[] distributions, bool fitsDeviation)
        : base(curve, new LikelihoodKernel(arguments, distributions, curve, isScoring: false))
    {
        (_arguments, _observed, Distributions, FitsDeviation) =
            (arguments, curve.Graph!.ExplicitColumns, distributions, fitsDeviation);
        Scoring = fitsDeviation || Array.Exists(distributions, distribution => distribution is Counts)
            ? new LikelihoodKernel(arguments, distributions, curve, isScoring: true)
            : null;
    }

    public Distribution[] Distributions { get; }

    /// <summary>Gives the arguments of each equation's distribution in turn.</summary>
    public Kernel ArgumentKernel => _arguments;

    /// <summary>Whether a normal deviation holds parameters.</summary>
    public bool FitsDeviation { get; }

    public override Kernel? Scoring { get; }

    public override bool StatesNoise => true;

    public override bool CostIsSquares => Scoring is null || AreAllCounts;

    public bool AreAllCounts => Array.TrueForAll(Distributions, distribution => distribution is Counts);

    /// <summary>The arguments of one equation's distribution, for each row.</summary>
    public ArgumentRows Arguments(Rows rows, double[] point, int equation) => new(
        Evaluator.Widest.Outputs(_arguments, rows, point, derivatives: false),
        Distributions.Take(equation).Sum(distribution => distribution.Arguments),
        _arguments.OutputCount);

    public ReadOnlySpan<double> ObservedOf(Rows rows, int equation) =>
        rows.Columns[Math.Max(0, _observed[equation])].Span;

    /// <summary>Refuses counts that cannot be.</summary>
    public void Check(Rows rows)
    {
        for (int e = 0; e < Equations; e++)
        {
            ReadOnlySpan<double> counts = ObservedOf(rows, e);
            string name = ColumnName(Math.Max(0, _observed[e]));
            if (Distributions[e] is Counts && Scans.FirstNegative(counts) is >= 0 and int negative)
            {
                throw Refusal.At(
                    negative,
                    $"{name} is {counts[negative]}, but a count cannot be negative. Fit the raw counts, with any background in the model.");
            }

            // The trials hold no parameter.
            double[] trials =
                Distributions[e] is Binomial ? Arguments(rows, new double[Parameters.Length], e).Column(1) : [];
            for (int i = 0; i < trials.Length; i++)
            {
                if (counts[i] > trials[i])
                {
                    throw Refusal.At(
                        i,
                        $"{name} is {counts[i]}, which is more than the {trials[i]} trials. The first argument of binomial is the number of trials.");
                }
            }
        }
    }

    public override Rows Pilot(Rows rows, double[] point)
    {
        (ReadOnlyMemory<double>[] columns, double[] variances) = ([.. rows.Columns], new double[rows.Count]);
        for (int e = 0; e < Equations; e++)
        {
            if (Distributions[e] is not Counts counts)
            {
                continue;
            }

            (double[] targets, ArgumentRows arguments) = (ObservedOf(rows, e).ToArray(), Arguments(rows, point, e));
            for (int i = 0; i < targets.Length; i++)
            {
                double most = counts.Most(arguments[i]), margin = Margin * Math.Min(1, most);
                variances[i] += double.IsNaN(targets[i])
                    ? 0
                    : 1 + (most > 0 ? targets[i] * (1 - (targets[i] / most)) : 0);
                targets[i] = Math.Min(Math.Max(targets[i], margin), most - margin);
            }

            columns[_observed[e]] = targets;
        }

        double[] weights = Array.ConvertAll(variances, variance => 1 / Math.Max(1, variance));
        return rows.Like([.. columns, weights], rows.Count, Weighting.Weights);
    }

    public override double Normalization(Rows rows, double[] point) => Enumerable.Range(0, Equations).Sum(
        e => rows.Without(Gaps[e]) is var own
            ? Distributions[e].Normalization(ObservedOf(own, e), k => Arguments(own, point, e).Column(k))
            : 0);

    public override NoiseCurve[] Noises(Rows rows, double[] point, double scale) =>
    [
        .. Distributions.Select((_, e) =>
            NoiseCurve.Even(scale * Arithmetic.Norm(Deviations(rows, point, e)) / Math.Sqrt(rows.Count))),
    ];

    /// <summary>The standard deviation of each row.</summary>
    public double[] Deviations(Rows rows, double[] point, int equation)
    {
        ArgumentRows arguments = Arguments(rows, point, equation);
        return Array.ConvertAll(
            Arithmetic.Indices(rows.Count), i => Math.Sqrt(Distributions[equation].Variance(arguments[i])));
    }

    public override FormattableString? Fault(Rows row, double[] point) => Distributions
        .Select((distribution, e) => distribution.Fault(
            ColumnName(_observed[e] < 0 ? ColumnCount - 1 : _observed[e]), ObservedOf(row, e)[0],
            Arguments(row, point, e)[0]))
        .FirstOrDefault(fault => fault is not null);
}

/// <summary>One distribution's arguments among those of all equations.</summary>
internal readonly struct ArgumentRows(double[] all, int first, int stride)
{
    public ReadOnlySpan<double> this[int row] => all.AsSpan((row * stride) + first);

    public double[] Column(int argument)
    {
        var values = new double[all.Length / stride];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = this[i][argument];
        }

        return values;
    }
}
