using System.Numerics;
using System.Runtime.CompilerServices;

namespace ModelDsl.Starts;

/// <summary>
/// The strongest frequencies of a signal at uneven times. The signal is spread onto an even grid and transformed, so
/// the work grows with the rows plus the frequencies, not with their product.
/// </summary>
internal sealed class Periodogram
{
    private const int Peaks = 12;

    /// <summary>The most cycles over the data that are looked at unless there is reason to look further.</summary>
    private const int UsualCycles = 6500;

    private const int MostCycles = 800_000;

    private readonly double[] _cycles = new double[Peaks];
    private readonly double[] _powers = new double[Peaks];
    private readonly double[] _totals = new double[Peaks];
    private readonly double _range;

    /// <param name="times">In any order.</param>
    /// <param name="signal">A value for each time.</param>
    /// <param name="thinning">How many rows of the data each of these stands for.</param>
    /// <param name="thorough">Whether to look at higher frequencies too, if no lower one explains the signal.</param>
    public Periodogram(double[] times, double[] signal, double thinning, bool thorough)
    {
        (double least, double greatest) = Signals.Extremes(times);
        _range = greatest - least;
        if (!(_range > 0 && double.IsFinite(_range)))
        {
            return;
        }

        double[] places = Array.ConvertAll(times, time => double.IsFinite(time) ? (time - least) / _range : 0);
        double[] values = Detrended(places, signal);
        double limit = Limit(places, out bool isEven);
        double whole = Math.Min(thinning > 1 ? Math.Max(limit, thinning * times.Length / 2) : limit, MostCycles);
        double squares = Arithmetic.Dot(values, values);
        Scan(places, values, Math.Min(whole, UsualCycles));

        // In noise, each power over the sum of squares is exponential with a mean of 1. A pure wave has n/2.
        double top = _powers[0] / squares;
        IsPlain = top > 0.25 * times.Length && _cycles[0] > 1.5;
        double further = Math.Min(4 * UsualCycles, 250.0 * times.Length);
        if (thorough && whole > UsualCycles && top < Math.Log(UsualCycles) + 8)
        {
            Scan(places, values, whole);
            IsFast = _cycles[0] > UsualCycles && _powers[0] / squares > Math.Log(whole) + 8;
        }
        else if (thorough && !isEven && thinning == 1 && further > 2 * whole && top < 0.45 * times.Length)
        {
            // Times in bursts, as nights at a telescope are, can show a wave far shorter than most of their gaps.
            (double[] cycles, double[] powers) = ([.. _cycles], [.. _powers]);
            Scan(places, values, further);
            IsFast = _powers[0] / squares > Math.Max(1.1 * top, Math.Log(further) + 3);
            (_cycles, _powers) = IsFast ? (_cycles, _powers) : (cycles, powers);
        }

        for (int k = 0; k < Peaks; k++)
        {
            _totals[k] = (k > 0 ? _totals[k - 1] : 0) + Math.Sqrt(_powers[k] / (k + 1));
        }
    }

    /// <summary>Whether one line holds over half of the signal, and has too many cycles to be a trend.</summary>
    public bool IsPlain { get; }

    /// <summary>Whether it took a thorough look to find the strongest line.</summary>
    public bool IsFast { get; }

    /// <summary>The values that its transforms have taken, as a measure of work.</summary>
    public int Cells { get; private set; }

    /// <summary>An angular frequency at or near a peak, the high ones more often; NaN if there is none.</summary>
    public double Draw(Chance chance)
    {
        if (!(_totals[^1] > 0))
        {
            return double.NaN;
        }

        double cycles = _cycles[chance.Pick(_totals)];
        double choice = chance.Between(0, 1);

        // The strongest line may be a harmonic of the parameter, as under sin², or hide a close neighbour.
        cycles = choice < 0.06 ? cycles / 2
            : choice < 0.08 ? cycles / 3
            : choice < 0.2 ? cycles + (0.6 * chance.Normal())
            : choice < 0.5 ? cycles + (0.1 * chance.Normal())
            : cycles;
        return 2 * Math.PI * Math.Abs(cycles) / _range;
    }

    /// <summary>
    /// The most cycles that the times can tell from fewer. On an even grid that is Nyquist's limit, so the lowest alias
    /// is the only one seen. Uneven times resolve more, as far as their shorter gaps reach.
    /// </summary>
    private static double Limit(double[] places, out bool isEven)
    {
        int[] order = Signals.Order(places);
        var gaps = new double[places.Length];
        int count = 0;
        for (int i = 1; i < gaps.Length; i++)
        {
            double gap = places[order[i]] - places[order[i - 1]];
            gaps[count] = gap;
            count += gap > 1e-12 ? 1 : 0;
        }

        double share = count < 16 ? 0.5 : count < 40 ? 0.25 : 0.1;
        double step = Signals.SizeAt(gaps.AsSpan(0, count), (int)(share * count));
        isEven = count < 20 || Signals.SizeAt(gaps.AsSpan(0, count), count / 2) < 1.2 * step;
        return Math.Max(2, 0.5 / step);
    }

