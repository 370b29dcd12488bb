using System.Runtime.CompilerServices;

namespace ModelDsl.Solvers;

/// <summary>The normal equations of one fit in each lane. An ill-conditioned lane turns NaN.</summary>
internal sealed unsafe class LaneSystem<T>
    where T : unmanaged, ILanes<T>
{
    private readonly int[] _free;
    private readonly int _width, _side;
    private readonly T* _sums;

    /// <summary>The place in the sums of each entry of the square over the free parameters and the residual.</summary>
    private readonly int* _places;

    /// <summary>[R z] row by row, with the diagonal of R inverted.</summary>
    private readonly T* _triangle;

    /// <param name="free">The parameters that may move.</param>
    /// <param name="width">One more than the number of all.</param>
    /// <param name="sums">Where the equations are summed.</param>
    /// <param name="memory">Room for <see cref="Size"/> values.</param>
    public LaneSystem(int[] free, int width, T* sums, T* memory)
    {
        (_free, _width, _side) = (free, width, free.Length + 1);
        _sums = sums;
        _triangle = memory;
        Norms = _triangle + (width * width);
        Step = Norms + width;
        Held = Step + width;
        Pins = Held + width;
        _places = (int*)(Pins + width);
        for (int i = 0; i < _side; i++)
        {
            for (int j = i; j < _side; j++)
            {
                _places[(i * _side) + j] = _places[(j * _side) + i] = NormalEquations.Place(
                    i < free.Length ? free[i] : width - 1, j < free.Length ? free[j] : width - 1, width);
            }
        }
    }

    /// <summary>The Newton step, by free parameter.</summary>
    public T* Step { get; }

    /// <summary>The length of each Jacobian column, by free parameter.</summary>
    public T* Norms { get; }

    /// <summary>1 for each free parameter whose step is given, else 0.</summary>
    public T* Held { get; }

    /// <summary>The steps that are given, and 0 for the others.</summary>
    public T* Pins { get; }

    /// <summary>The fall in the sum of squares that the step predicts.</summary>
    public T Fall { get; private set; }

    public T Squares => Entry(_free.Length, _free.Length);

    public static int Size(int width) => 2 * width * (width + 2);

    /// <summary>Half the derivative of the sum of squares by a free parameter.</summary>
    public T Gradient(int k) => Entry(k, _free.Length);

    /// <summary>Finds the step by Cholesky's factorisation.</summary>
    /// <param name="holds">Whether to heed <see cref="Held"/> and <see cref="Pins"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(bool holds)
    {
        (int count, int width) = (_free.Length, _width);
        T fall = 0.0;
        for (int i = 0; i < count; i++)
        {
            T* row = _triangle + (i * width);
            T diagonal = Entry(i, i), inverse = default, pull = 0.0;
            Norms[i] = T.Sqrt(diagonal);
            for (int j = 0; holds && j < count; j++)
            {
                pull = T.MultiplyAdd(Entry(i, j), Pins[j], pull);
            }

            for (int j = i; j <= count; j++)
            {
                T entry = j < count ? Entry(i, j) : Gradient(i) + pull;
                for (T* above = _triangle; above < row; above += width)
                {
                    entry -= above[i] * above[j];
                }

                if (j == i)
                {
                    inverse = T.IfLess(diagonal * Triangle.LeastPivot, entry, 1.0 / T.Sqrt(entry), double.NaN);
                    inverse = holds ? T.IfLess(0.0, Held[i], 0.0, inverse) : inverse;
                }

                row[j] = j == i ? inverse : entry * inverse;
            }

            fall =
                T.MultiplyAdd(row[count], row[count], holds ? fall - (Pins[i] * ((2.0 * Gradient(i)) + pull)) : fall);
        }

        for (int i = count - 1; i >= 0; i--)
        {
            T* row = _triangle + (i * width);
            T sum = row[count];
            for (int j = i + 1; j < count; j++)
            {
                sum = T.MultiplyAdd(row[j], Step[j], sum);
            }

            Step[i] = -sum * row[i];
        }

        for (int i = 0; holds && i < count; i++)
        {
            Step[i] += Pins[i];
        }

        Fall = fall;
    }

    /// <summary>Returns Σ|p|·‖J‖, and gives the largest relative step and Σ|δ|·‖J‖.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Measure(T* point, T noise, out T relative, out T reach)
    {
        T magnitude = 0.0, largest = 0.0, total = 0.0;
        for (int k = 0; k < _free.Length; k++)
        {
            T size = T.Abs(point[_free[k]]) * Norms[k];
            T change = T.Abs(Step[k]) * Norms[k];
            magnitude += size;
            total += change;
            largest = T.MaxNative(largest, change / T.MaxNative(size, noise));
        }

        (relative, reach) = (largest, total);
        return magnitude;
    }

    /// <summary>Writes deviation·R⁻¹, with a row for each parameter, fixed ones too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Invert(T* factor, T deviation)
    {
        int parameters = _width - 1;
        new Span<T>(factor, parameters * parameters).Clear();
        for (int column = 0; column < _free.Length; column++)
        {
            for (int i = column; i >= 0; i--)
            {
                T* row = _triangle + (i * _width);
                T sum = i == column ? deviation : 0.0;
                for (int j = i + 1; j <= column; j++)
                {
                    sum -= row[j] * factor[(_free[j] * parameters) + column];
                }

                factor[(_free[i] * parameters) + column] = sum * row[i];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Entry(int row, int column) => _sums[_places[(row * _side) + column]];
}
