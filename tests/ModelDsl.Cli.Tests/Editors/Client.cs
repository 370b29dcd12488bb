using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.Json;

namespace ModelDsl.Cli.Tests.Editors;

/// <summary>An editor that frames its messages by hand, so that it shares no code with the server.</summary>
public sealed class Client : IDisposable
{
    public const string Uri = "file:///lab/Ring%20down.fit";

    private int _count;

    public Client()
        : this(initializes: true)
    {
    }

    internal Client(bool initializes)
    {
        if (initializes)
        {
            var hover = new { contentFormat = (string[])["markdown"] };
            Ask("initialize", new { processId = 1, capabilities = new { textDocument = new { hover } } });
            Tell("initialized", new { });
        }
    }

    public Process Server { get; } = Processes.Start("lsp", "--stdio");

    /// <summary>The text as the editor has it.</summary>
    public string Text { get; private set; } = "";

    public JsonElement Diagnostics { get; private set; }

    private object Document => new { uri = Uri, version = _count };

    public static object Place(int line, int character) => new { line, character };

    public void Open(string text)
    {
        Text = text;
        Tell("textDocument/didOpen", new { textDocument = new { uri = Uri, version = ++_count, text } });
        AwaitDiagnostics();
    }

    public void Change(params object[] contentChanges)
    {
        _count++;
        Tell("textDocument/didChange", new { textDocument = Document, contentChanges });
        AwaitDiagnostics();
    }

    /// <summary>Opens a text, and asks about the place of the ‸ in it.</summary>
    public JsonElement AskAt(string method, string marked, string? newName = null)
    {
        Open(marked.Replace("‸", "", StringComparison.Ordinal));
        string[] lines = marked[..marked.IndexOf('‸', StringComparison.Ordinal)].Split('\n');
        object position = Place(lines.Length - 1, lines[^1].Length);
        var range = new { start = position, end = position };
        return Ask("textDocument/" + method, new { textDocument = Document, position, range, newName });
    }

    /// <summary>The text after a workspace edit.</summary>
    public string Apply(JsonElement edit) => edit.At("changes").GetProperty(Uri).EnumerateArray().Reverse().Aggregate(
        Text, (text, one) =>
            text[..Offset(one.At("range.start"))] + one.Text("newText") + text[Offset(one.At("range.end"))..]);

    public int Offset(JsonElement position) => (int)position.Number("character")
        + Text.Split('\n').Take((int)position.Number("line")).Sum(line => line.Length + 1);

    public JsonElement Ask(string method, object? parameters = null)
    {
        int id = ++_count;
        Send(parameters is null
            ? new { jsonrpc = "2.0", id, method } : new { jsonrpc = "2.0", id, method, @params = parameters });
        return Read(message => message.TryGetProperty("id", out var own) && own.GetInt32() == id);
    }

    public void Tell(string method, object? parameters = null) =>
        Send(parameters is null
            ? new { jsonrpc = "2.0", method } : new { jsonrpc = "2.0", method, @params = parameters });

    public JsonElement Read(Func<JsonElement, bool> isWanted)
    {
        using var patience = new CancellationTokenSource(Processes.Patience);
        using CancellationTokenRegistration alarm = patience.Token.Register(Server.Kill);
        for (Stream output = Server.StandardOutput.BaseStream; ;)
        {
            string header = "";
            while (!header.EndsWith("\r\n\r\n", StringComparison.Ordinal))
            {
                header += output.ReadByte() is >= 0 and var next ? (char)next : throw new EndOfStreamException(header);
            }

            byte[] body = new byte[int.Parse(header.Split(':', '\r')[1], CultureInfo.InvariantCulture)];
            output.ReadExactly(body);
            if (JsonElement.Parse(body) is var message && isWanted(message))
            {
                return message;
            }
        }
    }

    public void Dispose()
    {
        Server.Kill();
        Server.Dispose();
    }

    private void AwaitDiagnostics() => Diagnostics = Read(message => message.TryGetProperty("params", out var news)
        && news.TryGetProperty("version", out var version) && version.GetInt32() == _count).At("params.diagnostics");

    /// <summary>The serializer cannot write half of a pair, so ½ stands for one.</summary>
    private void Send(object message)
    {
        byte[] body = Encoding.UTF8.GetBytes(JsonSerializer.Serialize(message).Replace(@"\u00BD", @"\ud83d"));
        Server.StandardInput.BaseStream.Write(
            [.. Encoding.ASCII.GetBytes($"Content-Length: {body.Length}\r\n\r\n"), .. body]);
        Server.StandardInput.BaseStream.Flush();
    }
}
