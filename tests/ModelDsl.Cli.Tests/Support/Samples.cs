namespace ModelDsl.Cli.Tests;

/// <summary>Data for the tests. The figures expected for Puromycin are from SciPy's least_squares.</summary>
internal static class Samples
{
    public const string Enzyme = "rate = Vm*conc/(K+conc)";

    /// <summary>A line whose least-squares fit is exactly 2x + 1, with an RSS of 0.1.</summary>
    public const string Line = "x,y\n1,3.1\n2,4.8\n3,7.0\n4,9.2\n5,10.9\n";

    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static string Puromycin { get; } = Path.Join(Root, "samples", "data", "puromycin.csv");

    public static string Nottingham { get; } = Path.Join(Root, "samples", "data", "nottingham.csv");

    /// <summary>The text of the twelve treated rows.</summary>
    public static string Treated { get; } = string.Join('\n', File.ReadLines(Puromycin).Take(13)) + "\n";

    /// <summary>A table with a row for each of 1 to <paramref name="rows"/>.</summary>
    public static string Table(string header, int rows, Func<int, string> row) =>
        string.Join('\n', Enumerable.Range(1, rows).Select(row).Prepend(header)) + "\n";

    /// <summary>Repeatable noise between -1 and 1.</summary>
    public static double Noise(int row) => (Math.Abs(Math.Sin(row * 12.9898) * 43758.5453) % 1 * 2) - 1;

    private static string FindRoot(string folder) =>
        File.Exists(Path.Join(folder, "ModelDsl.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder)!);
}
