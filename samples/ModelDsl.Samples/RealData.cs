using System.Globalization;

namespace ModelDsl.Samples;

/// <summary>Fits to published tables. The README in the data folder credits them.</summary>
internal static class RealData
{
    public static void Puromycin()
    {
        string[][] treated = [.. Read("puromycin.csv").Where(row => row[2] == "treated")];

        var fit =
            Enzyme.Fit(Column(treated, 0), Column(treated, 1), new FitOptions { Interval = IntervalMethod.Profile });

        foreach (Estimate estimate in fit.Estimates.Concat(fit.Derived))
        {
            Console.WriteLine($"{estimate,-34} 95%: {estimate.Interval.Lower:G4} to {estimate.Interval.Upper:G4}");
        }

        Estimate needed = fit.Predictor.Invert(150, from: 0, to: 1.1)[0];
        Console.WriteLine(
            $"A rate of 150 means {needed.Value:F3} ppm ({needed.Interval.Lower:F3} to {needed.Interval.Upper:F3}).");
        Gallery.Draw(
            fit, [Column(treated, 0), Column(treated, 1)], new() { Titles = { ["conc"] = "substrate (ppm)" } });
    }

    public static void Nottingham()
    {
        string[][] rows = Read("nottingham.csv");

        var fit = Wave.Fit(Column(rows, 0), Column(rows, 1));

        Console.WriteLine(fit);
        Console.WriteLine($"The period is {2 * Math.PI / fit.Parameters.B:F3} months.");
        Gallery.Draw(fit, [Column(rows, 0), Column(rows, 1)]);
    }

    public static void LynxAndHare()
    {
        string[][] rows = Read("lynx.csv");

        var fit = Pelts.Fit(year: Column(rows, 0), hare: Column(rows, 1), lynx: Column(rows, 2));

        Console.WriteLine(fit);
        Console.WriteLine($"Small cycles would take {fit["period"].Value:F1} years.");
        Gallery.Draw(fit, [Column(rows, 0), Column(rows, 1), Column(rows, 2)]);
    }

    private static string[][] Read(string file) =>
        [.. File.ReadLines(Path.Combine(AppContext.BaseDirectory, "data", file)).Skip(1).Select(line =>
            line.Split(','))];

    private static double[] Column(string[][] rows, int index) =>
        Array.ConvertAll(rows, row => double.Parse(row[index], CultureInfo.InvariantCulture));
}
