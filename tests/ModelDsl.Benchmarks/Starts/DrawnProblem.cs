using System.Globalization;
using MathNet.Numerics.Distributions;

namespace ModelDsl.Benchmarks.Starts;

/// <summary>A problem of some family with a random truth, units, names, spacing and order of rows.</summary>
internal sealed class DrawnProblem
{
    private readonly double[] _curve;
    private readonly double _noise;

    public DrawnProblem(Family family, int seed, double wrongShare)
    {
        var random = new Random(seed);
        var dice = new Dice(random, family.Shifts);
        double[] truth = family.Truth(dice);
        string[] names =
            [.. truth.Select((_, j) => $"{(char)('a' + random.Next(26))}{random.Next(10)}_{(char)('A' + j)}")];
        Model = Model.Parse(string.Format(CultureInfo.InvariantCulture, family.Formula, names));
        Truth = names.Zip(truth).ToDictionary();

        int rows = (int)dice.Size(Math.Max(60, 20 * truth.Length), 1500);
        bool even = random.Next(2) == 0;
        IEnumerable<double> shares = Enumerable.Range(1, rows).Select(i => even ? 1.0 * i / rows : random.NextDouble());
        X = [.. shares.Select(share => (dice.Origin + 10 * share) * dice.X)];
        random.Shuffle(X);
        _curve = Curve([.. Model.Parameters.Select(name => Truth[name])]);
        double low = _curve.Min(), range = _curve.Max() - low;
        _noise = range * family.Noise * dice.Size(0.1, 1);
        Y = [.. _curve.Select(value => value + Normal.Sample(random, 0, _noise))];

        // The wrong rows are scattered over and around the curve, or all too high, or wild by orders of magnitude.
        int kind = random.Next(3);
        for (int i = 0; i < wrongShare * rows; i++)
        {
            Y[i] = kind == 0 ? low + range * dice.Between(-1, 2)
                : kind == 1 ? Y[i] + range * dice.Between(0.3, 2)
                : Y[i] + range * dice.Sign() * dice.Size(0.3, 1000);
        }
    }

    public Model Model { get; }

    public Dictionary<string, double> Truth { get; }

    public double[] X { get; }

    public double[] Y { get; }

    /// <summary>
    /// Whether a fit's curve is within the noise of the true one, in the root mean square over all rows.
    /// </summary>
    public bool IsRecoveredBy(FitResult fit) =>
        Curve(fit.Values.ToArray()).Zip(_curve, (got, want) => Math.Pow((got - want) / _noise, 2)).Average() < 1;

    private double[] Curve(double[] values) =>
        [.. Model.Residuals([X, new double[X.Length]], values).Select(residual => -residual)];
}
