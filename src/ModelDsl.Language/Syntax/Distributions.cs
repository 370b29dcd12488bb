namespace ModelDsl.Language.Syntax;

/// <summary>What can stand after '~'.</summary>
internal static class Distributions
{
    public static Dictionary<string, string[]> Arguments { get; } =
        new() { ["poisson"] = ["mean"], ["binomial"] = ["trials", "chance"], ["normal"] = ["mean", "sigma"] };

    public static bool Has(string name) => Arguments.ContainsKey(name);
}
