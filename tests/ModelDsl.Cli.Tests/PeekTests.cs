namespace ModelDsl.Cli.Tests;

public sealed class PeekTests
{
    [Fact]
    public void It_shows_the_columns_the_first_rows_and_what_is_passed_over()
    {
        const string Text =
            "Run \u001B[2J7\nday;load (N);tag\n2024-01-01;1,5;a\n2024-01-02;;b\n2024-01-04;4;c\nSum;5,5;\n";

        Outcome peek = Cli.Pipe(Text, "peek", "-", "--rows", "2").Succeeded();

        Assert.Equal(
            """
            standard input: text with ";" between the cells; 3 rows of 3 columns

            column  name      type    unit  values
                 1  day       time          0 to 3 days since 2024-01-01
                 2  load (N)  number  N     1.5 to 4; 1 missing
                 3  tag       text

            line  day         load (N)  tag
               3  2024-01-01       1,5  a
               4  2024-01-02            b

            line  passed over as  text
               1  text above      Run \u001B[2J7
               2  names           day;load (N);tag
               6  totals          Sum;5,5;

            """,
            peek.Out);
    }

    [Fact]
    public void It_names_a_faulty_cell_far_down_and_still_shows_the_other_columns()
    {
        Outcome peek = Cli.Pipe(Samples.Table("x,y", 900, i => i == 500 ? "500,1..2" : $"{i},1"), "peek", "-");

        Assert.Contains("1 to 900", peek.Succeeded().Out);
        Assert.Contains("line 501, column \"y\": \"1..2\" is not a number", peek.Error);
    }

    [Fact]
    public void A_file_that_is_no_table_is_refused() => Cli.Pipe("%PDF-1.7\n", "peek", "-").Refused("a PDF");
}
