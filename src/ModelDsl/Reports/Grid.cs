namespace ModelDsl.Reports;

/// <summary>A table of text. Its cells are raw: whoever prints them escapes them.</summary>
internal sealed class Grid
{
    public List<string> Headers { get; } = [];

    /// <summary>For each column, whether it holds numbers, which line up on the right.</summary>
    public List<bool> Numeric { get; } = [];

    public List<string[]> Rows { get; } = [];

    public Grid Text(string header) => Column(header, numeric: false);

    public Grid Number(string header) => Column(header, numeric: true);

    /// <summary>Adds a row. Cells that are left off the end are empty.</summary>
    public void Add(params string[] cells) => Rows.Add(cells);

    /// <summary>Writes aligned columns. One that is empty, header and all, takes no room.</summary>
    public void Write(TextWriter writer)
    {
        List<string[]> lines = [[.. Headers], .. Rows];
        var widths = new int[Headers.Count];
        foreach (string[] cells in lines)
        {
            for (int i = 0; i < cells.Length; i++)
            {
                widths[i] = Math.Max(widths[i], PlainText.Width(PlainText.Line(cells[i])));
            }
        }

        foreach (string[] cells in lines)
        {
            string line = "";
            for (int i = 0; i < cells.Length; i++)
            {
                line += widths[i] == 0 ? "" : PlainText.Pad(PlainText.Line(cells[i]), widths[i], Numeric[i]) + "  ";
            }

            writer.WriteLine(line.TrimEnd());
        }
    }

    private Grid Column(string header, bool numeric)
    {
        Headers.Add(header);
        Numeric.Add(numeric);
        return this;
    }
}
