using System.Text;
using ModelDsl.Tables.Columns;
using ModelDsl.Tables.Sources;

namespace ModelDsl.Tables.Tests;

public class RowTests
{
    [Fact]
    public void Rows_with_a_missing_value_are_skipped_and_keep_their_numbers()
    {
        using var table = Files.Open("Title\nx,y,z\n1,1,\n#N/A,2,0\n\n3,NA,0\n# c\n4,4,NA\n5,,0\n6,nan,0\n7\n8,8,0\n");
        var data = table.Read("x", "y");
        Assert.Equal([1, 4, 8], data.Numbers(1).ToArray());
        Assert.Equal([1, 4, 8], Enumerable.Range(0, 3).Select(data.RowNumber));
        Assert.Equal([3, 8, 12], Enumerable.Range(0, 3).Select(data.LineNumber));
        Assert.Equal([2, 3, 5, 6, 7], data.SkippedRows);
        Assert.Equal(5, data.SkippedCount);
    }

    [Theory]
    [InlineData("x,y\n1.2.3,1\n2,2\n3,3\n", "data line 2, column \"x\": \"1.2.3\" is not a number")]
    [InlineData("x,y\noops,1\n2,2\n3,3\n", "data line 2, column \"x\": \"oops\" is not a number")]
    [InlineData("1O,1\n2,2\n3,3\n", "data line 1, column 1: \"1O\" is not a number")]
    [InlineData("x,y\n1,1\n2,2\nTotal,3\n4,4\n", "data line 4, column \"x\": \"Total\" is not a number")]
    [InlineData("x,y\n1,1\n#DIV/0!,2\n3,3\n", "data line 3, column \"x\": \"#DIV/0!\" is not a number")]
    [InlineData("x,y\n1,1\nNA,b\n3,3\n", "data line 3, column \"y\": \"b\" is not a number")]
    [InlineData("x,y\n1,1\nx,y\n3,3\n4,4\n", "data line 3, column \"x\": \"x\" is not a number: the header comes")]
    [InlineData("x,y\n1,1\n2,-Inf\n", "data line 3, column \"y\": \"-Inf\" is infinite")]
    [InlineData("x,y\n1,1\n2,1e999\n", "data line 3, column \"y\": \"1e999\" is infinite")]
    [InlineData("x,y\n1,1\n2,2,5\n3,3\n", "data line 3: the row has 3 cells, but line 1 names 2.")]
    [InlineData("x,y\n1,5,2,5\n2,5,3,5\n", "data line 2: the row has 4 cells, but line 1 names 2.")]
    [InlineData("x y z\n1 1 1\n2   2\n3 3 3\n", "data line 3: the row has 2 cells, but line 1 names 3. Write NA")]
    [InlineData("x,y,r\n1,1,\"open\n2,2,b\n3,3,c\n", "data line 2: a quote opens here")]
    [InlineData("x,y,r\n1,1,a\n2,2,\"\n3,3,\"\n4,4,b\n", "data line 3: a quoted cell runs on over lines")]
    [InlineData("x,y,r\n1,1,\"a\r\nb\"\n2,?,c\n3,3,d\n", "data line 4, column \"y\"")]
    [InlineData("x,y\n1,1\n2,\u001b[2J\n3,3\n", "data line 3, column \"y\": \"\\u001B[2J\" is not a number")]
    [InlineData("x,y\n1,2\n2,3\n\nu,v,w\n1,2,3\n4,5,6\n", "data line 2: one table starts here, and another at line 5.")]
    [InlineData("x,y\n", "data has no rows of data.")]
    [InlineData("", "data has no rows of data.")]
    [InlineData("[[1, 2], [3, 4]]", "data is JSON, but not one list of records")]
    [InlineData("\u0089PNG\r\n\u001a\n\0\0\0\rIHDR\0\0\u0001", "data is a binary file, not a table.")]
    public void A_fault_is_reported_with_its_place_and_cause(string text, string message) =>
        Assert.StartsWith(message, Files.Refusal(text));

