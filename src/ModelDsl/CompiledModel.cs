using System.Collections;
using System.ComponentModel;
using ModelDsl.Fitting;
using ModelDsl.Inference;

namespace ModelDsl.Models;

/// <summary>Makes a model's record from values in the order of the parameters.</summary>
/// <typeparam name="TParameters">The record.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public delegate TParameters ParameterReader<out TParameters>(ReadOnlySpan<double> values);

/// <summary>A model with typed parameters. Generated classes forward to it.</summary>
/// <typeparam name="TParameters">The record that holds a value for each parameter.</typeparam>
/// <param name="definition">What the compiler made.</param>
/// <param name="reader">Makes the record.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class CompiledModel<TParameters>(ModelDefinition definition, ParameterReader<TParameters> reader)
    : Model(definition)
{
#if NET10_0_OR_GREATER
    /// <summary>What the generator of release 0.1.0 calls. .NET 8 has no such delegate.</summary>
    [System.Runtime.CompilerServices.OverloadResolutionPriority(1)]
    public CompiledModel(ModelDefinition definition, Func<ReadOnlySpan<double>, TParameters> read)
        : this(definition, reader: read.Invoke)
    {
    }
#endif

    internal TParameters Read(ReadOnlySpan<double> values) => reader(values);

    /// <summary>Evaluates the first equation for each row of up to eight inputs.</summary>
    public unsafe void EvaluateSpans(
        ReadOnlySpan<double> parameters, Span<double> destination, ReadOnlySpan<double> x0,
        ReadOnlySpan<double> x1 = default, ReadOnlySpan<double> x2 = default, ReadOnlySpan<double> x3 = default,
        ReadOnlySpan<double> x4 = default, ReadOnlySpan<double> x5 = default, ReadOnlySpan<double> x6 = default,
        ReadOnlySpan<double> x7 = default)
    {
        fixed (double* p0 = x0, p1 = x1, p2 = x2, p3 = x3, p4 = x4, p5 = x5, p6 = x6, p7 = x7)
        {
            ReadOnlySpan<PinnedColumn> inputs =
            [
                new(p0, x0.Length), new(p1, x1.Length), new(p2, x2.Length), new(p3, x3.Length),
                new(p4, x4.Length), new(p5, x5.Length), new(p6, x6.Length), new(p7, x7.Length),
            ];
            Curve.Fill(inputs[..Math.Min(Inputs.Count, inputs.Length)], parameters, 0, destination);
        }
    }

    /// <summary>
    /// Fits a model of up to eight columns without copying them. <paramref name="start"/> is empty, or holds a value
    /// for each parameter.
    /// </summary>
#pragma warning disable CS1573 // The columns need no description each.
    public unsafe FitResult<TParameters> FitSpans(
        FitOptions? options,
        ReadOnlySpan<double> start,
        ReadOnlySpan<double> c0,
        ReadOnlySpan<double> c1 = default,
        ReadOnlySpan<double> c2 = default,
        ReadOnlySpan<double> c3 = default,
        ReadOnlySpan<double> c4 = default,
        ReadOnlySpan<double> c5 = default,
        ReadOnlySpan<double> c6 = default,
        ReadOnlySpan<double> c7 = default)
#pragma warning restore CS1573
    {
        fixed (double* p0 = c0, p1 = c1, p2 = c2, p3 = c3, p4 = c4, p5 = c5, p6 = c6, p7 = c7)
        {
            ReadOnlySpan<ReadOnlyMemory<double>> columns =
            [
                Borrowed.Of(p0, c0.Length), Borrowed.Of(p1, c1.Length), Borrowed.Of(p2, c2.Length),
                Borrowed.Of(p3, c3.Length), Borrowed.Of(p4, c4.Length), Borrowed.Of(p5, c5.Length),
                Borrowed.Of(p6, c6.Length), Borrowed.Of(p7, c7.Length),
            ];
            int count = Math.Min(Core.ColumnCount + NoiseColumns.Count, columns.Length);
            return FitColumns(options, start, columns[..count].ToArray());
        }
    }

    /// <summary>Fits a model of any number of columns.</summary>
    public FitResult<TParameters> FitColumns(
        FitOptions? options, ReadOnlySpan<double> start, IReadOnlyList<ReadOnlyMemory<double>> columns) =>
        Typed(FitColumns(columns, start, options));

    /// <summary>Fits each of the curves, which are laid end to end.</summary>
    public FitResult<TParameters>[] FitCurves(
        FitOptions? options, ReadOnlySpan<double> start, ReadOnlySpan<double> x, ReadOnlySpan<double> curves) =>
        Batch.Fit(Definition, x, curves, start, options ?? FitOptions.Default, Typed);

    /// <summary>Fits a sequence of numbers for each column.</summary>
    public FitResult<TParameters> FitSequences(
        FitOptions? options, ReadOnlySpan<double> start, ReadOnlySpan<IEnumerable?> columns) =>
        FitColumns(options, start, Sequences.Columns(columns));

    /// <summary>Fits each of the curves, which are sequences or are laid end to end.</summary>
    public FitResult<TParameters>[] FitCurveSequences(
        FitOptions? options, ReadOnlySpan<double> start, IEnumerable? x, IEnumerable? curves)
    {
        ReadOnlyMemory<double> input = Sequences.Column(x);
        return FitCurves(options, start, input.Span, Sequences.Curves(curves, input.Length).Span);
    }

    private FitResult<TParameters> Typed(Outcome outcome) => new(this, outcome);
}
