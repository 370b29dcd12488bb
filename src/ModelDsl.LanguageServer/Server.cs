using System.Text.Json;
using ModelDsl.LanguageServer.Protocol;
using StreamJsonRpc;

namespace ModelDsl.LanguageServer;

/// <summary>
/// The life of a connection, and its open files. The library calls its methods one at a time, in order.
/// </summary>
internal sealed class Server
{
    private const int InvalidRequest = -32600, NotInitialized = -32002, RequestFailed = -32803;

    private readonly JsonRpc _client;
    private readonly string? _version;
    private readonly Dictionary<string, Document> _open = [];
    private readonly TaskCompletionSource _exit = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private bool _isInitialized, _isShutDown, _takesMarkdown;

    private Server(JsonRpc client, string? version) => (_client, _version) = (client, version);

    /// <summary>Serves until the client says so or leaves.</summary>
    /// <returns>The exit code that the protocol asks for, and what broke the connection, if anything did.</returns>
    public static async Task<(int Code, string? Fault)> RunAsync(Stream input, Stream output, string? version)
    {
        using var client = new Connection(input, output);
        var server = new Server(client, version);
        client.AddLocalRpcTarget(server);
        client.StartListening();
        Task end = await Task.WhenAny(server._exit.Task, client.Completion).ConfigureAwait(false);
        return (server._isShutDown ? 0 : 1, end.Exception?.InnerException?.Message);
    }

    [JsonRpcMethod("initialize", UseSingleObjectParameterDeserialization = true)]
    public object Initialize(InitializeParams request)
    {
        JsonElement formats = ((string[])["textDocument", "hover", "contentFormat"]).Aggregate(
            request.Capabilities,
            (json, key) =>
                json.ValueKind == JsonValueKind.Object && json.TryGetProperty(key, out var part) ? part : default);
        _takesMarkdown = formats.ValueKind == JsonValueKind.Array
            && formats.EnumerateArray().Any(format => format.ToString() == "markdown");
        _isInitialized = true;
        return new
        {
            Capabilities = new
            {
                PositionEncoding = "utf-16",
                TextDocumentSync = new { OpenClose = true, Change = 2 },
                CodeActionProvider = true,
                CompletionProvider = new { },
                SignatureHelpProvider = new { TriggerCharacters = (string[])["(", ","] },
                HoverProvider = true,
                DefinitionProvider = true,
                ReferencesProvider = true,
                RenameProvider = new { PrepareProvider = true },
            },
            ServerInfo = new { Name = "modeldsl", Version = _version },
        };
    }

    [JsonRpcMethod("shutdown")]
    public void ShutDown() => _isShutDown = true;

    [JsonRpcMethod("exit")]
    public void Exit() => _exit.TrySetResult();

    [JsonRpcMethod("textDocument/didOpen", UseSingleObjectParameterDeserialization = true)]
    public void Open(DocumentParams request) => Keep(Document.Open(request.TextDocument));

    [JsonRpcMethod("textDocument/didChange", UseSingleObjectParameterDeserialization = true)]
    public void Change(ChangeParams request) => Keep(request.ContentChanges.Aggregate(
        Find(request.TextDocument), (document, change) => document.After(change, request.TextDocument.Version)));

    [JsonRpcMethod("textDocument/didClose", UseSingleObjectParameterDeserialization = true)]
    public Task CloseAsync(DocumentParams request)
    {
        _open.Remove(request.TextDocument.Uri);
        return PublishAsync(Document.Open(new(request.TextDocument.Uri)));
    }

    [JsonRpcMethod("textDocument/codeAction", UseSingleObjectParameterDeserialization = true)]
    public object Fixes(RangeParams request) => Find(request.TextDocument).Fixes(request.Range);

    [JsonRpcMethod("textDocument/completion", UseSingleObjectParameterDeserialization = true)]
    public object Complete(PositionParams request) => Find(request.TextDocument).Completions(request.Position);

    [JsonRpcMethod("textDocument/signatureHelp", UseSingleObjectParameterDeserialization = true)]
    public object? Signature(PositionParams request) => Find(request.TextDocument).Signature(request.Position);

    [JsonRpcMethod("textDocument/hover", UseSingleObjectParameterDeserialization = true)]
    public object? Hover(PositionParams request) => Find(request.TextDocument).Hover(request.Position, _takesMarkdown);

    [JsonRpcMethod("textDocument/definition", UseSingleObjectParameterDeserialization = true)]
    public object? Definition(PositionParams request) => Find(request.TextDocument).Definition(request.Position);

    [JsonRpcMethod("textDocument/references", UseSingleObjectParameterDeserialization = true)]
    public object? References(PositionParams request) => Find(request.TextDocument).References(request.Position);

    [JsonRpcMethod("textDocument/prepareRename", UseSingleObjectParameterDeserialization = true)]
    public TextRange? PrepareRename(PositionParams request) => Find(request.TextDocument).OwnName(request.Position);

    [JsonRpcMethod("textDocument/rename", UseSingleObjectParameterDeserialization = true)]
    public object Rename(RenameParams request)
    {
        (object edit, string? refusal) = Find(request.TextDocument).Rename(request.Position, request.NewName);
        return refusal is null ? edit : throw Refuse(RequestFailed, refusal);
    }

    private static LocalRpcException Refuse(int code, string message) => new(message) { ErrorCode = code };

    private Document Find(TextDocument document) =>
        !_isInitialized ? throw Refuse(NotInitialized, "The server is not initialized.")
        : _isShutDown ? throw Refuse(InvalidRequest, "The server is shut down.")
        : _open.GetValueOrDefault(document.Uri) ?? throw Refuse(RequestFailed, "The document is not open.");

    /// <summary>
    /// Changes that are already waiting go first, so a slow text is compiled once for a burst of keys.
    /// </summary>
    private void Keep(Document document)
    {
        _open[document.Uri] = document;
        _client.SynchronizationContext!.Post(
            state => _ = _open.GetValueOrDefault(document.Uri) == document ? PublishAsync(document) : null, null);
    }

    private async Task PublishAsync(Document document) => await _client
        .NotifyWithParameterObjectAsync("textDocument/publishDiagnostics", document.Diagnostics())
            .ConfigureAwait(false);
}
