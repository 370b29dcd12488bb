using System.Text.Json;
using System.Text.Json.Serialization;
using ModelDsl;

namespace Consumer;

/// <summary>Named lists of values, printed as a JSON object with a line for each.</summary>
internal sealed class Notes
{
    private static readonly JsonSerializerOptions Format = new()
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        Converters = { new JsonStringEnumConverter() },
    };

    private readonly List<string> _lines = [];

    public void Add(string name, params object?[] values) =>
        _lines.Add($"\"{name}\": {JsonSerializer.Serialize(values, Format)}");

    public void Roles(string name, Model model) =>
        Add($"{name} roles", model.Name, model.Inputs, model.Observed, model.Parameters, model.Equations);

    public void Optimum(string name, FitResult fit) => Add(name, fit.Status, fit.Values.ToArray(), fit.Cost);

    public void Estimates(string name, FitResult fit)
    {
        Optimum(name, fit);
        foreach (Estimate estimate in fit.Estimates.Concat(fit.Derived))
        {
            Estimate($"{name} {estimate.Name}", estimate);
        }
    }

    public void Estimate(string name, Estimate estimate)
    {
        Interval ends = estimate.Interval;
        Add(name, estimate.Value, estimate.StandardError, ends.Lower, ends.Upper, estimate.IsFixed);
    }

    public void Prediction(string name, Prediction prediction)
    {
        var (value, error, (low, high), (lowest, highest)) = prediction;
        Add(name, value, error, low, high, lowest, highest);
    }

    public override string ToString() => $"{{\n{string.Join(",\n", _lines)}\n}}";
}
