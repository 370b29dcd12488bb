using ModelDsl.Cli.Data;
using ModelDsl.Pictures.Figures;
using ModelDsl.Tables.Columns;

namespace ModelDsl.Cli.Tests.Pictures;

public class AxisTests
{
    [Theory]
    [InlineData(0, 1, false, "0 0.2 0.4 0.6 0.8 1")]
    [InlineData(-12, 37, false, "-10 0 10 20 30")]
    [InlineData(1e-9, 3e-9, false, "1e-9 1.5e-9 2e-9 2.5e-9 3e-9")]
    [InlineData(1000.001, 1000.004, false, "1000.001 1000.002 1000.003 1000.004")]
    [InlineData(5, 5, false, "4.6 4.8 5 5.2 5.4")]
    [InlineData(0.02, 1.1, true, "0.02 0.05 0.1 0.2 0.5 1")]
    [InlineData(1e-3, 1e6, true, "0.01 1 100 10000 1e6")]
    public void Ticks_are_round_and_tell_each_other_apart(double from, double to, bool isLog, string labels) =>
        Assert.Equal(labels, Labels(new Ruler("", isLog).Include(from, to)));

    [Theory]
    [InlineData("2020-06-01", "days", 1500, "2021 2022 2023 2024")]
    [InlineData("2024-01-20", "days", 120, "2024-02 2024-03 2024-04 2024-05")]
    [InlineData("2024-02-28T20:00:00", "hours", 9, "20:00 22:00 2024-02-29 02:00 04:00")]
    [InlineData("23:59:30", "seconds", 60, "23:59:30 23:59:45 24:00:00 24:00:15 24:00:30")]
    public void Dates_are_marked_by_the_calendar(string origin, string unit, double length, string labels) =>
        Assert.Equal(labels, Labels(new Ruler("", time: Dates(origin, unit)).Include(0, length)));

    [Fact]
    public void Thinning_a_million_rows_keeps_the_extremes_and_each_row_that_stands_alone()
    {
        var random = new Random(7);
        double[] x = [.. Enumerable.Range(0, 1_000_000).Select(_ => random.NextDouble())];
        double[] y = [.. x.Select(value => Math.Sin(9 * value) + (random.NextDouble() / 2))];
        (x[123_456], y[123_456], x[654_321], y[654_321]) = (0.52, 0.5, 0.52, 1);
        var layer = new Layer(null, x, y);
        var panel = new Panel(new Ruler("x").Include(x), new Ruler("y").Include(y), [layer]);

        List<int> rows = Thinning.Rows(panel, layer, outliers: false, most: 5000);

        Assert.InRange(rows.Count, 1000, 5000);
        int[] extremes = [x.IndexOf(x.Min()), x.IndexOf(x.Max()), y.IndexOf(y.Min()), y.IndexOf(y.Max())];
        Assert.Superset(new HashSet<int>([123_456, 654_321, .. extremes]), rows.ToHashSet());
    }

    private static string Labels(Ruler ruler) =>
        string.Join(' ', Ticks.Of(ruler, 6).Select(t => t.Label).OfType<string>());

    private static DateScale? Dates(string origin, string unit) =>
        new DataColumn("t", null, 1, default, null, new TimeAxis(origin, unit)).Dates;
}
