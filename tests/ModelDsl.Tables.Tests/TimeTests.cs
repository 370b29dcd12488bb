using ModelDsl.Tables.Columns;
using ModelDsl.Tables.Sources;

namespace ModelDsl.Tables.Tests;

public class TimeTests
{
    [Theory]
    [InlineData("0 days 00:00:01", "1 days 02:00:01.500000", 93_600.5)]
    [InlineData("-1 days +23:59:59", "0 days 00:00:01", 2)]
    [InlineData("23:00:00", "\"1 day, 1:00:00\"", 7200)]
    [InlineData("23:00:00", "1.01:00:00", 7200)]
    [InlineData("23:00:00", "125:00:00", 367_200)]
    [InlineData("0 days", "2 days", 172_800)]
    [InlineData("2024-01-31T12:00:00.000000001", "2024-01-31T12:00:00.000000041", 4e-8)]
    public void Elapsed_times_and_nanoseconds_are_counted(string first, string second, double seconds) =>
        Assert.Equal([0, seconds], Files.Read($"t,y\n{first},1\n{second},2\n", "t").Numbers(0).ToArray());

    [Theory]
    [InlineData("2024-03-01", "2024-02-28", "days since 2024-02-28", 2)]
    [InlineData("2024-03", "2024-02", "days since 2024-02-01", 29)]
    [InlineData("2024/3/1", "2024/2/28", "days since 2024-02-28", 2)]
    [InlineData("2024-01-01T10:01:30.25", "2024-01-01 10:00", "seconds since 2024-01-01T10:00:00", 90.25)]
    [InlineData("2024-03-31T03:00:00+02:00", "2024-03-31T00:59Z", "seconds since 2024-03-31T00:59:00Z", 60)]
    [InlineData("01.03.2024", "28.02.2024", "days since 2024-02-28", 2)]
    [InlineData("3/1/2024 12:00 AM", "2/29/2024 11:00:00 PM", "seconds since 2024-02-29T23:00:00", 3600)]
    [InlineData("1-Mar-2024", "February 28, 2024", "days since 2024-02-28", 2)]
    [InlineData("09:00:01,5", "8:59:00", "seconds since 08:59:00", 61.5)]
    [InlineData("2024-01-01T00:00:00.0000001", "2024-01-01", "seconds since 2024-01-01", 1e-7)]
    public void Times_count_from_the_earliest(string later, string earlier, string axis, double difference)
    {
        var data = Files.Read($"t;y\n{later};1\n{earlier};2\n", "t");
        Assert.Equal([difference, 0], data.Numbers(0).ToArray());
        Assert.Equal(axis, data.Time(0)?.ToString());
    }

    [Fact]
    public void Day_and_month_that_could_be_swapped_are_asked_about()
    {
        const string Text = "t,y\n01/01/2024,1\n01/02/2024,2\n";
        Assert.Equal(
            "data line 3, column \"t\": \"01/02/2024\" could be 1 February 2024 or 2 January 2024. "
            + "Use --dates dmy for the first, or --dates mdy for the second.",
            Files.Refusal(Text));
        Assert.Equal([0, 31], Files.Read(Text, "t", new() { Dates = "dmy" }).Numbers(0).ToArray());
        Assert.Equal([0, 1], Files.Read(Text, "t", new() { Dates = "mdy" }).Numbers(0).ToArray());
    }

    [Fact]
    public void A_year_of_two_digits_is_asked_about()
    {
        const string Text = "t,y\n31/12/99,1\n13/01/00,2\n";
        Assert.Contains("--dates dmy", Files.Refusal(Text));
        Assert.Equal([0, 13], Files.Read(Text, "t", new() { Dates = "dmy" }).Numbers(0).ToArray());
    }

    [Theory]
    [InlineData("13/01/2024", "01/13/2024", "has the month first, but \"13/01/2024\" on line 2 has the day first")]
    [InlineData("2024-01-01T10:00Z", "2024-01-01T11:00", "is among dates without a time zone, but")]
    [InlineData("2024-02-28", "2024-02-30", "is not a date or time")]
    [InlineData("2024-02-28", "2024-02-29 10:00 CET", "is not a date or time")]
    public void A_column_must_keep_to_one_form(string first, string second, string problem) =>
        Assert.Contains(
            $"line 3, column \"t\": \"{second}\" {problem}", Files.Refusal($"t,y\n{first},1\n{second},2\n"));

    [Fact]
    public void New_dates_go_on_the_axis_of_the_fit()
    {
        var axis = Files.Read("t,y\n2024-01-01T06:00,1\n2024-01-02,2\n", "t", new() { TimeUnit = "h" }).Time(0)!;
        using var table = Files.Open("t\n2024-01-03\n2024-01-01\n");
        var data = table.Read([new ColumnRequest(0, Time: new TimeAxis(axis.Origin, axis.Unit))]);
        Assert.Equal([42, -6], data.Numbers(0).ToArray());
        Assert.Equal("2024-01-01T07:30:00", axis.Format(1.5));
        Assert.Equal("1E+300", axis.Format(1e300));
    }

    [Fact]
    public void Dates_without_a_zone_do_not_go_on_an_axis_with_one()
    {
        using var table = Files.Open("t\n2024-01-03\n");
        ColumnRequest request = new(0, Time: new TimeAxis("2024-01-01T00:00:00Z", "days"));
        var error = Assert.Throws<TableException>(() => table.Read([request]));
        Assert.Contains("needs dates with a time zone", error.Message);
    }

    [Fact]
    public void Two_columns_of_dates_share_their_origin()
    {
        using var table = Files.Open("from,to\n2024-01-01,2024-01-05\n2024-01-02,2024-01-09\n");
        Assert.Equal([4, 8], table.Read("from", "to").Numbers(1).ToArray());
    }

    [Fact]
    public void A_clock_that_passes_midnight_is_noted() =>
        Assert.Contains("midnight", Assert.Single(Files.Read("t,y\n23:59:00,1\n00:01:00,2\n", "t").Notes));

    [Fact]
    public void Aligned_columns_may_hold_a_date_and_a_time()
    {
        var data = Files.Read("when                 y\n2024-01-01 10:00:00  1\n2024-01-01 10:00:05  2\n", "when");
        Assert.Equal([0, 5], data.Numbers(0).ToArray());
    }
}
