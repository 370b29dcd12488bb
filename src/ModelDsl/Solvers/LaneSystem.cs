using System.Runtime.CompilerServices;

namespace ModelDsl.Solvers;

/// <summary>The normal equations of one curve in each lane. An ill-conditioned lane turns NaN.</summary>
internal readonly unsafe ref struct LaneSystem<T>
    where T : unmanaged, ILanes<T>
{
    private readonly int[] _free;
    private readonly int _width;
    private readonly T* _sums;

    /// <summary>The place in the sums of each entry of the triangle over the free parameters.</summary>
    private readonly int* _places;

    /// <summary>[R z] row by row, with the diagonal of R inverted.</summary>
    private readonly T* _triangle;

    public LaneSystem(int[] free, int width, ref Arena<T> arena)
    {
        (_free, _width) = (free, width);
        _sums = arena.Take(NormalEquations.Size(width));
        _places = (int*)arena.Take(width * width);
        _triangle = arena.Take(width * width);
        Norms = arena.Take(width);
        Step = arena.Take(width);
        for (int i = 0; i <= free.Length; i++)
        {
            for (int j = i; j <= free.Length; j++)
            {
                _places[(i * width) + j] =
                    NormalEquations.Place(
                        i < free.Length ? free[i] : width - 1, j < free.Length ? free[j] : width - 1, width);
            }
        }
    }

    /// <summary>The Newton step by free parameter, then the fall in the sum of squares that it predicts.</summary>
    public T* Step { get; }

    /// <summary>The length of each Jacobian column, by free parameter.</summary>
    public T* Norms { get; }

    public T Fall => Step[_free.Length];

    public static int Size(int width) => NormalEquations.Size(width) + (2 * width * (width + 1));

    public void Clear() => new Span<T>(_sums, NormalEquations.Size(_width)).Clear();

    public void Add(T* rows, int count) => NormalEquations.Add(rows, rows, count, _width, _sums);

    /// <summary>Finds the step by Cholesky's factorisation, and returns the sum of squares.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Solve()
    {
        (int count, int width) = (_free.Length, _width);
        T fall = 0.0;
        for (int i = 0; i < count; i++)
        {
            T* row = _triangle + (i * width);
            T diagonal = _sums[_places[(i * width) + i]];
            Norms[i] = T.Sqrt(diagonal);
            T inverse = default;
            for (int j = i; j <= count; j++)
            {
                T entry = _sums[_places[(i * width) + j]];
                for (T* above = _triangle; above < row; above += width)
                {
                    entry -= above[i] * above[j];
                }

                inverse = j == i
                    ? T.IfLess(diagonal * Triangle.LeastPivot, entry, 1.0 / T.Sqrt(entry), double.NaN)
                    : inverse;
                row[j] = j == i ? inverse : entry * inverse;
            }

            fall = T.MultiplyAdd(row[count], row[count], fall);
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

        Step[count] = fall;
        return _sums[_places[(count * width) + count]];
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
}
