namespace ModelDsl.Cli.Tests;

/// <summary>The two states of Puromycin in other layouts, with SciPy's figures for them.</summary>
internal static class Enzymes
{
    public const double TreatedVm = 212.683743;
    public const double UntreatedK = 0.0477081846;
    public const double SharedK = 0.0579718327;
    public const double PooledVm = 190.8064;

    private static readonly string[][] Rows = [.. File.ReadLines(Samples.Puromycin).Skip(1).Select(r => r.Split(','))];

    /// <summary>Twelve rows.</summary>
    public static string Treated { get; } = Samples.Table("conc,rate", 12, i => $"{Rows[i - 1][0]},{Rows[i - 1][1]}");

    /// <summary>Eleven rows, with the columns in the other order.</summary>
    public static string Untreated { get; } =
        Samples.Table("rate,conc", 11, i => $"{Rows[i + 11][1]},{Rows[i + 11][0]}");

    /// <summary>A column for each state. The last cell is empty.</summary>
    public static string Wide { get; } = Samples.Table(
        "conc,treated,untreated", 12, i => $"{Rows[i - 1][0]},{Rows[i - 1][1]},{(i < 12 ? Rows[i + 11][1] : "")}");
}
