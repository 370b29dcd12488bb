using System.Collections;
using System.Globalization;

namespace ModelDsl.Fitting;

/// <summary>Turns the collections that people hold into columns. An array of doubles is not copied.</summary>
internal static class Sequences
{
    /// <remarks>
    /// The runtime lets a uint[] pass for a sequence of int, so whole numbers are unboxed one by one.
    /// </remarks>
    public static ReadOnlyMemory<double> Column(IEnumerable? values) => values switch
    {
        null => default,
        double[] array => array,
        ArraySegment<double> segment => segment,
        IEnumerable<double> doubles => doubles.ToArray(),
        IEnumerable<float> singles => singles.Select(value => (double)value).ToArray(),
        _ => values.Cast<object?>().Select(Number).ToArray(),
    };

    public static ReadOnlyMemory<double>[] Columns(ReadOnlySpan<IEnumerable?> sequences)
    {
        var columns = new ReadOnlyMemory<double>[sequences.Length];
        for (int i = 0; i < columns.Length; i++)
        {
            columns[i] = Column(sequences[i]);
        }

        return columns;
    }

    /// <summary>
    /// Lays curves end to end: those of a jagged array or its like, or the rows of a rectangular one.
    /// </summary>
    public static ReadOnlyMemory<double> Curves(IEnumerable? curves, int rows)
    {
        if (curves is Array { Rank: 2 } grid && grid.GetLength(1) != rows)
        {
            throw Refusal.Of($"Each row of the array is a curve of {grid.GetLength(1)} values, but x has {rows}.");
        }

        if (curves is not IEnumerable<IEnumerable?> jagged)
        {
            return Column(curves);
        }

        IEnumerable?[] each = [.. jagged];
        var all = new double[checked(each.Length * rows)];
        for (int c = 0; c < each.Length; c++)
        {
            ReadOnlyMemory<double> curve = Column(each[c]);
            (curve.Length == rows ? curve : throw Refusal.Of(
                $"Curve {c} has {curve.Length} values, but x has {rows}. Fit curves of unequal length as groups."))
                .CopyTo(all.AsMemory(c * rows));
        }

        return all;
    }

    private static double Number(object? value) => value switch
    {
        Half half => (double)half,
        IConvertible number when number.GetTypeCode() is >= TypeCode.SByte and <= TypeCode.Decimal =>
            number.ToDouble(CultureInfo.InvariantCulture),
        _ => throw Refusal.Of($"The data must be numbers, but hold {value?.GetType().Name ?? "null"}."),
    };
}
