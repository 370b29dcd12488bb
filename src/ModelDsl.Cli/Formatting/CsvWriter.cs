using System.Globalization;
using ModelDsl.Cli.Terminals;

namespace ModelDsl.Cli.Formatting;

/// <summary>Writes CSV in which no text can become a spreadsheet's formula or a terminal's command.</summary>
internal sealed class CsvWriter(TextWriter writer)
{
    private bool _inRow;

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
        Separate();
        text = PlainText.Line(text);

        // An apostrophe makes a spreadsheet take the rest as text.
        if (text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..]
            && !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _))
        {
            text = "'" + text;
        }

        writer.Write(text.AsSpan().IndexOfAny(",;\"") < 0
            ? text
            : $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"");
        return this;
    }

    /// <summary>Writes a cell only for a column that the table has.</summary>
    public CsvWriter TextIfAny(string? text) => text is null ? this : Text(text);

    /// <summary>Writes every digit. A number that is not finite leaves its cell empty.</summary>
    public CsvWriter Number(double value)
    {
        Separate();
        if (double.IsFinite(value))
        {
            writer.Write(ShortestDigits.Format(value, stackalloc char[ShortestDigits.Longest]));
        }

        return this;
    }

    public CsvWriter Ends(Interval interval) => Number(interval.Lower).Number(interval.Upper);

    public void EndRow()
    {
        writer.Write('\n');
        _inRow = false;
    }

    private void Separate()
    {
        if (_inRow)
        {
            writer.Write(',');
        }

        _inRow = true;
    }
}