    [Theory]
    [InlineData("0")]
    [InlineData("-0.1")]
    public void A_sigma_must_be_positive(string sigma)
    {
        using var table = Files.Open($"x,s\n1,0.1\n2,{sigma}\n");
        var error = Assert.Throws<TableException>(() => table.Read([new ColumnRequest(1, ColumnUse.Positive)]));
        Assert.StartsWith($"data line 3, column \"s\": \"{sigma}\" is not positive", error.Message);
    }

    [Fact]
    public void A_label_that_is_taken_for_a_comment_is_noted() =>
        Assert.StartsWith("data line 2 is taken as a comment", Files.Read("g,y\n#a,1\nb,2\nc,3\n", "y").Notes[0]);

    [Fact]
    public void A_column_of_text_is_said_to_be_one() => Assert.StartsWith(
        "data line 2, column \"g\": \"a\" is not a number, and nor is most of the column.",
        Assert.Throws<TableException>(() => Files.Read("x,g\n1,a\n2,b\n", "g")).Message);

    [Fact]
    public void Labels_are_numbered_in_order_of_their_first_kept_row()
    {
        using var table = Files.Open("g,y\nlost,NA\n\"b \"\"2\"\"\",1\n Na ,2\nNA,3\n007,4\nNa,5\n3\",6\n");
        var labels = table.Read([new ColumnRequest(0, ColumnUse.Label), new ColumnRequest(1)]).Labels(0);
        Assert.Equal(["b \"2\"", "Na", "007", "3\""], labels.Names);
        Assert.Equal([0, 1, 2, 1, 3], labels.Ids);
    }

    [Theory]
    [InlineData(",", "\n")]
    [InlineData(";", "\r\n")]
    [InlineData("  ", "\r")]
    public void A_file_of_many_chunks_keeps_its_order_and_its_row_numbers(string separator, string lineEnd)
    {
        var text = new StringBuilder($"x{separator}g{separator}y{lineEnd}");
        List<(int Row, int Line)> kept = [];
        for (int row = 1, line = 2; row <= 120_000; row++, line++)
        {
            bool missing = row % 1001 == 0;
            string label = row % 7 == 0 ? $"\"é{lineEnd}b\"" : $"g{row % 3}";
            text.Append(string.Join(separator, $"{row}.5", label, missing ? "NA" : $"{-row}")).Append(lineEnd);
            kept.AddRange(missing ? [] : [(row, line)]);
            line += (row % 7 == 0 ? 1 : 0) + (row % 5003 == 0 ? 1 : 0);
            text.Append(row % 5003 == 0 ? $"# 5\" wide{lineEnd}" : "");
        }

        using var table = Files.Open(text.ToString());
        var data = table.Read([new(0), new(2), new(1, ColumnUse.Label)]);
        Assert.Equal(kept.Select(k => k.Row + 0.5), data.Numbers(0).ToArray());
        Assert.Equal(kept.Select(k => (double)-k.Row), data.Numbers(1).ToArray());
        Assert.Equal(kept, Enumerable.Range(0, data.Count).Select(i => (data.RowNumber(i), data.LineNumber(i))));
        Assert.Equal(["g1", "g2", "g0", $"é{lineEnd}b"], data.Labels(2).Names);
        Assert.Equal(119, data.SkippedCount);
        Assert.Equal(kept.Select(k => k.Row + 0.5), table.Read("y", "x").Numbers(1).ToArray());
    }

    [Fact]
    public void The_first_of_many_faults_in_a_large_file_is_the_one_reported()
    {
        var rows = Enumerable.Range(2, 200_000).Select(line => line >= 90_000 ? "1.5,bad\n" : "1.5,2.5\n");
        Assert.StartsWith("data line 90000,", Files.Refusal("x,y\n" + string.Concat(rows)));
    }

    [Fact]
    public void Reading_can_be_cancelled()
    {
        using var table = Files.Open("x,y\n1,2\n");
        Assert.Throws<OperationCanceledException>(() => table.Read([new(0)], new CancellationToken(canceled: true)));
    }
}
