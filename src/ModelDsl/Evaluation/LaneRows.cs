using System.Runtime.CompilerServices;
using ModelDsl.Losses;

namespace ModelDsl.Evaluation;

/// <summary>
/// The rows of small fits of one equation, whole in the cache. Either each lane has a fit of its own, and the two types
/// are the same; or there is one fit, whose rows fill the lanes.
/// </summary>
/// <remarks>A row of precision 0 is padding. It adds exact zeros, so no fit depends on its neighbours.</remarks>
/// <typeparam name="T">Has a lane for each fit.</typeparam>
/// <typeparam name="TRow">The vectors that the kernel runs on.</typeparam>
internal sealed unsafe class LaneRows<T, TRow> : IDisposable
    where T : unmanaged, ILanes<T>
    where TRow : unmanaged, ILanes<TRow>
{
    private readonly Kernel _kernel;
    private readonly int _capacity, _width, _sumCount;
    private readonly T* _columns;
    private readonly nint* _addresses;
    private readonly TRow* _parameters, _invariants, _scratch, _output, _copy, _sums;
    private readonly LossBlock<TRow> _loss;
    private Arena<TRow> _arena;
    private int _vectors;

    /// <param name="kernel">Gives the residual.</param>
    /// <param name="rows">The most rows of a fit.</param>
    /// <param name="more">The number of values that others will <see cref="Take"/>.</param>
    public LaneRows(Kernel kernel, int rows, int more)
    {
        (_kernel, _width, int vectors) = (kernel, kernel.ParameterCount + 1, (rows + Run - 1) / Run);
        (_capacity, _sumCount) = (vectors * Run, NormalEquations.Size(_width));
        int block = (vectors * _width) + NormalEquations.Slack;
        _arena = new((vectors * (kernel.ColumnCount + 4 + kernel.ScratchCount)) + (2 * block) + kernel.ColumnCount
            + _width + kernel.InvariantCount + (2 * _sumCount) + more);
        _columns = (T*)_arena.Take(vectors * (kernel.ColumnCount + 1));
        _output = _arena.Take(block);
        _parameters = _arena.Take(_width);
        _invariants = _arena.Take(kernel.InvariantCount);
        _sums = _arena.Take(_sumCount);
        Sums = Run == 1 ? (T*)_sums : Take(_sumCount);
        _addresses = (nint*)_arena.Take(kernel.ColumnCount);
        _scratch = _arena.Take(vectors * kernel.ScratchCount);
        _loss = new(_arena.Take(3 * vectors), vectors);
        _copy = _arena.Take(block);
        for (int c = 0; c < kernel.ColumnCount; c++)
        {
            _addresses[c] = (nint)Column(c);
        }
    }

    /// <summary>The rows of the longest fit, with any padding up to a whole vector.</summary>
    public int Length
    {
        get => _vectors * Run;
        set => _vectors = (value + Run - 1) / Run;
    }

    /// <summary>The rows of each fit.</summary>
    public T Count { get; set; }

    /// <summary>Whether any precision is not 1.</summary>
    public bool IsWeighted { get; set; }

    /// <summary>What each row's residual is multiplied by.</summary>
    public T* Precision => Column(_kernel.ColumnCount);

    /// <summary>Each row's r², once taken. One that is not finite is huge instead.</summary>
    public T* Squares => (T*)_loss.Squares;

    public T* Weights => (T*)_loss.Weights;

    public T* Curvatures => (T*)_loss.Curvatures;

    /// <summary>The normal equations, in the places that <see cref="NormalEquations"/> gives them.</summary>
    public T* Sums { get; }

    /// <summary>For each vector of rows the derivatives, and then the residual.</summary>
    public TRow* Output => _output;

    /// <summary>The rows of one fit in a vector.</summary>
    private static int Run
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TRow.Count / T.Count;
    }

    /// <summary>The sum over the rows of each fit that a vector holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Fold(TRow rows) => typeof(T) == typeof(TRow) ? Unsafe.BitCast<TRow, T>(rows) : TRow.Sum(rows);

    /// <summary>The value of each fit, for each of its rows in a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TRow Spread(T value) => typeof(T) == typeof(TRow) ? Unsafe.BitCast<T, TRow>(value) : T.First(value);

    public T* Column(int index) => _columns + (index * _capacity);

    public T* Take(int values) => (T*)_arena.Take((values + Run - 1) / Run);

    /// <summary>Finds the residuals and their derivatives.</summary>
    public void Differentiate(T* point) => Fill(point, _width);

    /// <summary>Finds the squares alone.</summary>
    public void Evaluate(T* point)
    {
        Fill(point, 1);
        Square(_output, 1);
    }

    /// <summary>Finds the squares of the residuals that were differentiated.</summary>
    public void Square() => Square(_output + _width - 1, _width);

    /// <summary>Gives the squares their weights and curvatures, and returns Σρ(u).</summary>
    public T Weigh(LossFunction rho, T scale) => Fold(rho.WeighLanes(_loss, _vectors, Spread(scale)));

    /// <summary>Sums the normal equations, of all rows alike or with their curvatures and weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reduce(bool weighs)
    {
        if (weighs)
        {
            _loss.Multiply(_output, _copy, _vectors, 1, _width, curved: true);
        }

        for (int k = 0; k < _sumCount; k++)
        {
            _sums[k] = 0.0;
        }

        NormalEquations.Add(_output, weighs ? _copy : _output, _vectors, _width, _sums);
        for (int k = 0; Run > 1 && k < _sumCount; k++)
        {
            Sums[k] = Fold(_sums[k]);
        }
    }

    /// <summary>Moves each curvature so far toward its weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Temper(T share)
    {
        TRow toward = Spread(share);
        TRow* weights = _loss.Weights, curvatures = _loss.Curvatures;
        for (nint i = 0; i < _vectors; i++)
        {
            curvatures[i] = TRow.MultiplyAdd(toward, weights[i] - curvatures[i], curvatures[i]);
        }
    }

    /// <summary>Makes the residuals those after a step of some parameters, which is too short to bend them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Shift(int[] parameters, T* step)
    {
        for (int k = 0; k < parameters.Length; k++)
        {
            (TRow change, nint j, nint width) = (Spread(step[k]), parameters[k], _width);
            for (TRow* row = _output, end = row + (_vectors * width); row < end; row += width)
            {
                row[width - 1] = TRow.MultiplyAdd(row[j], change, row[width - 1]);
            }
        }
    }

    /// <summary>The residuals that were differentiated, row by row, and room for as many again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T* Residuals()
    {
        TRow* from = _output + _width - 1;
        for (TRow* to = _copy, end = to + _vectors; to < end; from += _width)
        {
            *to++ = *from;
        }

        return (T*)_copy;
    }

    /// <summary>The squares that sorting would put at a rank and after it. A good guess makes it faster.</summary>
    public (T Value, T Next) Select(T rank, T guess) =>
        LaneSelection<T, TRow>.At(_loss.Squares, _vectors, rank + (Length - Count), Count, guess);

    /// <summary>The median of |r|, once the squares are taken.</summary>
    public T Median(T guess)
    {
        T rank = T.Round((Count * 0.5) - 0.75);
        (T value, T next) = Select(rank, guess * guess);
        return T.IfLess((rank * 2.0) + 1.0, Count, (T.Sqrt(value) + T.Sqrt(next)) * 0.5, T.Sqrt(value));
    }

    public void Dispose() => _arena.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(T* point, int width)
    {
        for (int j = 0; j < _width - 1; j++)
        {
            _parameters[j] = Spread(point[j]);
        }

        var invariants = new Span<TRow>(_invariants, _kernel.InvariantCount);
        _kernel.Prepare(new ReadOnlySpan<TRow>(_parameters, _width - 1), invariants);
        _kernel.Fill(
            new Block<TRow>(
                _vectors, new(_addresses, _kernel.ColumnCount), invariants, new(_output, _vectors * width),
                new(_scratch, _vectors * _kernel.ScratchCount)),
            width);
        TRow* value = _output, precision = (TRow*)Precision;
        for (int i = IsWeighted ? _vectors : 0; i > 0; i--, precision++)
        {
            for (TRow* end = value + width; value < end; value++)
            {
                *value *= *precision;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Square(TRow* residual, nint stride)
    {
        for (TRow* to = _loss.Squares, end = to + _vectors; to < end; residual += stride)
        {
            TRow square = *residual * *residual;
            *to++ = TRow.IfLess(square, 1e290, square, 1e290);
        }
    }
}
