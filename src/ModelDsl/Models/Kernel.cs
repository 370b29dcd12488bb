using System.ComponentModel;

namespace ModelDsl.Models;

/// <summary>The residual of one row whose observed values are 0. It checks no length.</summary>
internal delegate Lanes1 RowCode(in double inputs, in double parameters);

/// <summary>
/// Compiled straight-line code for some outputs and their derivatives. Generated code derives from it.
/// A kernel holds no state, and each lane is independent of the others, in its parameters too.
/// </summary>
/// <param name="parameters">The number of parameters, P.</param>
/// <param name="columns">The number of data columns that it reads.</param>
/// <param name="outputs">The number of outputs for each row, E.</param>
/// <param name="invariants">The number of values that <see cref="Prepare"/> writes.</param>
/// <param name="scratch">The number of scratch values that it needs for each vector of rows.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class Kernel(int parameters, int columns, int outputs, int invariants, int scratch)
{
    internal int ParameterCount { get; } = parameters;

    internal int ColumnCount { get; } = columns;

    internal int OutputCount { get; } = outputs;

    internal int InvariantCount { get; } = invariants;

    internal int ScratchCount { get; } = scratch;

    /// <summary>
    /// The differential equations whose states it reads. Its lanes must then have the same parameters.
    /// </summary>
    internal virtual Dynamics? Dynamics => null;

    /// <summary>The relative error of its outputs, apart from that of any states.</summary>
    internal virtual double Roughness => Arithmetic.Epsilon;

    /// <summary>Computes what depends on the parameters alone. It runs once for each pass over the data.</summary>
    public abstract void Prepare<T>(ReadOnlySpan<T> parameters, Span<T> invariants)
        where T : unmanaged, ILanes<T>;

    /// <summary>Writes output e of vector i to <c>Output[i*E + e]</c>.</summary>
    public abstract void Evaluate<T>(in Block<T> block)
        where T : unmanaged, ILanes<T>;

    /// <summary>
    /// Writes P + 1 values for output e of vector i, from <c>Output[(i*E + e) * (P + 1)]</c>: its derivative by each
    /// parameter, then the output itself.
    /// </summary>
    public abstract void Differentiate<T>(in Block<T> block)
        where T : unmanaged, ILanes<T>;

    /// <summary>Code of its own for one row of an equation "observed = formula", if it can make such.</summary>
    internal virtual RowCode? CompileRow(int inputs, int equation) => null;

    /// <summary>Evaluates for a width of 1, and differentiates for any other.</summary>
    internal void Fill<T>(in Block<T> block, int width)
        where T : unmanaged, ILanes<T>
    {
        if (width == 1)
        {
            Evaluate(in block);
        }
        else
        {
            Differentiate(in block);
        }
    }
}
