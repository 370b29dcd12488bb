using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace ModelDsl.NoiseModels;

/// <summary>What Poisson and binomial counts have in common.</summary>
internal abstract class Counts : Distribution
{
    /// <summary>
    /// An optimum may want the mean of an empty row to be 0 exactly, as a background's does. Beyond that edge the
    /// cost goes on as a steep parabola of this variance, so that a solver can settle there.
    /// </summary>
    protected const double Softness = 1e-6;

    /// <summary>Below this root of the deviance, the slope of the root is its limit.</summary>
    protected const double LeastRoot = 1e-6;

    /// <summary>Above this variance, Cornish and Fisher's expansion is right to the count.</summary>
    private const double LargeVariance = 1e4;

    public abstract double Mean(ReadOnlySpan<double> arguments);

    /// <summary>The greatest possible count.</summary>
    public abstract double Most(ReadOnlySpan<double> arguments);

    public sealed override double Variance(ReadOnlySpan<double> arguments) =>
        Variance(Math.Clamp(Mean(arguments), 0, Math.Max(0, Most(arguments))), Most(arguments));

    public sealed override FormattableString? Fault(string name, double observed, ReadOnlySpan<double> arguments)
    {
        (double mean, double most) = (Mean(arguments), Most(arguments));
        return (mean > 0 || observed == 0) && (mean < most || observed == most)
            ? null
            : (FormattableString)$"{name} is {observed}, which an expected count of {mean:G6}{(double.IsFinite(most) ? FormattableString.Invariant($" in {most} trials") : "")} rules out";
    }

    /// <summary>Where the mean lies. It is even in the logarithm or the logit, and so stays possible.</summary>
    public static (double Lower, double Upper) MeanBand(double mean, double most, double width)
    {
        double variance = Variance(mean, most), odds = Math.Exp(width / variance);
        double Shifted(double by) => 1 / ((1 / most) + (((1 / mean) - (1 / most)) / by));
        return variance > width / 2
            ? (Shifted(1 / odds), Shifted(odds))
            : (Math.Clamp(mean - width, 0, most), Math.Clamp(mean + width, 0, most));
    }

    /// <summary>The least count that is not exceeded with the probability of a normal value below z.</summary>
    public static double Quantile(double mean, double most, double z)
    {
        mean = Math.Clamp(mean, 0, most);
        (double variance, double share) = (Variance(mean, most), Quantiles.NormalTail(-z));
        double skew = (1 - (2 * mean / most)) * ((z * z) - 1) / 6;
        double count = Math.Clamp(Math.Round(mean + (z * Math.Sqrt(variance)) + skew), 0, Math.Ceiling(most));
        if (variance is not (> 0 and < LargeVariance))
        {
            return variance == 0 ? mean : count;
        }

        while (count > 0 && AtMost(count - 1) >= share)
        {
            count--;
        }

        while (AtMost(count) < share)
        {
            count++;
        }

        return Math.Min(count, most) + 0.0;

        double AtMost(double k) => k >= most ? 1
            : most > 1e7 * mean ? SpecialFunctions.GammaUpperRegularized(k + 1, mean)
            : SpecialFunctions.BetaRegularized(most - k, k + 1, 1 - (mean / most));
    }

    /// <summary>Σ 2·(log k! − k log k + k).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected static double SumOfRemainders(ReadOnlySpan<double> counts)
    {
        // Small whole counts are tallied by the low bits that adding 2⁵² leaves them in.
        const double Shift = 4503599627370496;
        Span<int> tally = stackalloc int[256];
        tally.Clear();
        double sum = 0;
        foreach (double count in counts)
        {
            if (count < 256 && count + Shift - Shift == count)
            {
                tally[(byte)BitConverter.DoubleToInt64Bits(count + Shift)]++;
            }
            else
            {
                sum += Remainder(count);
            }
        }

        for (int k = 1; k < tally.Length; k++)
        {
            sum += tally[k] == 0 ? 0 : tally[k] * Remainder(k);
        }

        return sum;
    }

    /// <summary>Half the Poisson deviance of a count, with its slope by −mean and its expected curvature.</summary>
    /// <param name="count">The count.</param>
    /// <param name="mean">Its mean, which becomes the variance.</param>
    /// <param name="least">The mean of an empty row counts as no less than this.</param>
    /// <param name="pull">The slope.</param>
    /// <param name="information">The curvature.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static T HalfDeviance<T>(T count, ref T mean, T least, out T pull, out T information)
        where T : unmanaged, ILanes<T>
    {
        T beyond = T.MinNative(mean, 0.0), given = mean;
        mean = T.IfEqual(
            count, 0.0, T.IfLess(given, 0.0, Softness, T.Max(given, least)), T.IfLess(0.0, given, given, double.NaN));
        information = 1.0 / mean;

        // One rounded ratio in both terms keeps the digits where they cancel.
        T ratio = count * information;
        T half = mean * ((ratio * Lanes.Log(T.MaxNative(ratio, 1e-300))) - (ratio - 1.0));
        pull = T.AddScaled(beyond, -1 / Softness, ratio - 1.0);
        return T.IfLess(given, 0.0, (half - Softness) + (beyond * T.AddScaled(beyond, 0.5 / Softness, 1.0)), half);
    }

    /// <summary>Writes a signed root and its derivatives, from those of one argument.</summary>
    /// <param name="from">The argument's derivatives.</param>
    /// <param name="to">Where the results go.</param>
    /// <param name="last">The place of the value.</param>
    /// <param name="half">Half the deviance.</param>
    /// <param name="pull">Its slope by minus the argument.</param>
    /// <param name="information">Its expected curvature.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static unsafe void WriteRoot<T>(T* from, T* to, int last, T half, T pull, T information)
        where T : unmanaged, ILanes<T>
    {
        T size = T.Sqrt(T.Max(half + half, 0.0));
        to[last] = T.IfLess(pull, 0.0, -size, size);
        if (last > 0)
        {
            T slope = -T.IfLess(size, LeastRoot, T.Sqrt(information), T.Abs(pull) / size);
            for (int j = 0; j < last; j++)
            {
                to[j] = from[j] * slope;
            }
        }
    }

    private static double Variance(double mean, double most) => most > 0 ? mean * (1 - (mean / most)) : 0;

    private static double Remainder(double k) => k == 0 ? 0
        : k < 100 ? 2 * (SpecialFunctions.GammaLn(k + 1) - (k * Math.Log(k)) + k)
        : Math.Log(Math.Tau * k) + ((1 - (1 / (30 * k * k))) / (6 * k));
}
