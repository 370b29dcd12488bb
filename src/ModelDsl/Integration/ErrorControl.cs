using System.Runtime.CompilerServices;

namespace ModelDsl.Integration;

/// <summary>
/// Judges the error of a step. Each state is measured against its own size and its peak so far, so no unit matters and
/// nobody need choose an absolute tolerance.
/// </summary>
internal sealed unsafe class ErrorControl<T>(Flow<T> flow, Stages<T> stages, double accuracy)
    where T : unmanaged, ILanes<T>
{
    /// <summary>A state keeps its relative accuracy down to this share of its peak.</summary>
    private const double Depth = 0.01;

    /// <summary>A state that errs this little beside the tolerance says nothing of its sensitivities.</summary>
    private const double Inert = 1e-4;

    private readonly double _strictness = 1 / accuracy;
    private readonly double[] _peaks = new double[flow.States];

    /// <summary>The size of each state in the last step.</summary>
    public double[] Units { get; } = new double[flow.States];

    /// <summary>The state with the largest error in the last step.</summary>
    public int Worst { get; private set; }

    public void Restart() => Array.Clear(_peaks);

    /// <summary>A share of the time in which some state would change by its own size; 0 if none shows one.</summary>
    public double FirstStep()
    {
        double fastest = 0;
        for (int m = 0; m < _peaks.Length; m++)
        {
            double pace = Math.Abs(Flow<T>.Value(stages.Rate, m) / Flow<T>.Value(stages.From, m));
            fastest = double.IsFinite(pace) ? Math.Max(fastest, pace) : fastest;
        }

        return fastest > 0 ? 0.3 * Math.Pow(accuracy, 0.2) / fastest : 0;
    }

    /// <summary>The error as a multiple of what is allowed; NaN if a state is not finite.</summary>
    /// <param name="isShort">
    /// Whether the step is so short that a state may come into being unchecked. One that grows from 0 as a high power
    /// of time has the same relative error after any step.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Measure(bool isShort)
    {
        double most = 0;
        for (int m = 0; m < _peaks.Length; m++)
        {
            double from = Math.Abs(Flow<T>.Value(stages.From, m)), to = Math.Abs(Flow<T>.Value(stages.To, m));
            double peak = _peaks[m] = double.MaxNative(_peaks[m], from), error = Flow<T>.Value(stages.Error, m);
            double share = Math.Abs(error) / ((Units[m] = double.MaxNative(from, to) + (Depth * peak)) + 1e-290);
            if (!double.IsFinite(to + error))
            {
                Worst = m;
                return double.NaN;
            }

            if (share < Inert * accuracy && flow.HasSlopes && !(isShort && peak == 0))
            {
                share = Math.Max(share, OfSensitivities(m));
            }

            if (share > most && !(isShort && peak == 0 && Flow<T>.Value(stages.Rate, m) == 0))
            {
                (most, Worst) = (share, m);
            }
        }

        return most * _strictness;
    }

    /// <summary>At rest, a state would allow any step, although a change of a parameter sets it moving.</summary>
    private double OfSensitivities(int state)
    {
        T most = 0.0;
        for (int m = state; m < flow.Size; m += flow.States)
        {
            // The derivative by a parameter may be nothing but rounding, so the state's own size bounds its demand.
            T size = T.Max(T.Abs(stages.From[m]), T.Abs(stages.To[m])) + (Units[state] + 1e-290);
            T share = T.Abs(stages.Error[m]) / size;
            most = T.IfLess(most, share, share, most);
        }

        return T.Sum(most);
    }
}
