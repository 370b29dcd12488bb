using System.Text.Json;

namespace ModelDsl.Cli.Tests.Editors;

public sealed class ProtocolTests(Client editor) : IClassFixture<Client>
{
    [Theory]
    [InlineData("model M(t) {\n  param amp\n  y = ampl*t\n}", 2, 6)]
    [InlineData("model M(t) {\r\n  param amp\r\n\r\n  y = ampl*t\r\n}", 3, 6)]
    [InlineData("model M(t) {\r  param amp\r  y = ampl*t\r}", 2, 6)]
    [InlineData("model M(t) {\n  param amp, 𝑏\n  y = 𝑏 + ampl*t\n}", 2, 11)]
    [InlineData("model M(t) {\n  param amp\u2028  y = ampl*t\n}", 1, 18)]
    public void A_diagnostic_is_placed_in_the_protocol_s_lines_and_UTF16_units(string text, int line, int character)
    {
        editor.Open(text);

        JsonElement error = editor.Diagnostics.EnumerateArray().Single(found => found.Number("severity") == 1);
        Assert.Equal("FIT010", error.Text("code"));
        Assert.Equal(
            [line, character, line, character + 4],
            ((string[])["start.line", "start.character", "end.line", "end.character"])
                .Select(key => error.Number("range." + key)));
    }

    [Fact]
    public void Changes_apply_in_order_and_closing_clears_the_diagnostics()
    {
        editor.Open("# 😀\na*exp(-k*x)");
        Assert.Equal(0, editor.Diagnostics.GetArrayLength());

        editor.Change(Typed(0, 4, 99, " x"), Typed(1, 0, 2, "2"));
        Assert.Equal("FIT003", editor.Diagnostics.Text("0.code"));

        editor.Change(Typed(1, 1, 1, "*"));
        Assert.Equal(0, editor.Diagnostics.GetArrayLength());

        editor.Change(new { text = "a*(" });
        Assert.Equal("FIT004", editor.Diagnostics.Text("0.code"));

        editor.Tell("textDocument/didClose", new { textDocument = new { uri = Client.Uri } });
        Assert.Empty(editor.Read(_ => true).List("params.diagnostics"));

        static object Typed(int line, int from, int to, string text) =>
            new { range = new { start = Client.Place(line, from), end = Client.Place(line, to) }, text };
    }

    [Fact]
    public void Half_of_a_surrogate_pair_is_one_unit()
    {
        editor.Open("a*x # ½\\n/\"\nb + ½");

        Assert.Equal("FIT001", editor.Diagnostics.Text("0.code"));
        Assert.Equal(editor.Text.Length - 1, editor.Offset(editor.Diagnostics.At("0.range.start")));
    }

    [Fact]
    public void A_bad_request_gets_an_error_and_the_next_an_answer()
    {
        var elsewhere = new { textDocument = new { uri = "file:///none.fit" }, position = Client.Place(0, 0) };

        Assert.Equal(-32601, editor.Ask("textDocument/unheardOf", new { }).Number("error.code"));
        Assert.Equal(-32602, editor.Ask("textDocument/hover", new { position = 3 }).Number("error.code"));
        Assert.Equal("The document is not open.", editor.Ask("textDocument/hover", elsewhere).Text("error.message"));
        Assert.Equal(JsonValueKind.Object, editor.AskAt("hover", "‸a*x").At("result").ValueKind);
    }

    [Fact]
    public void Every_beginning_of_a_text_gets_an_answer_to_every_request()
    {
        const string Whole =
            "fn f(u, k = 1) = u*k\nmodel M(t) { param a[i = 1..2] = i\n y ~ poisson(sum(j = 1..2, f(a[j], k = t))) }";
        for (int length = 0; length <= Whole.Length; length++)
        {
            foreach (string method in (string[])["hover", "completion", "signatureHelp", "definition", "codeAction"])
            {
                Assert.True(
                    editor.AskAt(method, Whole[..length] + "‸").TryGetProperty("result", out _), Whole[..length]);
            }
        }
    }

    [Theory]
    [InlineData(true, 0)]
    [InlineData(false, 1)]
    public void The_exit_code_says_whether_it_was_shut_down(bool shutsDown, int code)
    {
        using var client = new Client();
        if (shutsDown)
        {
            Assert.Equal(JsonValueKind.Null, client.Ask("shutdown").At("result").ValueKind);
        }

        client.Tell("exit");

        Assert.True(client.Server.WaitForExit(Processes.Patience));
        Assert.Equal(code, client.Server.ExitCode);
    }

    [Theory]
    [InlineData("", "")]
    [InlineData("Content-Length: 3\r\n\r\n{{{", "error: The editor's messages cannot be read")]
    public void It_ends_with_its_input(string input, string error)
    {
        using var client = new Client(initializes: false);
        client.Server.StandardInput.Write(input);
        client.Server.StandardInput.Close();

        Assert.True(client.Server.WaitForExit(Processes.Patience));
        Assert.Equal(1, client.Server.ExitCode);
        Assert.StartsWith(error, client.Server.StandardError.ReadToEnd(), StringComparison.Ordinal);
    }
}
