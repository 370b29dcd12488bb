using System.ComponentModel;

namespace ModelDsl.Models;

/// <summary>The steps of a small <see cref="Kernel"/> for one row, without its loop and its memory.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IRowFormula
{
    /// <summary>Writes the observed value that each equation gives.</summary>
    static abstract void Evaluate<T>(ReadOnlySpan<double> inputs, ReadOnlySpan<double> parameters, Span<T> output)
        where T : unmanaged, ILanes<T>;
}
