using ModelDsl.Objectives;

namespace ModelDsl.Starts;

/// <summary>
/// Chooses among optima that draw the same curve: low frequencies, positive values, and phases within ±π. It proposes
/// mirror images, and keeps those whose cost turns out the same.
/// </summary>
internal sealed class PlainForm(Survey survey, MeritFunction merit, Probes probes)
{
    /// <summary>Beyond this many parameters, only single signs are tried, not pairs.</summary>
    private const int MostPaired = 12;

    private readonly ParameterSpace _space = survey.Space;

    public bool IsPlainer(double[] point, double[] other)
    {
        (double turns, double otherTurns) = (Turns(point), Turns(other));
        return Math.Abs(turns - otherTurns) > 0.01 * otherTurns ? turns < otherTurns
            : Negatives(point) != Negatives(other) ? Negatives(point) < Negatives(other)
            : Magnitude(point) < Magnitude(other) - 1;
    }

    /// <summary>The plainest point with the same cost.</summary>
    public double[] Of(double[] point)
    {
        double[] periods = Periods(point);
        double cost = merit.Score([.. point]);
        double margin = (Candidate.Tie * cost) + (1e-13 * Baseline(point));
        int[] drawn = survey.Drawn;
        int partners = drawn.Length <= MostPaired ? drawn.Length : 0;
        foreach (int j in drawn)
        {
            for (int k = -1; periods[j] == 0 && point[j] < 0 && k < partners; k++)
            {
                double[] image = [.. point];
                (image[j], image[k < 0 ? j : drawn[k]]) = (-point[j], -point[k < 0 ? j : drawn[k]]);
                Consider(image);
            }
        }

        foreach (int j in drawn)
        {
            if (periods[j] > 0)
            {
                double[] image = [.. point];
                image[j] = Wrapped(j, point[j], periods[j]);
                point = image[j] != point[j] && Ties(image) ? image : point;
                image = [.. point];
                image[j] = Wrapped(j, point[j] + (periods[j] / 2), periods[j]);
                Consider(image);
            }
        }

        return point;

        void Consider(double[] image) =>
            point = Ties(image) && Negatives(image, periods) < Negatives(point, periods) ? image : point;

        bool Ties(double[] image)
        {
            for (int j = 0; j < image.Length; j++)
            {
                if (image[j] != _space.Clamp(j, image[j]))
                {
                    return false;
                }
            }

            return Math.Abs(merit.Score(image) - cost) <= margin;
        }
    }

    /// <summary>A bounded phase is brought to the middle of its bounds, and any other to zero.</summary>
    private double Wrapped(int j, double phase, double period)
    {
        double origin = double.IsFinite(_space.Upper[j] - _space.Lower[j])
            ? (_space.Upper[j] + _space.Lower[j]) / 2
            : 0;
        return origin + Math.IEEERemainder(phase - origin, period);
    }

    /// <summary>A score is a fall from this cost, and so has its rounding error.</summary>
    private double Baseline(double[] point)
    {
        double[] flat = [.. point];
        for (int j = 0; j < flat.Length; j++)
        {
            flat[j] = survey.Linear[j] ? _space.Clamp(j, 0) : flat[j];
        }

        return merit.Cost(flat);
    }

    /// <summary>For a parameter that only shifts a wave, the change that makes a whole turn; else 0.</summary>
    private double[] Periods(double[] point)
    {
        var periods = new double[point.Length];
        Span<double> before = stackalloc double[probes.Count];
        foreach (Part wave in survey.Outline?.Waves ?? [])
        {
            foreach (int j in wave.Drawn)
            {
                Look(wave, point);
                for (int slot = 0; slot < before.Length; slot++)
                {
                    before[slot] = probes.Value(wave, slot);
                }

                double step = point[j] == 0 ? 1 : Math.Abs(point[j]);
                probes.Point[j] += step;
                probes.Forget();
                for (int slot = 0; slot < before.Length; slot++)
                {
                    before[slot] = probes.Value(wave, slot) - before[slot];
                }

                double period = Math.Abs(2 * Math.PI * step / before[0]);
                bool shifts = Probes.Spread(before, local: false) < 1e-9 * Math.Abs(before[0])
                    && double.IsFinite(period);
                periods[j] = shifts ? Math.Max(periods[j], period) : periods[j];
            }
        }

        return periods;
    }

    private void Look(Part wave, double[] point)
    {
        point.CopyTo(probes.Point, 0);
        probes.Focus(0, wave.Columns);
    }

    /// <summary>The angle that all waves together pass through over the data.</summary>
    private double Turns(double[] point)
    {
        double total = 0;
        foreach (Part wave in survey.Outline?.Waves ?? [])
        {
            Look(wave, point);
            total += Math.Abs(probes.Value(wave, Probes.High) - probes.Value(wave, Probes.Low));
        }

        return total;
    }

    /// <summary>A negative rate or width is odder than a negative amplitude, and any phase is plain.</summary>
    private int Negatives(double[] point, double[]? periods = null)
    {
        int count = 0;
        for (int j = 0; j < point.Length; j++)
        {
            count += point[j] >= 0 || periods?[j] > 0 ? 0 : survey.Linear[j] ? 1 : 4;
        }

        return count;
    }

    private static double Magnitude(double[] point)
    {
        double total = 0;
        foreach (double value in point)
        {
            total += value == 0 ? 0 : Math.Abs(Math.Log(Math.Abs(value)));
        }

        return total;
    }
}
