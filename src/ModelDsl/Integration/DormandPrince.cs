using System.Runtime.CompilerServices;

namespace ModelDsl.Integration;

/// <summary>The explicit pair of orders 5 and 4 of Dormand and Prince, with a path of order 4.</summary>
internal sealed unsafe class DormandPrince<T>(Flow<T> flow, Stages<T> stages) : Stepper<T>
    where T : unmanaged, ILanes<T>
{
    private const double A51 = 19372.0 / 6561, A52 = -25360.0 / 2187, A53 = 64448.0 / 6561, A54 = -212.0 / 729;
    private const double A61 = 9017.0 / 3168, A62 = -355.0 / 33, A63 = 46732.0 / 5247, A64 = 49.0 / 176;
    private const double A65 = -5103.0 / 18656;

    public override int Order => 5;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Try(double time, double step)
    {
        Load(1, step, 1.0 / 5);
        flow.Rates(time + (step / 5), stages.K1);
        Load(2, step, 3.0 / 40, 9.0 / 40);
        flow.Rates(time + (step * 0.3), stages.K2);
        Load(3, step, 44.0 / 45, -56.0 / 15, 32.0 / 9);
        flow.Rates(time + (step * 0.8), stages.K3);
        Load(4, step, A51, A52, A53, A54);
        flow.Rates(time + (step * (8.0 / 9)), stages.K4);
        Load(5, step, A61, A62, A63, A64, A65);
        flow.Rates(time + step, stages.K5);
        Finish(time + step, step);
    }

    public override void Accept(double end)
    {
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Trace(double step)
    {
        (Stages<T> s, T h) = (stages, step);
        for (int m = 0, size = flow.Size; m < size; m++)
        {
            T rise = s.To[m] - s.From[m], bow = s.Bow[m] = (h * s.Rate[m]) - rise;
            s.Twist[m] = rise - (h * s.NextRate[m]) - bow;
            T sum = T.AddScaled(s.K2[m], 87487479700.0 / 32700410799, s.Rate[m] * (-12715105075.0 / 11282082432));
            sum = T.AddScaled(s.K3[m], -10690763975.0 / 1880347072, sum);
            sum = T.AddScaled(s.K4[m], 701980252875.0 / 199316789632, sum);
            sum = T.AddScaled(s.K5[m], -1453857185.0 / 822651844, sum);
            s.Ripple[m] = h * T.AddScaled(s.NextRate[m], 69997945.0 / 29380423, sum);
        }
    }

    /// <summary>The last two stages have one time, so their rates differ by the Jacobian times their points.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Stiffness(double step, ReadOnlySpan<double> units)
    {
        (Stages<T> s, double rates, double points) = (stages, 0, 0);
        for (int m = 0; m < units.Length; m++)
        {
            T sum = (s.Rate[m] * A61) + (s.K1[m] * A62) + (s.K2[m] * A63) + (s.K3[m] * A64) + (s.K4[m] * A65);
            T point = s.To[m] - s.From[m] - (sum * step), rate = s.NextRate[m] - s.K5[m];
            double weight = units[m] > 0 ? 1 / units[m] : 0;
            (double a, double b) = (Flow<T>.Value(&rate, 0) * weight, Flow<T>.Value(&point, 0) * weight);
            (rates, points) = (rates + (a * a), points + (b * b));
        }

        return points > 1e-28 ? step * Math.Sqrt(rates / points) : 0;
    }

    /// <summary>Hands the kernels the start plus so many of the rates, each times a share of the step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Load(int terms, double step, double a, double b = 0, double c = 0, double d = 0, double e = 0)
    {
        T ha = step * a, hb = step * b, hc = step * c, hd = step * d, he = step * e;
        T* from = stages.From, rate = stages.Rate, k1 = stages.K1, k2 = stages.K2, k3 = stages.K3, k4 = stages.K4;
        (nint groups, nint count, nint m) = (flow.Groups, flow.Layers * flow.States, 0);
        for (int g = 0; g < groups; g++)
        {
            T* to = flow.Argument(g);
            for (nint end = m + count; m < end; m++, to += groups)
            {
                T sum = T.MultiplyAdd(ha, rate[m], from[m]);
                sum = terms > 1 ? T.MultiplyAdd(hb, k1[m], sum) : sum;
                sum = terms > 2 ? T.MultiplyAdd(hc, k2[m], sum) : sum;
                sum = terms > 3 ? T.MultiplyAdd(hd, k3[m], sum) : sum;
                *to = terms > 4 ? T.MultiplyAdd(he, k4[m], sum) : sum;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Finish(double end, double step)
    {
        (T h, int size) = (step, flow.Size);
        T* from = stages.From, to = stages.To, error = stages.Error, rate = stages.Rate, next = stages.NextRate;
        T* k2 = stages.K2, k3 = stages.K3, k4 = stages.K4, k5 = stages.K5;
        for (nint m = 0; m < size; m++)
        {
            T sum = T.AddScaled(k3[m], 125.0 / 192, T.AddScaled(k2[m], 500.0 / 1113, rate[m] * (35.0 / 384)));
            to[m] = T.MultiplyAdd(h, T.AddScaled(k5[m], 11.0 / 84, T.AddScaled(k4[m], -2187.0 / 6784, sum)), from[m]);
        }

        flow.Load(to);
        flow.Rates(end, next);
        for (nint m = 0; m < size; m++)
        {
            T sum = T.AddScaled(k3[m], 71.0 / 1920, T.AddScaled(k2[m], -71.0 / 16695, rate[m] * (71.0 / 57600)));
            sum = T.AddScaled(k5[m], 22.0 / 525, T.AddScaled(k4[m], -17253.0 / 339200, sum));
            error[m] = h * T.AddScaled(next[m], -1.0 / 40, sum);
        }
    }
}
