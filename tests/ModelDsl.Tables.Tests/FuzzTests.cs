using System.Globalization;
using ModelDsl.Fuzz;
using ModelDsl.Tables.Columns;
using ModelDsl.Tables.Sources;

namespace ModelDsl.Tables.Tests;

public class FuzzTests
{
    [Fact]
    public void Mutated_files_give_sound_columns_or_a_clean_refusal()
    {
        var random = new Random(8);
        byte[] alphabet = [.. "\",;\t \r\n#.-+e:/=0159x"u8, 0, 0x1F, 0xC3, 0xFF];
        var seeds = Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "Seeds")).Order(StringComparer.Ordinal)
            .Select(File.ReadAllBytes).ToList();
        for (int i = 0; i < 4000; i++)
        {
            List<byte> bytes = [.. seeds[i % seeds.Count]];
            for (int edits = random.Next(1, 8); edits > 0; edits--)
            {
                int at = random.Next(bytes.Count + 1);
                bytes.RemoveRange(at, Math.Min(random.Next(4), bytes.Count - at));
                bytes.InsertRange(at, random.GetItems(alphabet, random.Next(3)));
            }

            var error = Record.Exception(() => TablesTarget.Run([.. bytes]));
            Assert.True(error is null, $"{Convert.ToHexString([.. bytes])}: {error}");
        }
    }

    [Fact]
    public void A_table_saved_in_any_mix_of_forms_is_read_rightly_or_asked_about()
    {
        var random = new Random(9);
        int asked = 0;
        for (int i = 0; i < 3000; i++)
        {
            var (text, columns) = RandomFile(random);
            try
            {
                using var table = Files.Open(text);
                var numeric = table.Columns.Where(column => column.Kind == ColumnKind.Number);
                var data = table.Read([.. numeric.Select(column => new ColumnRequest(column.Index))]);
                Assert.True(numeric.Count() == columns.Length, text);
                Assert.True(columns.Index().All(c => c.Item.SequenceEqual(data.Numbers(c.Index))), text);
            }
            catch (TableException error)
            {
                bool namesOption = error.Message.Contains("use --", StringComparison.OrdinalIgnoreCase);
                Assert.True(namesOption, $"{error.Message}\n{text}");
                asked++;
            }
        }

        Assert.InRange(asked, 1, 300);
    }

    private static (string Text, double[][] Columns) RandomFile(Random random)
    {
        string separator = Pick(",", ";", "\t", " ", "   ", ", ", "; ");
        bool aligned = separator.Trim(' ').Length == 0;
        bool comma = random.Next(2) == 0;
        bool grouped = random.Next(4) == 0;
        var format = new NumberFormatInfo
        {
            NumberDecimalSeparator = comma ? "," : ".",
            NumberGroupSeparator = comma ? "." : ",",
            NegativeSign = Pick("-", "-", "−"),
        };
        int rows = random.Next(4, 30);
        int[] places = [.. Enumerable.Range(0, random.Next(2, 5)).Select(_ => random.Next(5))];

        // A file whose only marks are as in 56.678 cannot be told from one with a decimal point, and is read as such.
        places[^1] = comma && grouped ? 2 : places[^1];
        var columns = Array.ConvertAll(places, digits =>
        {
            double scale = Math.Pow(10, random.Next(6));
            return Array.ConvertAll(new int[rows], _ => Math.Round((random.NextDouble() - 0.2) * scale, digits));
        });

        bool labelled = random.Next(3) == 0;
        string end = aligned ? "" : Pick("", "", separator);
        List<string> lines =
            [.. Pick<string[]>([], [], ["Run 7 of 12"], ["# a, b; c"], ["Gain: 10", "Operator: Ann", ""])];
        if (random.Next(4) > 0)
        {
            lines.Add(Line("tag", places.Select((_, c) => $"c{c}")));
            lines.AddRange(random.Next(4) == 0 ? [Line("-", places.Select(_ => Pick("mV", "s", "[Hz]")))] : []);
        }

        for (int r = 0; r < rows; r++)
        {
            var cells = columns.Select((column, c) => column[r].ToString((grouped ? "N" : "F") + places[c], format));
            lines.Add(Line(Pick("a", "b"), cells));
            lines.AddRange(random.Next(20) == 0 ? [""] : []);
        }

        return (string.Join(Pick("\n", "\r\n", "\r"), lines), columns);

        T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

        string Line(string label, IEnumerable<string> cells) => string.Join(
            separator,
            (labelled ? cells.Prepend(label) : cells)
                .Select(cell => cell.Contains(separator[0], StringComparison.Ordinal) ? $"\"{cell}\"" : cell)) + end;
    }
}
