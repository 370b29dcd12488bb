using System.ComponentModel;

namespace ModelDsl.Calculus;

/// <summary>
/// Builds the kernel of a model that is no closed formula from pieces that are. Generated code calls it.
/// </summary>
/// <remarks>
/// A piece is a kernel whose <c>Differentiate</c> gives, for each output, its derivative by each parameter, then by
/// each column, and then the output itself.
/// </remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Composition
{
    /// <summary>
    /// The piece that takes the last columns of <paramref name="outer"/> from <paramref name="inner"/>.
    /// </summary>
    public static Kernel With(Kernel outer, Kernel inner) => new Composite(outer, inner);

    /// <summary>The piece that gives the value of a body's last column, between two ends, at which it is 0.</summary>
    public static Kernel Root(Kernel body, Kernel ends, string variable) => new RootKernel(body, ends, variable);

    /// <summary>The piece that integrates a body over its last column, between two ends.</summary>
    public static Kernel Integral(Kernel body, Kernel ends, string variable) =>
        new IntegralKernel(body, ends, variable);

    /// <summary>The piece that gives the shown states at each row of so many columns.</summary>
    public static Kernel States(Dynamics dynamics, int columns) => new StateKernel(dynamics, columns);

    /// <summary>A piece as an ordinary kernel.</summary>
    public static Kernel Whole(Kernel piece) => new WholeKernel(piece, givesSlopes: false);

    /// <summary>
    /// The kernel of the slopes by the columns, for one that is <see cref="Whole"/> and has no states.
    /// </summary>
    internal static Kernel? SlopesOf(Kernel kernel) =>
        kernel is WholeKernel { Dynamics: null } whole ? new WholeKernel(whole.Piece, givesSlopes: true) : null;

    /// <summary>
    /// The kernel that gives the states, roots and integrals that one which is <see cref="Whole"/> reads.
    /// </summary>
    internal static Kernel UnknownsOf(Kernel kernel)
    {
        return Whole(Around(((WholeKernel)kernel).Piece));

        Kernel Around(Kernel piece) => piece is Composite composite
            ? With(Around(composite.Outer), composite.Inner)
            : new LastColumns(piece.ParameterCount, piece.ColumnCount, piece.ColumnCount - kernel.ColumnCount);
    }

    /// <summary>The values that a piece writes for each output.</summary>
    internal static int Width(this Kernel piece, bool derivatives) =>
        derivatives ? piece.ParameterCount + piece.ColumnCount + 1 : 1;

    private sealed class LastColumns(int parameters, int columns, int outputs)
        : Kernel(parameters, columns, outputs, 0, 0)
    {
        public override void Prepare<T>(ReadOnlySpan<T> parameters, Span<T> invariants)
        {
        }

        public override void Evaluate<T>(in Block<T> block)
        {
            for (int at = 0; at < block.Count * OutputCount; at++)
            {
                block.Output[at] = block.Column(ColumnCount - OutputCount + (at % OutputCount))[at / OutputCount];
            }
        }

        public override void Differentiate<T>(in Block<T> block) => throw new NotSupportedException();
    }
}
