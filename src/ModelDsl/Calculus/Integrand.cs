using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ModelDsl.Calculus;

/// <summary>The body of an integral at one row, whatever the width of its vectors.</summary>
internal abstract unsafe class Integrand
{
    /// <summary>Room for the nodes of one rule, in whole vectors.</summary>
    public const int Nodes = 16;

    /// <summary>Where to put the nodes.</summary>
    public abstract double* Places { get; }

    /// <summary>Evaluates the body at all nodes, and writes its value at each.</summary>
    public abstract void Run(Span<double> values);

    /// <summary>Adds, for each derivative, its values at the nodes of the last run times their weights.</summary>
    public abstract void AddSlopes(ReadOnlySpan<double> weights, Span<double> sums);
}

internal sealed unsafe class Integrand<T> : Integrand, IDisposable
    where T : unmanaged, ILanes<T>
{
    private readonly Kernel _body;
    private readonly Course? _course;
    private readonly int _width, _vectors = Nodes / T.Count, _shared;
    private readonly T* _invariants, _columns, _output, _scratch;
    private readonly nint* _addresses;
    private Arena<T> _arena;

    /// <param name="body">Its last column is the variable.</param>
    /// <param name="invariants">The number of those in a block: the body's, and then those of the ends.</param>
    /// <param name="derivatives">Whether they are wanted.</param>
    /// <param name="course">That of the rows.</param>
    public Integrand(Kernel body, int invariants, bool derivatives, Course? course)
    {
        (_body, _course, _width, _shared) = (body, course, body.Width(derivatives), invariants);
        _arena = new(invariants + body.ColumnCount + (_vectors * (body.ColumnCount + _width + body.ScratchCount)));
        _invariants = _arena.Take(invariants);
        _columns = _arena.Take(_vectors * body.ColumnCount);
        _output = _arena.Take(_vectors * _width);
        _scratch = _arena.Take(_vectors * body.ScratchCount);
        _addresses = (nint*)_arena.Take(body.ColumnCount);
        for (int c = 0; c < body.ColumnCount; c++)
        {
            _addresses[c] = (nint)(_columns + (c * _vectors));
        }

        // No row has these bits, so the first is always taken in.
        new Span<long>(_invariants, (invariants + (_vectors * body.ColumnCount)) * T.Count).Fill(-2);
    }

    public override double* Places => (double*)_addresses[_body.ColumnCount - 1];

    /// <summary>Spreads one lane of a block over all nodes. Returns whether it differs from the last.</summary>
    public bool MoveTo(in Block<T> block, int vector, int lane)
    {
        bool differs = false;
        ReadOnlySpan<long> invariants = MemoryMarshal.Cast<T, long>(block.Invariants);
        for (int k = 0; k < _shared; k++)
        {
            differs |= Spread(invariants[(k * T.Count) + lane], new(_invariants + k, T.Count));
        }

        for (int c = 0; c < _body.ColumnCount - 1; c++)
        {
            differs |= Spread(((long*)(block.Address(c) + vector))[lane], new((void*)_addresses[c], Nodes));
        }

        return differs;
    }

    public double At(double place)
    {
        Span<double> values = stackalloc double[Nodes];
        new Span<double>(Places, Nodes).Fill(place);
        Run(values);
        return values[0];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(Span<double> values)
    {
        var block = new Block<T>(
            _vectors,
            new(_addresses, _body.ColumnCount),
            new(_invariants, _body.InvariantCount),
            new(_output, _vectors * _width),
            new(_scratch, _vectors * _body.ScratchCount))
        {
            Course = _course,
        };
        _body.Fill(in block, _width);
        for (int i = 0; i < _vectors; i++)
        {
            MemoryMarshal.Cast<double, T>(values)[i] = _output[((i + 1) * _width) - 1];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddSlopes(ReadOnlySpan<double> weights, Span<double> sums)
    {
        // Node by node, so that the width of the vectors does not change the sum.
        for (int node = 0; node < Nodes; node++)
        {
            double* slope = (double*)(_output + (node / T.Count * _width)) + (node % T.Count);
            bool hasDied = Math.Abs(slope[(_width - 1) * T.Count]) < 1e-100;
            for (int j = 0; j < sums.Length && weights[node] != 0; j++)
            {
                // Where the body has underflowed, a derivative may be 0·∞.
                sums[j] += hasDied && !double.IsFinite(slope[j * T.Count]) ? 0 : weights[node] * slope[j * T.Count];
            }
        }
    }

    public void Dispose() => _arena.Dispose();

    private static bool Spread(long bits, Span<long> target)
    {
        bool differs = target[0] != bits;
        if (differs)
        {
            target.Fill(bits);
        }

        return differs;
    }
}
