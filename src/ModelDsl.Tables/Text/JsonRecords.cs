using System.Globalization;
using System.Text;
using System.Text.Json;
using ModelDsl.Tables.Sources;

namespace ModelDsl.Tables.Text;

/// <summary>
/// Walks the records of an array, of JSON Lines, or of the one array of records that an object holds. The keys of
/// nested objects are joined by dots.
/// </summary>
internal sealed class JsonRecords
{
    private const int LongestKey = 1000;

    private static readonly JsonReaderOptions Lenient = new()
    {
        AllowMultipleValues = true,
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    private readonly string name;
    private readonly Limits limits;
    private readonly ArraySegment<byte> text;

    public JsonRecords(string name, Stream stream, Limits limits)
    {
        (this.name, this.limits, text) = (name, limits, ReadAll(name, stream, limits));
        ReplaceNonNumbers(text);
        text = text[..TextEncoding.WithoutPadding(text).Length];
        text = Guard(Unwrap);
    }

    /// <summary>A value is a double, a string or null. Records count from 1.</summary>
    public delegate void OnValue(string key, object? value, int record);

    /// <summary>How many records the last pass met.</summary>
    public int Count { get; private set; }

    public void Read(OnValue onValue, Action<int>? onEnd = null) => Count = Guard(() =>
    {
        var json = new Utf8JsonReader(text, Lenient);
        int record = 0;
        while (json.Read())
        {
            if (json.TokenType == JsonTokenType.StartObject)
            {
                limits.CheckLines(name, ++record);
                ReadObject(ref json, "", record, onValue);
                onEnd?.Invoke(record);
            }
            else if (json is not { TokenType: JsonTokenType.StartArray or JsonTokenType.EndArray, CurrentDepth: 0 })
            {
                throw NoRecords();
            }
        }

        return record;
    });

    private static ArraySegment<byte> ReadAll(string name, Stream stream, Limits limits)
    {
        var copy = new MemoryStream(stream.CanSeek && stream.Length <= limits.JsonBytes ? (int)stream.Length : 0);
        byte[] buffer = new byte[1 << 16];
        for (int read; (read = stream.Read(buffer)) > 0; copy.Write(buffer, 0, read))
        {
            if ((stream.CanSeek ? stream.Length : copy.Length + read) > limits.JsonBytes)
            {
                throw new TableException(
                    $"{name} holds more than {Limits.Size(limits.JsonBytes)}, the limit for JSON. Save it as CSV.");
            }
        }

        return new(copy.GetBuffer(), 0, (int)copy.Length);
    }

    /// <summary>Python writes NaN and Infinity, which JSON lacks. They become valid text of the same length.</summary>
    private static void ReplaceNonNumbers(Span<byte> text)
    {
        bool isQuoted = false;
        for (int i = 0; i < text.Length; i++)
        {
            isQuoted ^= text[i] == '"';
            if (isQuoted)
            {
                i += text[i] == '\\' ? 1 : 0;
            }
            else if (text[i] is (byte)'N' or (byte)'I')
            {
                (text[i..].StartsWith("NaN"u8) ? "\"\" "u8 : text[i..].StartsWith("Infinity"u8) ? "1e999   "u8 : [])
                    .CopyTo(text[i..]);
                i += text[i] == '"' ? 1 : 0;
            }
        }
    }

    /// <summary>Whole numbers past 2^53 stay text, so that labels keep every digit.</summary>
    private static object Number(ReadOnlySpan<byte> digits) => digits.Length > 15 && !digits.ContainsAny(".eE"u8)
        ? Encoding.ASCII.GetString(digits)
        : double.Parse(digits, NumberStyles.Float, CultureInfo.InvariantCulture);

    private void ReadObject(ref Utf8JsonReader json, string prefix, int record, OnValue onValue)
    {
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            string key = prefix.Length + json.ValueSpan.Length <= LongestKey
                ? prefix + json.GetString()
                : throw new TableException($"{name} record {record} has a key of over {LongestKey} characters.");
            json.Read();
            if (json.TokenType == JsonTokenType.StartObject)
            {
                ReadObject(ref json, key + ".", record, onValue);
                continue;
            }

            limits.CheckCell(name, json.ValueSpan.Length);
            object? value = json.TokenType switch
            {
                JsonTokenType.Number => Number(json.ValueSpan),
                JsonTokenType.String => json.GetString(),
                JsonTokenType.True => "true",
                JsonTokenType.False => "false",
                JsonTokenType.StartArray => "[list]",
                _ => null,
            };
            onValue(key, value, record);
            json.Skip();
        }
    }

    /// <summary>A single object is no row of its own, but may hold the records, as in {"data": [...]}.</summary>
    private ArraySegment<byte> Unwrap()
    {
        var json = new Utf8JsonReader(text, Lenient);
        if (!json.Read() || json.TokenType != JsonTokenType.StartObject)
        {
            return text;
        }

        var (lists, start, end) = (0, 0, 0);
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName && json.Read())
        {
            var ahead = json;
            bool isRecords = json.TokenType == JsonTokenType.StartArray && ahead.Read()
                && ahead.TokenType == JsonTokenType.StartObject;
            int from = (int)json.TokenStartIndex;
            json.Skip();
            (lists, start, end) = isRecords ? (lists + 1, from, (int)json.BytesConsumed) : (lists, start, end);
        }

        return json.Read() ? text : lists == 1 ? text[start..end] : throw NoRecords();
    }

    private T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            string place = error is JsonException { LineNumber: { } line } ? $"{name} line {line + 1}" : name;
            string reason = error.Message.Split(" LineNumber")[0].TrimEnd('.');
            throw new TableException($"{place} is not valid JSON: {TableException.Printable(reason, 120)}.", error);
        }
    }

    private TableException NoRecords() => new(
        $"{name} is JSON, but not one list of records such as [{{\"x\": 1, \"y\": 2}}, ...]. Save it as that, as "
        + "JSON Lines or as CSV; in pandas, with orient=\"records\".");
}
