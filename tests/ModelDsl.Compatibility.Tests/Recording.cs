using System.Text.Json;
using System.Text.Json.Nodes;

namespace ModelDsl.Compatibility.Tests;

/// <summary>JSON that the release wrote. Later output may add keys and warnings, and must keep the rest.</summary>
/// <param name="json">The released output.</param>
/// <param name="tolerance">How far a number may be from the released one, relative to that.</param>
/// <param name="free">Keys, or ends of paths such as <c>a.value</c>, that must keep only their type.</param>
internal sealed class Recording(string json, double tolerance, params string[] free)
{
    /// <summary>For an optimum, which other vector widths and other steps reach with other rounding.</summary>
    public const double Fitted = 1e-6;

    /// <summary>For what follows from given numbers, with no fit.</summary>
    public const double Computed = 1e-9;

    private readonly string[] _free = [.. free, "message", "iterations"];

    public static string PathOf(string name) => Path.Join(AppContext.BaseDirectory, "Release-0.1.0", name);

    public static Recording Read(string name, double tolerance) => new(File.ReadAllText(PathOf(name)), tolerance);

    public void AssertKeptBy(string actual)
    {
        string[] breaks = Breaks(actual);
        Assert.True(breaks.Length == 0, string.Join('\n', breaks));
    }

    public string[] Breaks(string actual) => [.. Compare("", JsonNode.Parse(json), JsonNode.Parse(actual))];

    private IEnumerable<string> Compare(string path, JsonNode? released, JsonNode? actual)
    {
        bool At(string key) => path.EndsWith($".{key}", StringComparison.Ordinal);
        IEnumerable<string> Require(bool kept) => kept ? [] : [$"{path} was {Text(released)}, and is {Text(actual)}"];

        return (released, actual) switch
        {
            _ when Kind(released) != Kind(actual) => Require(false),
            _ when _free.Any(At) => [],
            (JsonArray old, JsonArray now) when At("warnings") => old.SelectMany(warning => Find(path, warning!, now)),
            (JsonArray old, JsonArray now) when old.Count == now.Count =>
                old.SelectMany((item, i) => Compare($"{path}[{i}]", item, now[i])),
            (JsonObject old, JsonObject now) when At("predictor") =>
                CompareKeys(path, WithFactorSquared(old), WithFactorSquared(now)),
            (JsonObject old, JsonObject now) when At("parameters") || At("derived") =>
                Require(old.Select(pair => pair.Key).SequenceEqual(now.Select(pair => pair.Key)))
                    .Concat(CompareKeys(path, old, now)),
            (JsonObject old, JsonObject now) => CompareKeys(path, old, now),
            _ when Kind(released) == JsonValueKind.Number =>
                Require(Math.Abs((double)actual! - (double)released!) <= tolerance * Math.Abs((double)released!)),
            _ when At("moment") => Require(((DateTime)actual! - (DateTime)released!).Duration().TotalSeconds < 1),
            _ => Require(JsonNode.DeepEquals(released, actual)),
        };
    }

    private IEnumerable<string> CompareKeys(string path, JsonObject released, JsonObject actual) =>
        released.SelectMany(pair => actual.TryGetPropertyValue(pair.Key, out JsonNode? value)
            ? Compare($"{path}.{pair.Key}", pair.Value, value)
            : [$"{path}.{pair.Key} is gone"]);

    /// <summary>A warning may move in its list, and one that named no parameter may come to name some.</summary>
    private IEnumerable<string> Find(string path, JsonNode warning, JsonArray actual)
    {
        JsonNode? found = actual.FirstOrDefault(other => JsonNode.DeepEquals(other?["code"], warning["code"]));
        found = found?.DeepClone();
        if (warning["parameters"] is JsonArray { Count: 0 } && found?["parameters"] is JsonArray names)
        {
            names.Clear();
        }

        return Compare($"{path}.{warning["code"]}", warning, found);
    }

    /// <summary>The factor L is one of many, so LLᵀ stands in for it.</summary>
    private static JsonObject WithFactorSquared(JsonObject predictor)
    {
        var copy = (JsonObject)predictor.DeepClone();
        if (predictor["factor"] is JsonArray factor && predictor["rank"] is JsonValue rank)
        {
            double[][] rows = [.. factor.Select(row => row.Deserialize<double[]>()![..(int)rank])];
            copy["factor"] = JsonSerializer.SerializeToNode(
                rows.Select(left => rows.Select(right => left.Zip(right, (l, r) => l * r).Sum())));
        }

        return copy;
    }

    private static JsonValueKind Kind(JsonNode? node) => node?.GetValueKind() ?? JsonValueKind.Null;

    private static string Text(JsonNode? node) => node?.ToJsonString() ?? "null";
}
