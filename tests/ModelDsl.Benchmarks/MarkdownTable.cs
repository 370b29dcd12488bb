namespace ModelDsl.Benchmarks;

/// <summary>Prints rows as they are measured, in a form that can be pasted into the docs.</summary>
internal sealed class MarkdownTable
{
    private readonly int[] _widths;

    /// <summary>Spaces after a heading widen its column.</summary>
    public MarkdownTable(params string[] headings)
    {
        _widths = [.. headings.Select(heading => Math.Max(heading.Length, 8))];
        Console.WriteLine();
        Row(headings);
        Row([.. _widths.Select(width => new string('-', width))]);
    }

    /// <summary>Doubles are shown to three digits, or whole from 100 on.</summary>
    public void Row(params object[] cells) =>
        Console.WriteLine($"| {string.Join(" | ", cells.Select((cell, i) => Text(cell).PadRight(_widths[i])))} |");

    private static string Text(object cell) => cell switch
    {
        double number => Math.Abs(number) >= 100 ? $"{number:N0}" : $"{number:G3}",
        int whole => $"{whole:N0}",
        _ => $"{cell}",
    };
}
