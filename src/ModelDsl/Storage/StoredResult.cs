using System.Text.Json;
using ModelDsl.Inference;
using ModelDsl.NoiseModels;
using ModelDsl.Verdicts;

namespace ModelDsl.Storage;

/// <summary>One fitted curve. Its label is null if the fit had no groups, and its fit if the group has none.</summary>
internal sealed record StoredCurve(
    string? Label, bool Converged, FitWarning[] Warnings, CurveFit? Fit, Interval[] Ranges);

/// <summary>A stored fit, read back. Keys that it does not know are passed over.</summary>
internal sealed class StoredResult
{
    private readonly JsonElement _root;
    private readonly string _name;

    /// <summary>The name is what to call the text in a message.</summary>
    public StoredResult(string text, string name)
    {
        try
        {
            using var document = JsonDocument.Parse(text);
            (_root, _name) = (document.RootElement.Clone(), name);
        }
        catch (JsonException error)
        {
            throw Refusal.Of(
                $"{name} line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}: this is not JSON. It must be what modeldsl fit --json printed.");
        }

        if (Number(Member(_root, "schema"), "schema") is not JsonOutput.Schema and var schema)
        {
            throw Refusal.Of($"{name} has schema {schema}, but this version reads schema {JsonOutput.Schema}. Update modeldsl.");
        }
    }

    /// <summary>The text of the model.</summary>
    public string Source => Text(_root, "model");

    /// <summary>The names that the model takes as data.</summary>
    public string[] DataNames => [.. Keys("inputs"), .. Keys("observed")];

    public double Level => Number(Member(_root, "level"), "level");

    /// <summary>The name of the column of labels, if the fit had groups.</summary>
    public string? GroupColumn => _root.TryGetProperty("groups", out _) ? Text(_root, "by") : null;

    /// <summary>The inputs, then the observed.</summary>
    public StoredColumn[] Columns(ResidualModel model) => Array.ConvertAll(Arithmetic.Indices(model.ColumnCount), c =>
    {
        JsonElement column = Member(Member(_root, c < model.Inputs.Count ? "inputs" : "observed"), model.ColumnName(c));
        string? header = Member(column, "column").ValueKind == JsonValueKind.Null ? null : Text(column, "column");
        return column.TryGetProperty("origin", out _)
            ? new StoredColumn(model.ColumnName(c), header, Text(column, "origin"), Text(column, "unit"))
            : new(model.ColumnName(c), header);
    });

    public StoredCurve[] Curves(ResidualModel model) => GroupColumn is null
        ? [Curve(model, _root, null)]
        : Array.ConvertAll(List(_root, "groups"), group => Curve(model, group, Text(group, "group")));

    private StoredCurve Curve(ResidualModel model, JsonElement fit, string? label)
    {
        string status = Text(fit, "status");
        FitWarning[] warnings =
            Array.ConvertAll(List(fit, "warnings"), w => new FitWarning(Text(w, "code"), $"{Text(w, "message")}"));
        if (status == JsonOutput.NameOf(null))
        {
            return new(label, false, warnings, null, []);
        }

        JsonElement parameters = Member(fit, "parameters"), stored = Member(fit, "predictor");
        double[] values = Array.ConvertAll(model.Parameters, p => Number(Member(Member(parameters, p), "value"), p));
        double[] factor = List(stored, "factor") is var rows && rows.Length == values.Length
            ? [.. rows.SelectMany(row => Figures(row, "factor", values.Length))]
            : throw Bad("factor");

        // JSON has no infinity, and these degrees of freedom are infinite when sigmas gave the noise.
        double dof = Size(stored, "dof") is var finite && double.IsNaN(finite) ? double.PositiveInfinity : finite;
        int rank = Size(stored, "rank") is var count && count <= values.Length ? (int)count : throw Bad("rank");
        Interval[] ranges =
            [.. model.Inputs.Select(input => Figures(Member(Member(stored, "ranges"), input), "ranges", 2))
            .Select(ends => new Interval(ends[0], ends[1]))];
        var curve = new CurveFit(values, new(factor, values.Length, rank), dof, Size(stored, "noise"))
        {
            Noises = !stored.TryGetProperty("noises", out _) ? null
                : List(stored, "noises") is var noises
                    && noises.Length == model.Equations ? Array.ConvertAll(noises, Noise)
                : throw Bad("noises"),
        };
        return new(label, status == JsonOutput.NameOf(FitStatus.Converged), warnings, curve, ranges);
    }

    private NoiseCurve Noise(JsonElement curve) => List(curve, "fitted").Length is > 0 and int count
        ? new(Figures(Member(curve, "fitted"), "fitted", count), Figures(Member(curve, "noise"), "noise", count))
        : throw Bad("fitted");

    private JsonElement Member(JsonElement owner, string key) =>
        owner.ValueKind == JsonValueKind.Object && owner.TryGetProperty(key, out JsonElement value)
            ? value
            : throw Refusal.Of($"{_name} lacks \"{key}\". It must be all that modeldsl fit --json printed.");

    private string Text(JsonElement owner, string key) =>
        Member(owner, key) is { ValueKind: JsonValueKind.String } text ? Decoded(text.GetString) : throw Bad(key);

    private string[] Keys(string key) => Member(_root, key) is { ValueKind: JsonValueKind.Object } map
        ? [.. map.EnumerateObject().Select(member => Decoded(() => member.Name))]
        : throw Bad(key);

    private string Decoded(Func<string?> read)
    {
        try
        {
            return read()!;
        }
        catch (InvalidOperationException)
        {
            throw Refusal.Of($"{_name} holds text that is not valid Unicode. Save the fit again.");
        }
    }

    private JsonElement[] List(JsonElement owner, string key) =>
        Member(owner, key) is { ValueKind: JsonValueKind.Array } list ? [.. list.EnumerateArray()] : throw Bad(key);

    private double[] Figures(JsonElement list, string key, int count) =>
        list.ValueKind == JsonValueKind.Array && list.GetArrayLength() == count
            ? [.. list.EnumerateArray().Select(item => Number(item, key))]
            : throw Bad(key);

    private double Size(JsonElement owner, string key) =>
        Number(Member(owner, key), key) is not < 0 and var size ? size : throw Bad(key);

    private double Number(JsonElement value, string key) => value.ValueKind switch
    {
        JsonValueKind.Null => double.NaN,
        JsonValueKind.Number when value.TryGetDouble(out double number) => number,
        _ => throw Bad(key),
    };

    private ArgumentException Bad(string key) =>
        Refusal.Of($"{_name}: \"{key}\" is not as modeldsl fit --json writes it. Save the fit again.");
}
