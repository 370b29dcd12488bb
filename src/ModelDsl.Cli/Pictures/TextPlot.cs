using ModelDsl.Cli.Terminals;
using ModelDsl.Pictures.Figures;

namespace ModelDsl.Cli.Pictures;

/// <summary>Draws a figure in a terminal. Shapes carry all the meaning, so it reads the same without colour.</summary>
internal sealed class TextPlot(Terminal terminal)
{
    public const int NarrowestWindow = 30;

    private const string Symbols = "o+*#@%&=";
    private const char Outlier = '×';
    private const char Crowd = '·';
    private const char Unused = '.';
    private const string OutlierStyle = "1;31";
    private const string TermStyle = "2";
    private const string CurveSample = "⠤⠤";

    private static readonly string[] Styles = ["36", "33", "32", "35", "34", "96", "93", "92"];

    // The last column is left free, since some terminals wrap when it is filled.
    private readonly int _width = Math.Min(terminal.Width, 110) - 1;

    public void Write(Figure figure)
    {
        int rows = Math.Clamp(Math.Min((terminal.Height - 8) / figure.Charts.Count, _width / 4), 6, 20);
        foreach (Chart chart in figure.Charts)
        {
            Write(chart.Main, rows);
        }

        foreach (string remark in figure.Remarks)
        {
            PlainText.Wrap(remark, _width).ForEach(terminal.Out.WriteLine);
        }

        terminal.Out.WriteLine();
    }

    private static string Cut(string text, int width)
    {
        text = PlainText.Line(PlainText.Shorten(text, 200));
        for (int limit = width; PlainText.Width(text) > width && limit > 1; limit--)
        {
            text = PlainText.Shorten(text, limit);
        }

        return text;
    }

    private static string CurveStyle(Panel panel, int layer) => Styles[panel.Layers.Count == 1 ? 1 : layer];

    private static void DrawCurves(TextCanvas canvas, Panel panel)
    {
        for (int i = 0; i < panel.Layers.Count; i++)
        {
            Draw(Curves.TermStrokes(panel, panel.Layers[i]), TermStyle);
            Draw(panel.Layers[i].Curve is { } c ? Curves.Strokes(panel, c.X, c.Y) : [], CurveStyle(panel, i));
        }

        if (panel.Guide != Guide.None)
        {
            (Spot from, Spot to) = Curves.Ends(panel);
            canvas.Line(from, to, panel.Layers.Count == 1 ? Styles[1] : null);
        }

        void Draw(IEnumerable<List<Spot>> strokes, string style)
        {
            foreach (List<Spot> stroke in strokes)
            {
                for (int k = 0; k < stroke.Count; k++)
                {
                    canvas.Line(stroke[Math.Max(0, k - 1)], stroke[k], style);
                }
            }
        }
    }

    private static void DrawRows(TextCanvas canvas, Panel panel, bool isCrowded)
    {
        for (int i = 0; i < panel.Layers.Count; i++)
        {
            Layer layer = panel.Layers[i];
            for (int row = 0; row < layer.X.Length; row++)
            {
                if (panel.SpotOf(layer, row) is { IsFinite: true } spot)
                {
                    canvas.Mark(spot, SymbolOf(panel, i, isCrowded), Styles[i]);
                }
            }
        }
    }

    private static char SymbolOf(Panel panel, int layer, bool isCrowded) =>
        isCrowded && panel.Layers.Count == 1 ? Crowd : Symbols[layer];

