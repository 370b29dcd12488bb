using System.Runtime.CompilerServices;

namespace ModelDsl.Integration;

/// <summary>Tsitouras's explicit pair of orders 5 and 4 (2011), with a path of order 4.</summary>
internal sealed unsafe class Tsitouras<T>(Flow<T> flow, Stages<T> stages) : Stepper<T>
    where T : unmanaged, ILanes<T>
{
    private const double A61 = 5.86145544294642, A62 = -12.92096931784711, A63 = 8.159367898576159;
    private const double A64 = -0.071584973281401, A65 = -0.028269050394068383;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Try(double time, double step)
    {
        T* point = stages.To;
        Load(1, step, 0.161);
        flow.Rates(time + (step * 0.161), point, stages.K1);
        Load(2, step, -0.008480655492356989, 0.335480655492357);
        flow.Rates(time + (step * 0.327), point, stages.K2);
        Load(3, step, 2.8971530571054935, -6.359448489975075, 4.3622954328695815);
        flow.Rates(time + (step * 0.9), point, stages.K3);
        Load(4, step, 5.325864828439257, -11.748883564062828, 7.4955393428898365, -0.09249506636175525);
        flow.Rates(time + (step * 0.9800255409045097), point, stages.K4);
        Load(5, step, A61, A62, A63, A64, A65);
        flow.Rates(time + step, point, stages.K5);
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
            T sum = T.AddScaled(s.K1[m], 0.1017, s.Rate[m] * -1.0530884977290216);
            sum = T.AddScaled(s.K3[m], -16.548102889244902, T.AddScaled(s.K2[m], 2.490627285651253, sum));
            sum = T.AddScaled(s.K5[m], -34.87065786149661, T.AddScaled(s.K4[m], 47.37952196281928, sum));
            s.Ripple[m] = h * T.AddScaled(s.NextRate[m], 2.5, sum);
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

    /// <summary>Makes the end point the start plus so many of the rates, each times a share of the step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Load(int terms, double step, double a, double b = 0, double c = 0, double d = 0, double e = 0)
    {
        T ha = step * a, hb = step * b, hc = step * c, hd = step * d, he = step * e;
        T* from = stages.From, rate = stages.Rate, k1 = stages.K1, k2 = stages.K2, k3 = stages.K3, k4 = stages.K4;
        T* to = stages.To;
        for (nint m = 0, size = flow.Size; m < size; m++)
        {
            T sum = T.MultiplyAdd(ha, rate[m], from[m]);
            sum = terms > 1 ? T.MultiplyAdd(hb, k1[m], sum) : sum;
            sum = terms > 2 ? T.MultiplyAdd(hc, k2[m], sum) : sum;
            sum = terms > 3 ? T.MultiplyAdd(hd, k3[m], sum) : sum;
            to[m] = terms > 4 ? T.MultiplyAdd(he, k4[m], sum) : sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Finish(double end, double step)
    {
        T* from = stages.From, to = stages.To, error = stages.Error, rate = stages.Rate, next = stages.NextRate;
        T* k1 = stages.K1, k2 = stages.K2, k3 = stages.K3, k4 = stages.K4, k5 = stages.K5;
        T b0 = step * 0.09646076681806523, b1 = step * 0.01, b2 = step * 0.4798896504144996;
        T b3 = step * 1.379008574103742, b4 = step * -3.290069515436081, b5 = step * 2.324710524099774;
        T e0 = step * -0.00178001105222577714, e1 = step * -0.0008164344596567469, e2 = step * 0.007880878010261995;
        T e3 = step * -0.1447110071732629, e4 = step * 0.5823571654525552, e5 = step * -0.45808210592918697;
        nint size = flow.Size;
        for (nint m = 0; m < size; m++)
        {
            T k = rate[m], sum = T.MultiplyAdd(b0, k, from[m]), miss = e0 * k;
            (sum, miss) = (T.MultiplyAdd(b1, k = k1[m], sum), T.MultiplyAdd(e1, k, miss));
            (sum, miss) = (T.MultiplyAdd(b2, k = k2[m], sum), T.MultiplyAdd(e2, k, miss));
            (sum, miss) = (T.MultiplyAdd(b3, k = k3[m], sum), T.MultiplyAdd(e3, k, miss));
            (sum, miss) = (T.MultiplyAdd(b4, k = k4[m], sum), T.MultiplyAdd(e4, k, miss));
            (to[m], error[m]) = (T.MultiplyAdd(b5, k = k5[m], sum), T.MultiplyAdd(e5, k, miss));
        }

        flow.Rates(end, to, next);
        T last = step * (1.0 / 66);
        for (nint m = 0; m < size; m++)
        {
            error[m] = T.MultiplyAdd(last, next[m], error[m]);
        }
    }
}
