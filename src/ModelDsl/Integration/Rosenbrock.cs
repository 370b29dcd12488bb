using System.Runtime.CompilerServices;

namespace ModelDsl.Integration;

/// <summary>
/// Steinebach's Rodas5P (2023), a stiffly accurate Rosenbrock pair of orders 5 and 4 with a path of order 4.
/// </summary>
internal sealed unsafe class Rosenbrock<T> : Stepper<T>
    where T : unmanaged, ILanes<T>
{
    private const double Gamma = 0.21193756319429014;

    private readonly Flow<T> _flow;
    private readonly Stages<T> _stages;
    private readonly StageSystem<T> _system;
    private readonly T* _jacobian, _drift;

    /// <summary>The time at which the Jacobian was taken. A rejected step keeps it.</summary>
    private double _known = double.NaN;
    private bool _isTraced;

    public Rosenbrock(Flow<T> flow, Stages<T> stages)
    {
        (_flow, _stages) = (flow, stages);
        _jacobian = flow.Take(flow.Size * (flow.Inputs + flow.States));
        _drift = flow.Take(flow.Size);
        _system = new(flow, _jacobian);
    }

    /// <summary>
    /// For each stage after the first and each earlier one: how much of that is added to its point, and how much over
    /// the step to its rate.
    /// </summary>
    private static ReadOnlySpan<double> Shares =>
    [
        3, -14.155112264123755,
        2.849394379747939, -17.97296035885952, 0.45842242204463923, -2.859693295451294,
        -6.954028509809101, 147.12150275711716, 2.489845061869568, -1.41221402718213,
        -10.358996098473584, 71.68940251302358,
        2.8029986275628964, 165.43517024871676, 0.5072464736228206, -0.4592823456491126,
        -0.3988312541770524, 42.90938336958603, -0.04721187230404641, -5.961986721573306,
        -7.502846399306121, 24.854864614690072, 2.561846144803919, -3.0009227002832186,
        -11.627539656261098, 47.4931110020768, -0.18268767659942256, 5.5814197821558125,
        0.030198172008377946, -0.6610691825249471,
        -7.502846399306121, 30.91273214028599, 2.561846144803919, -3.1208243349937974,
        -11.627539656261098, 77.79954646070892, -0.18268767659942256, 34.28646028294783,
        0.030198172008377946, -19.097331116725623, 1, -28.087943162872662,
        -7.502846399306121, 37.80277123390563, 2.561846144803919, -3.2571969029072276,
        -11.627539656261098, 112.26918849496327, -0.18268767659942256, 66.9347231244047,
        0.030198172008377946, -40.06618937091002, 1, -54.66780262877968, 1, -9.48861652309627,
    ];

    private static ReadOnlySpan<double> Times =>
        [0, 0.6358126895828704, 0.4095798393397535, 0.9769306725060716, 0.4288403609558664, 1, 1, 1];

    private static ReadOnlySpan<double> Drifts =>
        [Gamma, -0.42387512638858027, -0.3384627126235924, 1.8046452872882734, 2.325825639765069, 0, 0, 0];

    /// <summary>For each stage, its part in the three coefficients of the path.</summary>
    private static ReadOnlySpan<double> Paths =>
    [
        25.948786856663858, -9.91568850695171, 11.419903575922262,
        -2.5579724845846235, -0.9689944594115154, 2.8879645146136994,
        10.433815404888879, 3.0438037242978453, 72.92137995996029,
        -2.3679251022685204, -24.495224566215796, 80.12511834622643,
        0.524948541321073, 20.176138334709044, -52.072871366152654,
        1.1241088310450404, 15.98066361424651, -59.78993625266729,
        0.4272876194431874, -6.789040303419874, -0.15582684282751913,
        -0.17202221070155493, -6.710236069923372, 4.883087185713722,
    ];

    public void Forget() => _known = double.NaN;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Try(double time, double step)
    {
        if (time != _known)
        {
            Linearize(_known = time);
        }

        _system.Factor(1 / (Gamma * step));
        (nint size, T inverse, _isTraced) = (_flow.Size, 1 / step, false);
        T* from = _stages.From, to = _stages.To, rate = _stages.NextRate, extra = _stages.Bow, k = _stages.K1;
        for (nint m = 0; m < size; m++)
        {
            extra[m] = _drift[m] * (step * Gamma);
        }

        _system.Solve(_stages.Rate, extra, k);
        fixed (double* all = Shares)
        {
            double* shares = all;
            for (int stage = 1; stage < Times.Length; shares += 2 * stage++)
            {
                T drift = step * step * Drifts[stage];
                for (nint m = 0; m < size; m++)
                {
                    T point = from[m], sum = drift * _drift[m];
                    T* earlier = k + m;
                    for (double* share = shares, end = shares + (2 * stage); share < end; share += 2, earlier += size)
                    {
                        point = T.AddScaled(*earlier, share[0], point);
                        sum = T.AddScaled(*earlier, share[1], sum);
                    }

                    (to[m], extra[m]) = (point, sum * inverse);
                }

                _flow.Rates(time + (Times[stage] * step), to, rate);
                _system.Solve(rate, extra, k + (stage * size));
            }
        }

        for (nint m = 0; m < size; m++)
        {
            to[m] += _stages.Error[m];
        }
    }

    public override void Accept(double end) => _flow.Rates(end, _stages.To, _stages.NextRate);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Trace(double step)
    {
        for (nint m = 0, size = _isTraced ? 0 : _flow.Size; m < size; m++)
        {
            T first = 0.0, second = 0.0, third = 0.0;
            T* stage = _stages.K1 + m;
            for (int at = 0; at < 24; at += 3, stage += size)
            {
                first = T.AddScaled(*stage, Paths[at], first);
                second = T.AddScaled(*stage, Paths[at + 1], second);
                third = T.AddScaled(*stage, Paths[at + 2], third);
            }

            (_stages.Bow[m], _stages.Twist[m], _stages.Ripple[m]) = (first, second + third, -third);
        }

        _isTraced = true;
    }

    /// <summary>
    /// A fast state that follows slow ones is right at the end of a step of any length, but its path need not be. This
    /// replaces the error of the step by that of the path, from how far its slope is from the rate there.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CheckPath(double time, double step, double share)
    {
        Trace(step);
        (Stages<T> s, T bow, T twist) = (_stages, 1 - (2 * share), share * (2 - (3 * share)));
        T ripple = 2 * share * (1 - share) * (1 - (2 * share));
        for (int m = 0; m < _flow.Size; m++)
        {
            s.K1[m] = s.At(m, share, 1 - share);
            s.K2[m] = (s.To[m] - s.From[m] + (bow * s.Bow[m]) + (twist * s.Twist[m]) + (ripple * s.Ripple[m]))
                * (-1 / step);
        }

        _flow.Rates(time + (share * step), s.K1, s.NextRate);
        _system.Solve(s.NextRate, s.K2, s.Error);
    }

    /// <summary>By Gershgorin's circles, made free of units by the geometric mean of opposite entries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Stiffness(double step, ReadOnlySpan<double> units)
    {
        (int n, int row, double fastest) = (_flow.States, _flow.Inputs + _flow.States, 0);
        T* jacobian = _jacobian + _flow.Inputs;
        for (int i = 0; i < n; i++)
        {
            double sum = 0;
            for (int j = 0; j < n; j++)
            {
                sum += Math.Sqrt(
                    Math.Abs(Flow<T>.Value(jacobian, (i * row) + j) * Flow<T>.Value(jacobian, (j * row) + i)));
            }

            fastest = Math.Max(fastest, sum);
        }

        return step * fastest;
    }

    /// <summary>Takes the Jacobian, and the rates' own derivative by time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Linearize(double time)
    {
        _flow.Jacobian(time, _stages.From, _jacobian);
        T* row = _jacobian;
        for (int m = 0; m < _flow.Size; m++, row += _flow.Inputs + _flow.States)
        {
            _drift[m] = *row;
            foreach (int signal in _flow.Drive.Signals)
            {
                _drift[m] += T.Chain(row[signal], _flow.Drive.Slopes[signal]);
            }
        }
    }
}