    private void Write(Panel panel, int rows)
    {
        if (panel.X.IsEmpty || panel.Y.IsEmpty)
        {
            return;
        }

        List<Tick> levels = Ticks.Of(panel.Y, (rows + 2) / 3).FindAll(tick => tick.Label is not null);
        int margin = 0, count = 0;
        levels.ForEach(tick => margin = Math.Max(margin, tick.Label!.Length));
        panel.Layers.ForEach(layer => count += layer.X.Length);
        int columns = _width - margin - 2;
        if (panel.IsMap)
        {
            // A cell is about twice as tall as it is wide.
            columns = Math.Clamp((int)(2 * rows * panel.X.Length / panel.Y.Length), Math.Min(16, columns), columns);
        }

        // A few rows go over the curve. A crowd would bury it, and so goes under.
        var canvas = new TextCanvas(columns, rows);
        bool isCrowded = count > 2 * columns;
        for (var (unused, row) = (UnusedRows.Visible(panel), 0); row < unused.X.Length; row++)
        {
            canvas.Mark(panel.SpotOf(unused, row), Unused, TermStyle);
        }

        DrawCurves(canvas, panel);
        DrawRows(canvas, panel, isCrowded);
        if (isCrowded)
        {
            DrawCurves(canvas, panel);
        }

        foreach (Layer layer in panel.Layers)
        {
            foreach (int row in layer.Outliers)
            {
                if (panel.SpotOf(layer, row) is { IsFinite: true } spot)
                {
                    canvas.Mark(spot, Outlier, OutlierStyle);
                }
            }
        }

        terminal.Out.WriteLine(Cut(panel.Y.Title, _width));
        for (int row = 0; row < rows; row++)
        {
            string? label = levels.Find(tick => canvas.Row(tick.Position) == row)?.Label;
            string axis = (label ?? "").PadLeft(margin) + (label is null ? " │" : " ┤");
            terminal.Out.WriteLine(axis + canvas.Text(row, terminal.Colour));
        }

        WriteBottomAxis(panel.X, canvas, margin + 2, columns);
        WriteKey(panel, isCrowded, margin + 2);
    }

    private void WriteBottomAxis(Ruler ruler, TextCanvas canvas, int left, int columns)
    {
        char[] line = new string('─', columns).ToCharArray();
        string labels = "";
        foreach (Tick tick in Ticks.Of(ruler, columns / (ruler.Time is null ? 9 : 13)))
        {
            int column = canvas.Column(tick.Position);
            int start = Math.Min(left + column - ((tick.Label?.Length ?? 0) / 2), _width - (tick.Label?.Length ?? 0));
            if (tick.Label is not null && start > labels.Length)
            {
                labels = labels.PadRight(start) + tick.Label;
                line[column] = '┬';
            }
        }

        string title = Cut(ruler.Title, columns);
        terminal.Out.WriteLine("└".PadLeft(left) + new string(line));
        terminal.Out.WriteLine(labels);
        terminal.Out.WriteLine(new string(' ', left + ((columns - PlainText.Width(title)) / 2)) + title);
    }

    /// <summary>Plain rows and one curve need no key.</summary>
    private void WriteKey(Panel panel, bool isCrowded, int left)
    {
        int filled = 0;
        for (int i = 0; i < panel.Layers.Count; i++)
        {
            if (panel.Layers[i].Label is { } label)
            {
                Add($"{SymbolOf(panel, i, isCrowded)}", Styles[i], label);
            }
        }

        if (panel.Layers.Exists(layer => layer.Outliers.Count > 0))
        {
            Add($"{Outlier}", OutlierStyle, "outlier");
        }

        if (panel.Unused is not null)
        {
            Add($"{Unused}", TermStyle, "left out");
        }

        if (panel.Guide == Guide.Diagonal)
        {
            Add(CurveSample, panel.Layers.Count == 1 ? Styles[1] : "0", "observed = predicted");
        }

        terminal.Out.Write(filled > 0 ? terminal.Out.NewLine : "");

        void Add(string symbol, string style, string text)
        {
            text = Cut(text, Math.Min(30, _width - left - 3));
            int size = symbol.Length + 1 + PlainText.Width(text);
            if (filled > 0 && filled + 3 + size > _width)
            {
                terminal.Out.WriteLine();
                filled = 0;
            }

            int gap = filled == 0 ? left : 3;
            string sample = terminal.Colour ? $"\e[{style}m{symbol}\e[0m" : symbol;
            terminal.Out.Write($"{new string(' ', gap)}{sample} {text}");
            filled += gap + size;
        }
    }
}
