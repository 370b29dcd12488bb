namespace ModelDsl.Catalog;

/// <summary>An argument of a built-in loss.</summary>
/// <param name="name">Its name.</param>
/// <param name="preset">Its value if it is left out; NaN if it must be given.</param>
internal sealed class LossArgument(string name, double preset)
{
    public const string Positive = "a positive number";

    public string Name => name;

    public double Preset => preset;

    /// <summary>What a value must be, or null if it is that.</summary>
    public string? Requirement(double value) => name switch
    {
        "alpha" => value < double.PositiveInfinity ? null : "a number or -inf",
        "keep" => value is > 0 and <= 1 ? null : "above 0 and at most 1",
        _ => value is > 0 and < double.PositiveInfinity ? null : Positive,
    };
}

/// <summary>The one place where each built-in loss is declared: its name and its arguments.</summary>
internal static class LossTable
{
    public static readonly Dictionary<string, LossArgument[]> All = new()
    {
        ["l2"] = [],
        ["l1"] = [],
        ["huber"] = [new("k", 1.345)],
        ["soft_l1"] = [new("k", 1)],
        ["l1l2"] = [],
        ["fair"] = [new("k", 1.3998)],
        ["cauchy"] = [new("k", 2.3849)],
        ["geman_mcclure"] = [new("k", 3.787)],
        ["welsch"] = [new("k", 2.9846)],
        ["tukey"] = [new("k", 4.685)],
        ["arctan"] = [new("k", 1)],
        ["barron"] = [new("alpha", double.NaN), new("k", 1)],
        ["trimmed"] = [new("keep", 0.7)],
        ["mm"] = [],
    };
}