    /// <summary>The signal less its straight line, with a largest size of 1.</summary>
    private static double[] Detrended(double[] places, double[] signal)
    {
        (double least, double greatest) = Signals.Extremes(signal);
        double[] values =
            Array.ConvertAll(signal, value => double.IsFinite(value) ? (value - least) / (greatest - least) : 0);
        double t = 0, v = 0, tt = 0, tv = 0;
        for (int i = 0; i < values.Length; i++)
        {
            (t, v, tt, tv) = (t + places[i], v + values[i], tt + (places[i] * places[i]), tv + (places[i] * values[i]));
        }

        int n = values.Length;
        double slope = (tv - (t * v / n)) / (tt - (t * t / n));
        for (int i = 0; i < n; i++)
        {
            values[i] -= (v / n) + (slope * (places[i] - (t / n)));
        }

        return values;
    }

    /// <summary>Keeps the highest peaks up to a number of cycles.</summary>
    private void Scan(double[] places, double[] values, double limit)
    {
        // The data fill a part of the grid, and the zeros after them put that many frequencies into each cycle.
        int padding = limit < 1000 || values.Length < 1000 ? 4 : 2;
        int size = (int)BitOperations.RoundUpToPowerOf2((uint)(2.5 * padding * limit));
        (double[] real, double[] imaginary) = (new double[size], new double[size]);
        for (int i = 0; i < values.Length; i++)
        {
            double place = places[i] * size / padding;
            int cell = (int)place;
            real[cell] += values[i] * (cell + 1 - place);
            real[cell + 1] += values[i] * (place - cell);
        }

        Cells += size;
        Transform(real, imaginary);
        Array.Clear(_powers);
        int bits = BitOperations.Log2((uint)size);
        double before = 0, here = 0;
        for (int k = 0, last = (int)(limit * padding) + 1; k <= last; k++)
        {
            // Sharing a value between two cells damps frequency k by sinc²(πk/size), which is undone here.
            double angle = Math.PI * k / size;
            double damping = 1 - (angle * angle / 6) + (angle * angle * angle * angle / 120);
            int at = Reversed(k, bits);
            double power = (real[at] * real[at]) + (imaginary[at] * imaginary[at]);
            double next = k == last ? 0 : power / (damping * damping * damping * damping);
            if (here > before && here >= next && here > _powers[^1])
            {
                // The top of the parabola through the three.
                double shift = 0.5 * (before - next) / (before - (2 * here) + next);
                Keep(Math.Min(limit, (k - 1 + shift) / padding), here - (0.25 * (before - next) * shift));
            }

            (before, here) = (here, next);
        }
    }

    private void Keep(double cycles, double power)
    {
        int k = Peaks - 1;
        for (; k > 0 && _powers[k - 1] < power; k--)
        {
            (_cycles[k], _powers[k]) = (_cycles[k - 1], _powers[k - 1]);
        }

        (_cycles[k], _powers[k]) = (cycles, power);
    }

    private static int Reversed(int index, int bits)
    {
        uint v = System.Buffers.Binary.BinaryPrimitives.ReverseEndianness((uint)index);
        v = ((v & 0xF0F0F0F0) >> 4) | ((v & 0x0F0F0F0F) << 4);
        v = ((v & 0xCCCCCCCC) >> 2) | ((v & 0x33333333) << 2);
        v = ((v & 0xAAAAAAAA) >> 1) | ((v & 0x55555555) << 1);
        return (int)(v >> (32 - bits));
    }

    /// <summary>The Fourier transform in place, by decimation in frequency. It ends in bit-reversed order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Transform(double[] real, double[] imaginary)
    {
        int half = real.Length / 2;
        (double[] cosines, double[] sines) = (new double[half], new double[half]);
        cosines[0] = 1;
        for (int done = 1; done < half; done *= 2)
        {
            (double sine, double cosine) = Math.SinCos(-Math.PI * done / half);
            for (int k = 0; k < done; k++)
            {
                cosines[done + k] = (cosines[k] * cosine) - (sines[k] * sine);
                sines[done + k] = (cosines[k] * sine) + (sines[k] * cosine);
            }
        }

        for (; half > 0; half /= 2)
        {
            for (int start = 0; start < real.Length; start += 2 * half)
            {
                for (int k = 0, a = start, b = start + half; k < half; k++, a++, b++)
                {
                    (double re, double im) = (real[a] - real[b], imaginary[a] - imaginary[b]);
                    real[a] += real[b];
                    imaginary[a] += imaginary[b];
                    real[b] = (re * cosines[k]) - (im * sines[k]);
                    imaginary[b] = (re * sines[k]) + (im * cosines[k]);
                }
            }

            for (int k = 1; k < half / 2; k++)
            {
                (cosines[k], sines[k]) = (cosines[2 * k], sines[2 * k]);
            }
        }
    }
}
