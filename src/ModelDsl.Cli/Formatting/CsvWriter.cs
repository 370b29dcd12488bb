using System.Globalization;
using System.Runtime.CompilerServices;
using ModelDsl.Cli.Terminals;

namespace ModelDsl.Cli.Formatting;

/// <summary>Writes CSV in which no text can become a spreadsheet's formula or a terminal's command.</summary>
internal sealed class CsvWriter(TextWriter writer)
{
    private char[] _row = new char[1024];
    private int _length;

    /// <summary>Writes the header row. A name of the user's gives way to one of ours, and to an earlier one.</summary>
    /// <param name="before">Our columns on the left.</param>
    /// <param name="users">The columns that are named after the user's.</param>
    /// <param name="after">Our columns on the right.</param>
    public void Header(IReadOnlyList<string> before, IEnumerable<string> users, IReadOnlyList<string> after)
    {
        HashSet<string> taken = [.. before, .. after];
        List<string> names = [.. before];
        foreach (string name in users)
        {
            string free = name;
            for (int copy = 2; !taken.Add(free); copy++)
            {
                free = $"{name}_{copy}";
            }

            names.Add(free);
        }

        names.AddRange(after);
        names.ForEach(name => Text(name));
        EndRow();
    }

    public CsvWriter Text(string text)
    {
        text = PlainText.Line(text);

        // An apostrophe makes a spreadsheet take the rest as text.
        if (text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..]
            && !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _))
        {
            text = "'" + text;
        }

        return Add(text.AsSpan().IndexOfAny(",;\"") < 0
            ? text
            : $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"");
    }

    /// <summary>Writes a cell only for a column that the table has.</summary>
    public CsvWriter TextIfAny(string? text) => text is null ? this : Text(text);

    /// <summary>Writes every digit. A number that is not finite leaves its cell empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CsvWriter Number(double value) =>
        Add(double.IsFinite(value) ? ShortestDigits.Format(value, stackalloc char[ShortestDigits.Longest]) : []);

    public CsvWriter Ends(Interval interval) => Number(interval.Lower).Number(interval.Upper);

    public void EndRow()
    {
        _row[_length - 1] = '\n';
        writer.Write(_row, 0, _length);
        _length = 0;
    }

    /// <summary>Adds a cell and its comma, which the end of the row replaces.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private CsvWriter Add(ReadOnlySpan<char> cell)
    {
        if (_length + cell.Length >= _row.Length)
        {
            Array.Resize(ref _row, 2 * (_length + cell.Length));
        }

        cell.CopyTo(_row.AsSpan(_length));
        _length += cell.Length;
        _row[_length++] = ',';
        return this;
    }
}
