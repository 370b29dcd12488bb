using ModelDsl.Tables.Cells;
using ModelDsl.Tables.Columns;
using ModelDsl.Tables.Layouts;

namespace ModelDsl.Tables.Text;

/// <summary>Some lines of a text file, from which its dialect and layout are found.</summary>
internal sealed class TextSample
{
    private readonly List<Line> lines = [];

    /// <param name="bytes">Whole lines.</param>
    /// <param name="isWhole">Whether the table ends with them.</param>
    /// <param name="mostLines">How many are kept that are not blank.</param>
    public TextSample(Table table, ReadOnlySpan<byte> bytes, bool isWhole, int firstLine, int mostLines)
    {
        (IsWholeFile, NextLine) = (isWhole, firstLine);
        char[] chars = GC.AllocateUninitializedArray<char>(bytes.Length);
        ReadOnlySpan<char> text = chars.AsSpan(0, TextEncoding.Decode(bytes, chars, out bool usedCodePage));
        UsedCodePage = usedCodePage;
        for (int number = firstLine; !text.IsEmpty;)
        {
            if (lines.Count == mostLines)
            {
                IsWholeFile = false;
                return;
            }

            int end = EndOfRow(text, out int innerLines);
            if (end > table.Settings.Limits.LineBytes)
            {
                throw ChunkReader.TooLong(table, number);
            }

            Add(number, text[..end].TrimStart('\uFEFF'));
            text = text[Math.Min(text.Length, end + (text[end..] is ['\r', '\n', ..] ? 2 : 1))..];
            number += 1 + innerLines;
            NextLine = number;
        }
    }

    public bool IsWholeFile { get; }

    public bool UsedCodePage { get; }

    public int Count => lines.Count;

    /// <summary>The number of the line after the sample.</summary>
    public int NextLine { get; }

    /// <summary>The separator that a <c>sep=</c> line names, or zero.</summary>
    public char DeclaredSeparator { get; private set; }

    public bool Contains(string separator)
    {
        foreach (var line in lines)
        {
            if (line.Text.Contains(separator, StringComparison.Ordinal))
            {
                return true;
            }
        }

        return false;
    }

    /// <param name="hashLabels">Whether a row may start with a label such as #12.</param>
    /// <param name="last">How many of the last lines are wanted.</param>
    public List<SampleRow> Split(Table table, Dialect dialect, bool hashLabels, int last = int.MaxValue)
    {
        List<SampleRow> rows = [];
        foreach (var line in last < lines.Count ? lines[^last..] : lines)
        {
            bool isComment = TextTable.IsComment(line.Text, hashLabels);
            string text = isComment ? WithoutCommentMark(line.Text, dialect) : line.Text;
            string[] cells = dialect.Split(text, table.Settings.Limits.Columns + 1);
            if (!isComment && !dialect.IsAligned)
            {
                table.Settings.Limits.CheckColumns(table.Name, cells.Length);
            }

            var row = new SampleRow(line.Number, cells, isComment, line.Text);
            if (row.Filled > 0)
            {
                rows.Add(row);
            }
        }

        for (int i = rows.Count - 1, width = int.MaxValue; dialect is { IsAligned: true, Gap: 1 } && i >= 0; i--)
        {
            width = rows[i].Values > 0 && !rows[i].IsComment ? rows[i].Width : width;
            if (rows[i].Values == 0 && rows[i].Width > width)
            {
                rows[i] = new(rows[i].Line, JoinUnitsToNames(rows[i].Cells), rows[i].IsComment, rows[i].Text);
            }
        }

        return rows;
    }

    /// <summary>In "#,x,y" and "% yield,x" the mark is part of the first name.</summary>
    private static string WithoutCommentMark(string line, Dialect dialect)
    {
        string text = line.TrimStart().TrimStart('#', '%', '/');
        return !dialect.IsAligned && dialect.Separator != '\t' && text.StartsWith(dialect.Separator)
            ? line
            : text.TrimStart();
    }

    /// <summary>"time (s) volts (V)" is two names.</summary>
    private static string[] JoinUnitsToNames(string[] cells)
    {
        List<string> names = [];
        foreach (string cell in cells)
        {
            if (cell is ['(' or '[', ..] && names.Count > 0 && names[^1] is not [.., ')' or ']'])
            {
                names[^1] += " " + cell;
            }
            else
            {
                names.Add(cell);
            }
        }

        return names.ToArray();
    }

    /// <summary>A row goes on past a line end inside a quoted cell that closes properly soon after.</summary>
    private static int EndOfRow(ReadOnlySpan<char> text, out int innerLines)
    {
        const int LongestQuoted = 4096;
        innerLines = 0;
        bool isComment = SampleRow.StartsComment(text);
        for (int i = 0; text[i..].IndexOfAny('"', '\n', '\r') is >= 0 and var next;)
        {
            i += next;
            if (text[i] != '"')
            {
                return i;
            }

            int end = !isComment && (i == 0 || IsBoundary(text[i - 1]))
                ? Dialect.SkipQuoted(text[..Math.Min(text.Length, i + LongestQuoted)], i)
                : -1;
            if (end < 0 || (end < text.Length && !IsBoundary(text[end])))
            {
                i++;
                continue;
            }

            innerLines += Dialect.CountLineEnds(text[i..end]);
            i = end;
        }

        return text.Length;

        static bool IsBoundary(char c) => c is ',' or ';' or '\t' or '|' or ' ' or '\n' or '\r';
    }

    private void Add(int number, ReadOnlySpan<char> line)
    {
        if (lines.Count == 0 && line.Trim('"') is [_, _, _, '=', var separator, ..] declaration
            && declaration.StartsWith("sep", StringComparison.OrdinalIgnoreCase) && Settings.IsSeparator(separator))
        {
            DeclaredSeparator = separator;
        }
        else if (!line.Trim('\0').IsWhiteSpace())
        {
            lines.Add(new Line(number, line.ToString()));
        }
    }

    private sealed record Line(int Number, string Text);
}
