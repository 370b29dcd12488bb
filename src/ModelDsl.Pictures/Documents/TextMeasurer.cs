using OxyPlot;

namespace ModelDsl.Pictures.Documents;

/// <summary>Measures text without a font: Helvetica's widths for ASCII, and a generous guess for the rest.</summary>
internal static class TextMeasurer
{
    /// <summary>OxyPlot's PDF writer carries the widths of the standard fonts.</summary>
    public static IRenderContext Helvetica() => new PdfRenderContext(1, 1, OxyColors.White);

    public static double Width(string text, double size)
    {
        string ascii = string.Concat(text.Where(char.IsAscii));
        int otherCells = PlainText.Width(text) - ascii.Length;
        return Helvetica().MeasureText(ascii, "Helvetica", size).Width + (0.62 * size * otherCells);
    }
}
