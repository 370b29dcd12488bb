using System.Globalization;
using System.Text;

namespace ModelDsl.Tables.Sources;

/// <summary>A data file that cannot be read. The message names the place, the cause and the remedy.</summary>
internal sealed class TableException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>The file's own text in quotes, cut short, and with nothing that a terminal would act on.</summary>
    public static string Quote(ReadOnlySpan<char> text) => $"\"{Printable(text, 40)}\"";

    public static string Printable(ReadOnlySpan<char> text, int longest)
    {
        var printable = new StringBuilder();
        foreach (char c in text[..Math.Min(text.Length, longest)])
        {
            if (char.IsControl(c) || char.GetUnicodeCategory(c) == UnicodeCategory.Format)
            {
                printable.Append(CultureInfo.InvariantCulture, $"\\u{(int)c:X4}");
            }
            else
            {
                printable.Append(c);
            }
        }

        return text.Length > longest ? $"{printable}..." : printable.ToString();
    }
}
