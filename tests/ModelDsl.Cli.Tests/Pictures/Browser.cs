using System.Diagnostics;
using System.Net.WebSockets;
using System.Text.Json;

namespace ModelDsl.Cli.Tests.Pictures;

/// <summary>A headless Chromium with an empty profile, driven through its DevTools protocol.</summary>
internal sealed class Browser : IDisposable
{
    private readonly CancellationTokenSource _deadline = new(TimeSpan.FromMinutes(2));
    private readonly ClientWebSocket _socket = new();
    private readonly Process _process;
    private string? _session;
    private int _lastId;

    public Browser(string program, string profile)
    {
        string[] flags =
        [
            "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
            "--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
            "--remote-debugging-port=0", $"--user-data-dir={profile}",

            // As root, Chromium will not start with its sandbox.
            .. Environment.IsPrivilegedProcess ? new[] { "--no-sandbox" } : [],
            "about:blank",
        ];
        _process = Process.Start(new ProcessStartInfo(program, flags) { RedirectStandardError = true })!;
        _socket.Options.Proxy = null;
    }

    /// <summary>The address of everything that the last page asked for, itself included.</summary>
    public List<string> Requests { get; } = [];

    /// <summary>The program that CHROMIUM names, or one on the PATH; null if there is none.</summary>
    public static string? Find()
    {
        string[] names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe", "msedge.exe"];
        string[] folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        return Environment.GetEnvironmentVariable("CHROMIUM")
            ?? names.SelectMany(name => folders.Select(folder => Path.Join(folder, name))).FirstOrDefault(File.Exists);
    }

    public async Task Open(string path)
    {
        _session ??= await Connect();
        Requests.Clear();
        await Call("Network.enable", new { });

        // A request that the page's own policy would stop should still show.
        await Call("Page.setBypassCSP", new { enabled = true });
        string url = new Uri(path).AbsoluteUri;
        await Call("Page.navigate", new { url });
        while (await Evaluate("location.href + ' ' + document.readyState") != $"{url} complete")
        {
            await Task.Delay(50, _deadline.Token);
        }
    }

    public async Task<string?> Evaluate(string script) =>
        (await Call("Runtime.evaluate", new { expression = $"String({script})" })).Text("result.value");

    public void Dispose()
    {
        _socket.Dispose();
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
        _process.Dispose();
        _deadline.Dispose();
    }

    private async Task<string> Connect()
    {
        const string Lead = "DevTools listening on ";
        string said = "";
        while (!said.Contains(Lead, StringComparison.Ordinal))
        {
            said += await _process.StandardError.ReadLineAsync(_deadline.Token)
                ?? throw new InvalidOperationException($"The browser did not start: {said}");
        }

        _ = _process.StandardError.ReadToEndAsync(CancellationToken.None);
        await _socket.ConnectAsync(new Uri(said.Split(Lead)[1]), _deadline.Token);
        string? targetId = (await Call("Target.createTarget", new { url = "about:blank" })).Text("targetId");
        return (await Call("Target.attachToTarget", new { targetId, flatten = true })).Text("sessionId")!;
    }

    private async Task<JsonElement> Call(string method, object parameters)
    {
        Dictionary<string, object> call = new() { ["id"] = ++_lastId, ["method"] = method, ["params"] = parameters };
        if (_session is not null)
        {
            call["sessionId"] = _session;
        }

        byte[] request = JsonSerializer.SerializeToUtf8Bytes(call);
        await _socket.SendAsync(request, WebSocketMessageType.Text, true, _deadline.Token);
        while (true)
        {
            JsonElement message = await Receive();
            if (message.TryGetProperty("id", out _))
            {
                return message.TryGetProperty("result", out JsonElement result)
                    ? result
                    : throw new InvalidOperationException($"{method}: {message}");
            }

            if (message.Text("method") == "Network.requestWillBeSent")
            {
                Requests.Add(message.Text("params.request.url")!);
            }
        }
    }

    private async Task<JsonElement> Receive()
    {
        using var message = new MemoryStream();
        byte[] buffer = new byte[1 << 14];
        WebSocketReceiveResult part;
        do
        {
            part = await _socket.ReceiveAsync(buffer, _deadline.Token);
            message.Write(buffer, 0, part.Count);
        }
        while (!part.EndOfMessage);
        return JsonSerializer.Deserialize<JsonElement>(message.ToArray());
    }
}
