using System.IO.Compression;
using ModelDsl.Tables;
using ModelDsl.Tables.Cells;
using ModelDsl.Tables.Columns;
using ModelDsl.Tables.Sources;

namespace ModelDsl.Fuzz;

/// <summary>Any bytes must give either sound columns or a <see cref="TableException"/> that is safe to print.</summary>
internal static class TablesTarget
{
    public static void Run(byte[] input)
    {
        byte[] file = Packed(input);
        foreach (string? number in (string?[])[null, "2"])
        {
            Attempt(() =>
            {
                using var table = TableFile.Open(new MemoryStream(file), "input", new() { Table = number });
                Require(table.Preview(3).Rows.All(row => row.Cells.Count == table.Columns.Count), "Rows are whole.");
                foreach (var column in table.Columns.Take(number is null ? 4 : 1))
                {
                    Attempt(() => ReadBothWays(table, column.Index));
                }
            });
        }
    }

    /// <summary>Changes to an archive seldom leave it whole, so a sheet's XML is fuzzed bare and packed here.</summary>
    private static byte[] Packed(byte[] input)
    {
        (string Path, byte[] Bytes)[] parts = input.AsSpan().StartsWith("<doc"u8) ? [("content.xml", input)] :
        [
            ("sheet.xml", input),
            ("workbook.xml", [.. "<w><sheet name='A' id='a'/></w>"u8]),
            ("_rels/workbook.xml.rels", [.. "<r><r Id='a' Target='sheet.xml'/></r>"u8]),
            ("sharedStrings.xml", [.. "<s><si><t>x</t></si></s>"u8]),
            ("styles.xml", [.. "<s><cellXfs><xf/><xf numFmtId='22'/><xf numFmtId='21'/></cellXfs></s>"u8]),
        ];
        if (!input.AsSpan().StartsWith("<doc"u8) && !input.AsSpan().StartsWith("<work"u8))
        {
            return input;
        }

        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var part in parts)
            {
                using var entry = zip.CreateEntry(part.Path, CompressionLevel.NoCompression).Open();
                entry.Write(part.Bytes);
            }
        }

        return bytes.ToArray();
    }

    private static void ReadBothWays(Table table, int column)
    {
        var labels = table.Read([new ColumnRequest(column, ColumnUse.Label)]);
        Require(labels.Labels(0).Ids.All(id => id < labels.Labels(0).Names.Count), "Every label has a name.");

        var data = table.Read([new ColumnRequest(column)]);
        Require(data.Count + data.SkippedCount == labels.Count + labels.SkippedCount, "Both readings see all rows.");
        Require(data.Numbers(0).Count == data.Count && data.Numbers(0).All(double.IsFinite), "Values are finite.");
        Require(!data.Notes.Any(note => note.Any(char.IsControl)), "Notes hold no control characters.");
        for (int i = 1; i < data.Count; i++)
        {
            Require(data.RowNumber(i) > data.RowNumber(i - 1), "Row numbers rise.");
            Require(data.LineNumber(i) > data.LineNumber(i - 1), "Line numbers rise.");
            Require(data.LineNumber(i) >= data.RowNumber(i), "A row takes at least a line.");
        }

        var choice = new RowChoice(data.Count == 0 ? 0 : data.LineNumber(data.Count - 1));
        for (int i = 0; i < data.Count; i++)
        {
            choice[data.LineNumber(i)] = i % 2 == 0 ? Verdict.Kept : Verdict.LeftOut;
        }

        var chosen = table.Read([new ColumnRequest(column, ColumnUse.Label) { MayLack = true }], choice, default);
        Require(chosen.Count == (data.Count + 1) / 2 && chosen.LeftOutCount == data.Count / 2, "A choice is kept to.");
        if (data.Time(0) is { } axis)
        {
            var again = table.Read([new ColumnRequest(column, Time: axis)]);
            Require(again.Numbers(0).SequenceEqual(data.Numbers(0)), "A saved time axis gives the same numbers.");
        }
    }

    private static void Attempt(Action read)
    {
        try
        {
            read();
        }
        catch (TableException error)
        {
            Require(error.Message.StartsWith("input", StringComparison.Ordinal), "A message names its file.");
            Require(!error.Message.Any(char.IsControl), "Messages hold no control characters.");
        }
    }

    private static void Require(bool holds, string rule)
    {
        if (!holds)
        {
            throw new InvalidOperationException($"Broken: {rule}");
        }
    }
}
