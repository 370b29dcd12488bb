using System.Text;
using ModelDsl.Tables.Columns;

namespace ModelDsl.Tables.Tests;

/// <summary>Where the data end, in files that the first sample holds whole and in longer ones.</summary>
public class EndingTests
{
    private const string TwoTables = "x,y\n1,3\n2,5\n3,7\n\nSecond run\nu,v,w\n1,4,0\n2,7,0\nEND\n";

    public static TheoryData<string, int> Trailers { get; } = Cross(
        "END\n", ">>>>>End of Data<<<<<", "\nMeasured by Ann on 3 May\n", "\n[Summary]\nPoints: 3\nGain: 2\n",
        "Total,15,35\n", "\nSum,15,35\nMean,3,7\n", "Mittelwert,3,7\n");

    [Theory]
    [MemberData(nameof(Trailers))]
    public void What_follows_the_data_is_passed_over_with_a_note(string trailer, int rows)
    {
        var data = Files.Read(Table(rows) + trailer, "y");
        Assert.Equal(Enumerable.Range(1, rows).Select(i => (2.0 * i) + 1), data.Numbers(0));
        Assert.StartsWith(
            $"data line {rows + (trailer[0] == '\n' ? 3 : 2)} is passed over as", Assert.Single(data.Notes));
    }

    [Fact]
    public void The_end_of_a_long_UTF16_file_is_found()
    {
        using var table = Files.Open(Encoding.Unicode.GetBytes("\uFEFF" + Table(9000) + "Total,1,1\n"));
        Assert.Equal(9000, table.Read("y").Count);
    }

    [Fact]
    public void The_end_is_found_before_a_disks_padding() =>
        Assert.Equal(9000, Files.Read(Table(9000) + "Total,1,1\n" + new string('\0', 100_000), "y").Count);

    [Theory]
    [InlineData("sd,1,3\nmean,2,5\nsd,3,7\nmean,4,9\n")]
    [InlineData("n,1,3\nsd,2,5\nmin,3,7\nmean,4,9\n")]
    [InlineData("Ann,1,3\nBob,2,5\nEve,3,7\nMax,4,9\n")]
    [InlineData("albumin,1,3\nurea,2,5\nsalt,3,7\nTotal protein,4,9\n")]
    public void Labels_that_only_sound_like_totals_are_data(string rows) =>
        Assert.Equal([3, 5, 7, 9], Files.Read("tag,x,y\n" + rows, "y").Numbers(0).ToArray());

    [Fact]
    public void Sums_without_a_label_are_known_by_their_values() =>
        Assert.Equal(5, Files.Read(Table(5) + ",15,35\n", "y").Count);

    [Fact]
    public void Totals_among_the_data_are_an_error() => Assert.StartsWith(
        "data line 7: the row holds the totals of those above", Files.Refusal(Table(5) + "Total,15,35\nt1,6,13\n"));

    [Theory]
    [InlineData("x,y\n1,3\n2,5\nPaused\n3,7\n4,9\n", "data line 4")]
    [InlineData("x,y\n1,3\n2,5\n3,7\noops,9\n", "data line 5")]
    public void Text_among_the_rows_stays_an_error(string text, string place) =>
        Assert.StartsWith(place, Files.Refusal(text));

    [Fact]
    public void An_option_picks_one_of_several_tables()
    {
        Assert.Contains("--table", Files.Refusal(TwoTables));
        Assert.Equal([3, 5, 7], Files.Read(TwoTables, "y", new() { Table = "1" }).Numbers(0).ToArray());
        var second = Files.Read(TwoTables, "v", new() { Table = "2" });
        Assert.Equal([4, 7], second.Numbers(0).ToArray());
        Assert.Equal(8, second.LineNumber(0));
        Assert.StartsWith("data has 2 tables", Files.Refusal(TwoTables, new() { Table = "3" }));
    }

    [Fact]
    public void A_long_table_is_picked_whole()
    {
        string text = $"{Table(30_000)}\n{Table(40_000)}Total,1,1\n\n{Table(3)}";
        Assert.Equal(
            [30_000, 40_000, 3],
            Enumerable.Range(1, 3).Select(n => Files.Read(text, "y", new() { Table = $"{n}" }).Count));
    }

    [Fact]
    public void A_preview_has_the_first_rows_and_the_role_of_every_other_line()
    {
        using var table = Files.Open("Run 7\nx,y\n[s],[V]\n1,3\n# pause\n2,5\n3,7\nEND\n");
        var preview = table.Preview(2);
        Assert.Equal(["4: 1 3", "6: 2 5"], preview.Rows.Select(row => $"{row.Line}: {string.Join(' ', row.Cells)}"));
        Assert.Equal(
            ["1 Preamble", "2 Names", "3 Units", "5 Comment", "8 Trailer"],
            preview.PassedOver.Select(line => $"{line.Line} {line.Role}"));
    }

    private static string Table(int rows) =>
        "tag,x,y\n" + string.Concat(Enumerable.Range(1, rows).Select(i => $"s{i},{i},{(2 * i) + 1}\n"));

    private static TheoryData<string, int> Cross(params string[] trailers)
    {
        TheoryData<string, int> cases = [];
        foreach (int rows in (int[])[5, 150, 40_000])
        {
            Array.ForEach(trailers, trailer => cases.Add(trailer, rows));
        }

        return cases;
    }
}
