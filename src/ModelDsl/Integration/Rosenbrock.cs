using System.Runtime.CompilerServices;

namespace ModelDsl.Integration;

/// <summary>
/// Hairer and Wanner's stiffly accurate Rosenbrock pair of orders 4 and 3, with a path of order 3. The Jacobian of the
/// states and their sensitivities together is block triangular, so one small decomposition serves them all.
/// </summary>
internal sealed unsafe class Rosenbrock<T> : Stepper<T>
    where T : unmanaged, ILanes<T>
{
    private const double Gamma = 0.25;

    private readonly Flow<T> _flow;
    private readonly Stages<T> _stages;
    private readonly SmallMatrix _matrix;
    private readonly T* _jacobian, _drift;

    /// <summary>The time at which the Jacobian was taken. A rejected step keeps it.</summary>
    private double _known = double.NaN;

    public Rosenbrock(Flow<T> flow, Stages<T> stages)
    {
        (_flow, _stages, _matrix) = (flow, stages, new(flow.States));
        _jacobian = flow.Take(flow.Size * (flow.Inputs + flow.States));
        _drift = flow.Take(flow.Size);
    }

    public override int Order => 4;

    /// <summary>For each stage after the first, how much of each earlier one is added to its point.</summary>
    private static ReadOnlySpan<double> Points =>
    [
        1.544,
        0.9466785280815826, 0.2557011698983284,
        3.314825187068521, 2.896124015972201, 0.9986419139977817,
        1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950,
        1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950, 1,
    ];

    /// <summary>The same for what is added to its rate, times the step.</summary>
    private static ReadOnlySpan<double> Couplings =>
    [
        -5.6688,
        -2.430093356833875, -0.2063599157091915,
        -0.1073529058151375, -9.594562251023355, -20.47028614809616,
        7.496443313967647, -10.24680431464352, -33.99990352819905, 11.70890893206160,
        8.083246795921522, -7.981132988064893, -31.52159432874371, 16.31930543123136, -6.058818238834054,
    ];

    private static ReadOnlySpan<double> Times => [0, 0.386, 0.21, 0.63, 1, 1];

    private static ReadOnlySpan<double> Drifts => [0.25, -0.1043, 0.1035, -0.0362, 0, 0];

    private static ReadOnlySpan<double> Bows =>
        [10.12623508344586, -7.487995877610167, -34.80091861555747, -7.992771707568823, 1.025137723295662];

    private static ReadOnlySpan<double> Twists =>
        [-0.6762803392801253, 6.087714651680015, 16.43084320892478, 24.76722511418386, -6.594389125716872];

    public void Forget() => _known = double.NaN;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Try(double time, double step)
    {
        (int n, int row, nint size) = (_flow.States, _flow.Inputs + _flow.States, _flow.Size);
        if (time != _known)
        {
            Linearize(_known = time);
        }

        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
            {
                _matrix[i, j] = (i == j ? 1 / (Gamma * step) : 0) - Flow<T>.Value(_jacobian, (i * row) + row - n + j);
            }
        }

        _matrix.Invert();
        T* right = _stages.NextRate, to = _stages.To, k = _stages.K1;
        T drift = step * Drifts[0];
        for (nint m = 0; m < size; m++)
        {
            right[m] = T.MultiplyAdd(drift, _drift[m], _stages.Rate[m]);
        }

        Solve(right, k);
        Stage(1, time, step, k + size);
        Stage(2, time, step, k + (2 * size));
        Stage(3, time, step, k + (3 * size));
        Stage(4, time, step, k + (4 * size));
        Stage(5, time, step, _stages.Error);
        for (nint m = 0; m < size; m++)
        {
            to[m] += _stages.Error[m];
        }
    }

    public override void Accept(double end)
    {
        _flow.Load(_stages.To);
        _flow.Rates(end, _stages.NextRate);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Trace(double step)
    {
        new Span<T>(_stages.Ripple, _flow.Size).Clear();
        Combine(5, _stages.Bow, _stages.Ripple, Bows, 1);
        Combine(5, _stages.Twist, _stages.Ripple, Twists, 1);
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
        for (int m = 0; m < _flow.Size; m++)
        {
            s.NextRate[m] = s.At(m, share, 1 - share);
        }

        _flow.Load(s.NextRate);
        _flow.Rates(time + (share * step), s.NextRate);
        for (int m = 0; m < _flow.Size; m++)
        {
            s.NextRate[m] -= (s.To[m] - s.From[m] + (bow * s.Bow[m]) + (twist * s.Twist[m])) * (1 / step);
        }

        Solve(s.NextRate, s.Error);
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
        _flow.Load(_stages.From);
        _flow.Jacobian(time, _jacobian);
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

    /// <summary>Finds a stage from so many earlier ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Stage(int earlier, double time, double step, T* result)
    {
        int at = earlier * (earlier - 1) / 2;
        T* right = _stages.NextRate, drifts = _drift;
        Combine(earlier, _stages.To, _stages.From, Points[at..], 1);
        _flow.Load(_stages.To);
        _flow.Rates(time + (Times[earlier] * step), right);
        Combine(earlier, right, right, Couplings[at..], 1 / step);
        T drift = step * Drifts[earlier];
        for (nint m = 0, size = _flow.Size; earlier < 4 && m < size; m++)
        {
            right[m] = T.MultiplyAdd(drift, drifts[m], right[m]);
        }

        Solve(right, result);
    }

    /// <summary>A point plus a multiple of a sum of the first stages. Their count is a constant to the JIT.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Combine(int count, T* to, T* from, ReadOnlySpan<double> shares, double factor)
    {
        T a = shares[0] * factor, b = count > 1 ? shares[1] * factor : 0, c = count > 2 ? shares[2] * factor : 0;
        T d = count > 3 ? shares[3] * factor : 0, e = count > 4 ? shares[4] * factor : 0;
        nint size = _flow.Size;
        for (T* k = _stages.K1, end = k + size; k < end; k++)
        {
            T sum = T.MultiplyAdd(a, *k, *from++);
            sum = count > 1 ? T.MultiplyAdd(b, k[size], sum) : sum;
            sum = count > 2 ? T.MultiplyAdd(c, k[2 * size], sum) : sum;
            sum = count > 3 ? T.MultiplyAdd(d, k[3 * size], sum) : sum;
            *to++ = count > 4 ? T.MultiplyAdd(e, k[4 * size], sum) : sum;
        }
    }

    /// <summary>First the states, whose change then drives the sensitivities. It spoils the right side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Solve(T* right, T* result)
    {
        (int n, int row) = (_flow.States, _flow.Inputs + _flow.States);
        _matrix.Multiply(right, result);
        for (int g = 0; g < _flow.Groups && _flow.Layers > 1; g++)
        {
            T* own = right + (((2 * g) + 1) * n), entry = _jacobian + (((2 * g) + 1) * n * row) + row - n;
            for (int i = 0; i < n; i++, entry += row)
            {
                T sum = own[i];
                for (int j = 0; j < n; j++)
                {
                    sum = T.MultiplyAdd(entry[j], result[j], sum);
                }

                own[i] = sum;
                result[(2 * g * n) + i] = result[i];
            }

            _matrix.Multiply(own, result + (((2 * g) + 1) * n));
        }
    }
}
