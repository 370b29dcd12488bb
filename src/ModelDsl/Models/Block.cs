using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace ModelDsl.Models;

/// <summary>The rows that a <see cref="Kernel"/> works on in one call, few enough to stay in the L1 cache.</summary>
/// <typeparam name="T">The vector type.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly ref struct Block<T>
    where T : unmanaged, ILanes<T>
{
    private readonly ReadOnlySpan<nint> _columns;

    /// <summary>Each of <paramref name="columns"/> is the address of <paramref name="count"/> pinned vectors.</summary>
    internal Block(int count, ReadOnlySpan<nint> columns, ReadOnlySpan<T> invariants, Span<T> output, Span<T> scratch)
    {
        Count = count;
        _columns = columns;
        Invariants = invariants;
        Output = output;
        Scratch = scratch;
    }

    /// <summary>The number of vectors in each column.</summary>
    public int Count { get; }

    /// <summary>What <see cref="Kernel.Prepare"/> computed from the parameters.</summary>
    public ReadOnlySpan<T> Invariants { get; }

    /// <summary>Where the results go, in the layout that the called method states.</summary>
    public Span<T> Output { get; }

    /// <summary>Room for the values that pass between the stages of a long kernel.</summary>
    public Span<T> Scratch { get; }

    /// <summary>Null unless the kernel integrates or iterates, and not always then.</summary>
    internal Course? Course { get; init; }

    /// <summary>A column for each shown state, after one for each of its derivatives if those are wanted.</summary>
    internal ReadOnlySpan<nint> States { get; init; }

    internal ReadOnlySpan<nint> Columns => _columns;

    /// <summary>A data column: the inputs come first, then the observed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe ReadOnlySpan<T> Column(int index) => new((void*)_columns[index], Count);

    internal unsafe T* Address(int column) => (T*)_columns[column];

    /// <summary>The same rows, for a kernel that another one runs.</summary>
    internal Block<T> Into(Span<T> output, Span<T> scratch) => Into(_columns, Invariants, output, scratch);

    internal Block<T> Into(ReadOnlySpan<nint> columns, ReadOnlySpan<T> invariants, Span<T> output, Span<T> scratch) =>
        new(Count, columns, invariants, output, scratch) { Course = Course, States = States };
}
