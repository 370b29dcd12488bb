using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace ModelDsl.Storage;

/// <summary>What all JSON of the schema has in common.</summary>
internal static class JsonOutput
{
    public const int Schema = 1;

    private static readonly string[] Statuses = ["converged", "iteration_limit", "stalled", "not_finite", "cancelled"];

    /// <summary>One object, which starts with the schema.</summary>
    public static string Document(Action<Utf8JsonWriter> members)
    {
        // The default encoder is meant for HTML, and would make "a+b" unreadable. Control characters are still escaped.
        var options = new JsonWriterOptions { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, options))
        {
            json.WriteStartObject();
            json.WriteNumber("schema", Schema);
            members(json);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan).Replace("\r\n", "\n") + "\n";
    }

    /// <summary>Writes a number, or null for one that is not finite.</summary>
    public static void WriteFigure(this Utf8JsonWriter json, string name, double value) =>
        json.WriteRaw(name, Figure(value));

    /// <summary>Writes a list of numbers on one line.</summary>
    public static void WriteFigures(this Utf8JsonWriter json, string name, params ReadOnlySpan<double> values) =>
        json.WriteRaw(name, Append(new StringBuilder(), values).ToString());

    /// <summary>Writes a matrix with a line for each row.</summary>
    public static void WriteMatrix(this Utf8JsonWriter json, string name, double[,] matrix)
    {
        var text = new StringBuilder("[");
        var row = new double[matrix.GetLength(1)];
        for (int i = 0; i < matrix.GetLength(0); i++)
        {
            for (int j = 0; j < row.Length; j++)
            {
                row[j] = matrix[i, j];
            }

            Append(text.Append(i == 0 ? "\n" : ",\n").Append(' ', 2 * (json.CurrentDepth + 1)), row);
        }

        json.WriteRaw(name, text.Append('\n').Append(' ', 2 * json.CurrentDepth).Append(']').ToString());
    }

    public static void WriteNames(this Utf8JsonWriter json, string name, IReadOnlyList<string> names)
    {
        json.WriteStartArray(name);
        foreach (string item in names)
        {
            json.WriteStringValue(item);
        }

        json.WriteEndArray();
    }

    /// <summary>How the end of a fit is spelled; null for a group that could not be fitted at all.</summary>
    public static string NameOf(FitStatus? status) => status is null ? "failed" : Statuses[(int)status];

    public static void WriteWarnings(this Utf8JsonWriter json, IEnumerable<FitWarning> warnings)
    {
        json.WriteStartArray("warnings");
        foreach (FitWarning warning in warnings)
        {
            json.WriteStartObject();
            json.WriteString("code", warning.Code);
            json.WriteString("message", warning.Message);
            json.WriteNames("parameters", warning.Parameters);
            if (warning.Row is { } row)
            {
                json.WriteNumber("row", row);
            }

            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public static void WriteEstimates(this Utf8JsonWriter json, string name, IReadOnlyList<Estimate> estimates)
    {
        json.WriteStartObject(name);
        foreach (Estimate estimate in estimates)
        {
            json.WriteStartObject(estimate.Name);
            json.WriteEstimate(estimate);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    /// <summary>Writes the members of an estimate into the current object.</summary>
    public static void WriteEstimate(this Utf8JsonWriter json, Estimate estimate)
    {
        Interval interval = estimate.Interval;
        json.WriteFigure("value", estimate.Value);
        json.WriteFigure("stderr", estimate.StandardError);
        json.WriteFigures("interval", interval.Lower, interval.Upper);
        string lower = End(interval.Lower, interval.LowerAtBound), upper = End(interval.Upper, interval.UpperAtBound);
        if (estimate.IsFixed)
        {
            json.WriteBoolean("fixed", true);
        }
        else if (lower != "closed" || upper != "closed")
        {
            json.WriteNames("interval_ends", [lower, upper]);
        }

        static string End(double end, bool atBound) =>
            double.IsNaN(end) ? "unknown" : double.IsInfinity(end) ? "open" : atBound ? "bound" : "closed";
    }

    private static void WriteRaw(this Utf8JsonWriter json, string name, string text)
    {
        json.WritePropertyName(name);
        json.WriteRawValue(text, skipInputValidation: true);
    }

    private static StringBuilder Append(StringBuilder text, ReadOnlySpan<double> values)
    {
        text.Append('[');
        for (int i = 0; i < values.Length; i++)
        {
            text.Append(i == 0 ? "" : ", ").Append(Figure(values[i]));
        }

        return text.Append(']');
    }

    private static string Figure(double value) =>
        double.IsFinite(value) ? (value + 0.0).ToString(CultureInfo.InvariantCulture) : "null";
}
