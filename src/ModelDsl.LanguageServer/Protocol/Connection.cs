using System.Buffers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using StreamJsonRpc;
using StreamJsonRpc.Protocol;

namespace ModelDsl.LanguageServer.Protocol;

/// <summary>JSON-RPC with the framing, the names and the error codes of the Language Server Protocol.</summary>
internal sealed class Connection(Stream input, Stream output)
    : JsonRpc(new HeaderDelimitedMessageHandler(output, input, Formatter()))
{
    protected override JsonRpcError.ErrorDetail CreateErrorDetails(JsonRpcRequest request, Exception exception) => new()
    {
        Code = exception switch
        {
            LocalRpcException refusal => (JsonRpcErrorCode)refusal.ErrorCode,
            JsonException or { InnerException: JsonException } => JsonRpcErrorCode.InvalidParams,
            _ => JsonRpcErrorCode.InternalError,
        },
        Message = exception.Message,
    };

    private static SystemTextJsonFormatter Formatter() => new()
    {
        JsonSerializerOptions =
        {
            PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
            RespectNullableAnnotations = true,
            RespectRequiredConstructorParameters = true,
            Converters = { new AnyText() },
        },
    };

    /// <summary>
    /// An editor may hold half of a surrogate pair, which the usual reader refuses with the whole text.
    /// </summary>
    private sealed class AnyText : JsonConverter<string>
    {
        public override string? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType != JsonTokenType.String ? reader.GetString() : Regex.Unescape(
                Encoding.UTF8.GetString(reader.HasValueSequence ? reader.ValueSequence.ToArray() : reader.ValueSpan));

        public override void Write(Utf8JsonWriter writer, string value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value);
    }
}
