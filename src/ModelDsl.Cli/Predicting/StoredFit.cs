using System.Text.Json;
using ModelDsl.Cli.Data;
using ModelDsl.Cli.Errors;
using ModelDsl.Cli.Reports;
using ModelDsl.Tables.Columns;

namespace ModelDsl.Cli.Predicting;

/// <summary>A name of the model, the header of the column that it was fitted to, and its time axis.</summary>
internal sealed record StoredColumn(string Name, string? Header, TimeAxis? Time);

/// <summary>One fitted curve.</summary>
/// <param name="Label">Null if the fit had no groups.</param>
/// <param name="Predictor">Null if the group could not be fitted.</param>
/// <param name="Ranges">The span of each input in the fitted rows.</param>
/// <param name="Converged">Whether its fit converged.</param>
/// <param name="Warnings">What was said against its fit.</param>
internal sealed record StoredCurve(
    string? Label, Predictor? Predictor, Interval[] Ranges, bool Converged, IReadOnlyList<Notice> Warnings);

/// <summary>What <c>fit --json</c> wrote, read back. Keys that it does not know are passed over.</summary>
internal sealed class StoredFit
{
    private readonly string _name;

    private StoredFit(JsonElement root, string name)
    {
        _name = name;
        if (Number(Member(root, "schema"), "schema") is not JsonOutput.Schema and var schema)
        {
            throw new InputException(
                $"{name} has schema {schema}, but this version reads schema {JsonOutput.Schema}. Update modeldsl.");
        }

        Model =
            ModelFile.Parse(Text(root, "model"), name, [.. Keys(root, "inputs"), .. Keys(root, "observed")]).GetModel();
        Level = Number(Member(root, "level"), "level");
        Inputs = Columns(root, "inputs", Model.Inputs);
        Observed = Columns(root, "observed", Model.Observed);
        if (root.TryGetProperty("groups", out _))
        {
            GroupColumn = Text(root, "by");
            Curves = [.. List(root, "groups").Select(group => Curve(group, Text(group, "group")))];
        }
        else
        {
            Curves = [Curve(root, null)];
        }
    }

    public Model Model { get; }

    public double Level { get; }

    public IReadOnlyList<StoredColumn> Inputs { get; }

    public IReadOnlyList<StoredColumn> Observed { get; }

    /// <summary>The column of <c>--by</c>, if the fit had one.</summary>
    public string? GroupColumn { get; }

    public IReadOnlyList<StoredCurve> Curves { get; }

    /// <param name="text">The JSON.</param>
    /// <param name="name">What to call it in a message.</param>
    public static StoredFit Parse(string text, string name)
    {
        try
        {
            using var document = JsonDocument.Parse(text);
            return new(document.RootElement, name);
        }
        catch (JsonException error)
        {
            throw new InputException($"{name} line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}: "
                + "this is not JSON. The first file must be what modeldsl fit --json printed.");
        }
        catch (InvalidOperationException)
        {
            throw new InputException($"{name} holds text that is not valid Unicode. Save the fit again.");
        }
    }

    private StoredCurve Curve(JsonElement fit, string? label)
    {
        string status = Text(fit, "status");
        Notice[] warnings = [.. List(fit, "warnings").Select(w => new Notice(Text(w, "code"), Text(w, "message"), []))];
        if (status == "failed")
        {
            return new(label, null, [], false, warnings);
        }

        JsonElement parameters = Member(fit, "parameters"), stored = Member(fit, "predictor");
        double[] values = [.. Model.Parameters.Select(p => Number(Member(Member(parameters, p), "value"), p))];
        JsonElement[] rows = List(stored, "factor");
        var factor = new double[values.Length, values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            double[] row = rows.Length == values.Length
                ? Figures(rows[i], "factor", values.Length)
                : throw Bad("factor");
            Buffer.BlockCopy(row, 0, factor, i * row.Length * sizeof(double), row.Length * sizeof(double));
        }

        // JSON has no infinity, and these degrees of freedom are infinite when sigmas gave the noise.
        double dof = Number(Member(stored, "dof"), "dof") is >= 0 and var finite ? finite
            : Member(stored, "dof").ValueKind == JsonValueKind.Null ? double.PositiveInfinity
            : throw Bad("dof");
        int rank = Number(Member(stored, "rank"), "rank") is var count && count >= 0 && count <= values.Length
            ? (int)count
            : throw Bad("rank");
        double noise = Number(Member(stored, "noise"), "noise") is not < 0 and var size ? size : throw Bad("noise");
        Interval[] ranges =
        [
            .. Model.Inputs.Select(input => Figures(Member(Member(stored, "ranges"), input), "ranges", 2))
                .Select(ends => new Interval(ends[0], ends[1])),
        ];
        return new(label, new(Model, values, factor, rank, dof, noise), ranges, status == "converged", warnings);
    }

    private StoredColumn[] Columns(JsonElement root, string key, IReadOnlyList<string> names) =>
    [
        .. names.Select(name =>
        {
            JsonElement column = Member(Member(root, key), name);
            string? header = Member(column, "column").ValueKind == JsonValueKind.Null ? null : Text(column, "column");
            TimeAxis? time = column.TryGetProperty("origin", out _)
                ? new(Text(column, "origin"), Text(column, "unit"))
                : null;
            return new StoredColumn(name, header, time);
        }),
    ];

    private JsonElement Member(JsonElement owner, string key) =>
        owner.ValueKind == JsonValueKind.Object && owner.TryGetProperty(key, out JsonElement value)
            ? value
            : throw new InputException($"{_name} lacks \"{key}\". It must be all that modeldsl fit --json printed.");

    private string Text(JsonElement owner, string key) =>
        Member(owner, key) is { ValueKind: JsonValueKind.String } text ? text.GetString()! : throw Bad(key);

    private string[] Keys(JsonElement owner, string key) =>
        Member(owner, key) is { ValueKind: JsonValueKind.Object } map
        ? [.. map.EnumerateObject().Select(member => member.Name)]
        : throw Bad(key);

    private JsonElement[] List(JsonElement owner, string key) =>
        Member(owner, key) is { ValueKind: JsonValueKind.Array } list ? [.. list.EnumerateArray()] : throw Bad(key);

    private double[] Figures(JsonElement list, string key, int count) =>
        list.ValueKind == JsonValueKind.Array && list.GetArrayLength() == count
            ? [.. list.EnumerateArray().Select(item => Number(item, key))]
            : throw Bad(key);

    private double Number(JsonElement value, string key) => value.ValueKind switch
    {
        JsonValueKind.Null => double.NaN,
        JsonValueKind.Number when value.TryGetDouble(out double number) => number,
        _ => throw Bad(key),
    };

    private InputException Bad(string key) =>
        new($"{_name}: \"{key}\" is not as modeldsl fit --json writes it. Save the fit again.");
}
