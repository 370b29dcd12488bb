using System.Globalization;
using ModelDsl.Tables.Columns;

namespace ModelDsl.Tables.Cells;

/// <summary>Takes the typed cells of one column. Each method returns false for a missing value.</summary>
internal interface ICells
{
    bool Add(double value, int row, int line);

    bool Add(Moment moment, int row, int line);

    bool Add(ReadOnlySpan<char> text, int row, int line);
}

/// <summary>Keeps cells as the text that would stand for them in a CSV file.</summary>
internal sealed class CellTexts(string[] texts) : ICells
{
    public static string Of(object? value) => value is Moment moment
        ? TimeAxis.Format(moment)
        : Convert.ToString(value, CultureInfo.InvariantCulture)?.Trim() ?? "";

    public bool Add(double value, int row, int line) => Add(Of(value), row, line);

    public bool Add(Moment moment, int row, int line) => Add(Of(moment), row, line);

    public bool Add(ReadOnlySpan<char> text, int row, int line)
    {
        texts[row] = text.Trim().ToString();
        return true;
    }
}
