using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ModelDsl.Verdicts;

namespace ModelDsl.Fitting;

/// <summary>
/// The optima that the search has found for some curves of a batch, as starts for those that look like them. Two curves
/// are alike if their outlines correlate, whatever their levels and heights.
/// </summary>
internal sealed class Donors
{
    /// <summary>How many are tried on a curve before it is searched itself.</summary>
    public const int Choices = 3;

    private const int Bins = 64, Most = 512;

    private readonly int[] _free, _repeating;

    /// <summary>Where each bin after the first begins: they part the rows of the longest curve evenly.</summary>
    private readonly double[] _edges;

    /// <summary>The input of that curve, and the bin of each of its rows.</summary>
    private readonly (ReadOnlyMemory<double> X, int[] Bins) _usual;

    private readonly List<float> _outlines = [];
    private readonly List<double[]> _points = [];

    /// <summary>The least and the greatest optimum of each parameter that repeats.</summary>
    private readonly (double Least, double Most)[] _spans;

    /// <summary>A bit for each parameter that some optimum has above 0, and below.</summary>
    private int _positive, _negative;

    public Donors(ICurves curves, int[] free, int[] repeating)
    {
        _repeating = repeating;
        _spans = Array.ConvertAll(repeating, _ => (double.PositiveInfinity, double.NegativeInfinity));
        ReadOnlyMemory<double> x = curves[0].X;
        for (int index = 1; index < curves.Count && !curves.AreAlike; index++)
        {
            x = curves[index].X.Length > x.Length ? curves[index].X : x;
        }

        double[] sorted = x.ToArray();
        Array.Sort(sorted);
        int bins = Math.Min(Bins, sorted.Length);
        (_free, _edges) =
            (free, [.. Enumerable.Range(1, bins - 1).Select(k => sorted[(long)k * sorted.Length / bins])]);
        _usual = (x, Array.ConvertAll(x.ToArray(), BinOf));
    }

    public int Count => _points.Count;

    /// <summary>Takes the result of a search, unless it is a poor one.</summary>
    public void Offer(in Curve curve, Outcome outcome)
    {
        if (!Array.TrueForAll(outcome.Summary.Warnings, Warnings.LeavesOptimumSound))
        {
            return;
        }

        ReadOnlySpan<double> values = outcome.Values;
        (_positive, _negative) = (_positive | Signs(values, 1), _negative | Signs(values, -1));
        foreach ((int k, int j) in _repeating.Index())
        {
            _spans[k] = (Math.Min(_spans[k].Least, values[j]), Math.Max(_spans[k].Most, values[j]));
        }

        if (Count < Most)
        {
            var outline = new float[Bins];
            Outline(curve, outline);
            _outlines.AddRange(outline);
            _points.Add([.. values]);
        }
    }

    /// <summary>
    /// Whether each value has a sign that the search has given it, and each phase or frequency lies among those that it
    /// has given. Others may be a mirror image or an alias of what it would find.
    /// </summary>
    public bool Know(ReadOnlySpan<double> values)
    {
        bool isKnown = (Signs(values, 1) & ~_positive) == 0 && (Signs(values, -1) & ~_negative) == 0;
        for (int k = 0; k < _spans.Length; k++)
        {
            isKnown &= values[_repeating[k]] >= _spans[k].Least && values[_repeating[k]] <= _spans[k].Most;
        }

        return isKnown;
    }

    /// <summary>The optimum of the curve that is most like this one or, for a later choice, next most.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Nearest(in Curve curve, int choice)
    {
        Span<float> outline = stackalloc float[Bins], likeness = stackalloc float[Count];
        Outline(curve, outline);
        ReadOnlySpan<Vector<float>> own = MemoryMarshal.Cast<float, Vector<float>>(outline);
        ReadOnlySpan<Vector<float>> all =
            MemoryMarshal.Cast<float, Vector<float>>(CollectionsMarshal.AsSpan(_outlines));
        for (int d = 0; d < likeness.Length; d++, all = all[own.Length..])
        {
            Vector<float> sum = default;
            for (int k = 0; k < own.Length; k++)
            {
                sum += own[k] * all[k];
            }

            likeness[d] = Vector.Sum(sum);
        }

        int best = 0;
        for (int round = 0; round <= choice; round++, likeness[best] = float.NegativeInfinity)
        {
            for (int d = 0; d < likeness.Length; d++)
            {
                best = likeness[d] > likeness[best] ? d : best;
            }
        }

        return _points[best];
    }

    private int Signs(ReadOnlySpan<double> values, int sign)
    {
        int bits = 0;
        foreach (int j in _free)
        {
            bits |= sign * values[j] > 0 ? 1 << j : 0;
        }

        return bits;
    }

    private int BinOf(double x) => Array.BinarySearch(_edges, x) is var place && place < 0 ? ~place : place + 1;

    /// <summary>
    /// The mean in each bin, less that of all, as a vector of length 1. An empty bin follows the one before.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Outline(in Curve curve, Span<float> outline)
    {
        Span<double> means = stackalloc double[_edges.Length + 1], counts = stackalloc double[_edges.Length + 1];
        ReadOnlySpan<double> x = curve.X.Span, y = curve.Y.Span;
        int[]? known = curve.X.Equals(_usual.X) ? _usual.Bins : null;
        for (int i = 0; i < y.Length; i++)
        {
            int bin = known?[i] ?? BinOf(x[i]);
            (means[bin], counts[bin]) = (means[bin] + (y[i] - y[0]), counts[bin] + 1);
        }

        int first = counts.IndexOfAnyExcept(0);
        (double last, double sum, double squares) = (means[first] / counts[first], 0, 0);
        for (int bin = 0; bin < means.Length; bin++)
        {
            means[bin] = last = counts[bin] > 1 ? means[bin] / counts[bin] : counts[bin] > 0 ? means[bin] : last;
            (sum, squares) = (sum + last, squares + (last * last));
        }

        double mean = sum / means.Length, inverse = 1 / Math.Sqrt(squares - (sum * mean));
        for (int bin = 0; bin < means.Length && double.IsFinite(inverse); bin++)
        {
            outline[bin] = (float)((means[bin] - mean) * inverse);
        }
    }
}
