using System;
using System.Collections.Generic;
using System.Collections.Immutable;
using System.Linq;
using ModelDsl;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace Lab;

/// <summary>Calls that must compile in C# 12 and 14 alike, each of which fits the same curve.</summary>
internal static class Collections
{
    public static bool Agree(double[] x, double[] y)
    {
        int[] whole = [0, 1, 2, 3, 4, 5, 6, 7];
        float[] singles = [.. y.Select(value => (float)value)];
        List<double> list = [.. y];
        Vector vector = Vector.Build.Dense(y);
        double[][] jagged = [y, y];
        Model model = Decay.Model;
        FitResult[] fits =
        [
            // What release 0.1.0 took.
            Decay.Fit(x, y, null),
            Decay.Fit(x.AsSpan(), y, new FitOptions()),
            Decay.Fit([0, 1, 2], [8, 4, 2]),
            Decay.Fit(x, [.. y], new Decay.Parameters(7, 1)),
            Decay.Fit(new ArraySegment<double>(x), y.AsSpan()),
            Decay.Fit(x: x, y: y, start: new(7, 1)),
            Decay.FitMany(x, y)[0],
            model.Fit(x, y),
            model.Fit([x, y]),
            model.FitMany(x, [.. y, .. y])[1],

            Decay.Fit(whole, singles),
            Decay.Fit(Enumerable.Range(0, 8), list, new Decay.Parameters(7, 1)),
            Decay.Fit(x.ToImmutableArray(), vector, new FitOptions { CommonSigma = 0.1 }),
            Decay.Fit(whole.Select(i => (long)i), y.Select(value => (decimal)value)),
            Decay.FitMany(whole, jagged)[1],
            Decay.FitMany(x, new List<float[]> { singles })[0],
            model.Fit(whole, list),
            model.Fit(x, vector, new FitOptions { Sigma = singles.ToColumn() }),
            model.Fit(new List<List<double>> { x.ToList(), list }),
            model.FitMany(whole, jagged)[1],
        ];
        return Array.TrueForAll(fits, fit => Math.Abs(fit["k"].Value - Math.Log(2)) < 1e-9);
    }
}
