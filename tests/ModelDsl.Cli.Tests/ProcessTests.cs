using System.Diagnostics;
using System.Text;
using static ModelDsl.Cli.Tests.Processes;

namespace ModelDsl.Cli.Tests;

/// <summary>What only a real process shows: its streams, its locale and its signals.</summary>
public sealed class ProcessTests
{
    [Fact]
    public async Task The_locale_changes_nothing()
    {
        using Process process = Start("fit", "a*x+τ", "-", "--fix", "τ=1.5", "--csv");
        await process.StandardInput.WriteAsync("x,y\n1,3.5\n2,5.5\n");
        process.StandardInput.Close();

        string output = await process.StandardOutput.ReadToEndAsync().WaitAsync(Patience);

        Dictionary<string, string> row = Cells.Read(output)[0];
        Assert.Equal("1.5", row["τ"]);
        row.Number("a").Is(2);
    }

    [SkippableFact]
    public async Task A_plain_fit_loads_neither_the_pictures_nor_the_server()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "It reads /proc.");

        // The result is larger than a pipe holds, so the process waits in the last of its work.
        using Process process = Start("fit", "a*x", "-", "--by", "g");
        await process.StandardInput.WriteAsync(Samples.Table("g,x,y", 30_000, i => $"{i / 3},{i % 3},{i % 7}"));
        process.StandardInput.Close();
        await process.StandardOutput.ReadLineAsync().WaitAsync(Patience);
        string loaded = await File.ReadAllTextAsync($"/proc/{process.Id}/maps");
        process.Kill();

        Assert.Contains("ModelDsl.Tables.dll", loaded, StringComparison.Ordinal);
        Assert.DoesNotMatch("Pictures|OxyPlot|LanguageServer|StreamJsonRpc", loaded);
    }

    [SkippableFact]
    public async Task Ctrl_C_stops_a_running_fit_and_not_the_REPL()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows cannot send Ctrl-C to one process.");
        using Process process = Start("repl");
        try
        {
            const string Endless = "--solver gd --learning-rate 1e-13 --max-iterations 2e9 --tolerance 1e-15";
            await process.StandardInput.WriteAsync($"""
                k = 7
                :load {Samples.Nottingham}
                :fit a*x+b --start a=1,b=1 {Endless} --search off --trace
                k * 6
                """);
            process.StandardInput.Close();

            // The first line of the trace shows that the fit is under way.
            Assert.Contains(
                "damping", await process.StandardError.ReadLineAsync().WaitAsync(Patience), StringComparison.Ordinal);
            Task trace = process.StandardError.BaseStream.CopyToAsync(Stream.Null);
            using var signal = Process.Start("sh", ["-c", $"kill -INT {process.Id}"]);
            string output = await process.StandardOutput.ReadToEndAsync().WaitAsync(Patience);
            await Task.WhenAll(trace, process.WaitForExitAsync()).WaitAsync(Patience);

            Assert.Contains("warning (not converged)", output, StringComparison.Ordinal);
            Assert.EndsWith("\n42\n", output, StringComparison.Ordinal);
            Assert.Equal(1, process.ExitCode);
        }
        finally
        {
            process.Kill();
        }
    }

    [SkippableTheory]
    [InlineData(24, "\r")]
    [InlineData(24, "\n")]
    [InlineData(24, "\r\n")]
    [InlineData(0, "\n")]
    public async Task Lines_that_are_pasted_into_a_terminal_run_in_turn(int rows, string lineEnd)
    {
        Skip.IfNot(
            OperatingSystem.IsLinux() && File.Exists("/usr/bin/script"), "util-linux's script gives a terminal.");
        using var home = new Scratch();
        string shell =
            $"stty rows {rows} cols {4 * rows}; TERM=xterm XDG_DATA_HOME='{home.Folder}' '{Host}' '{Command}'";
        using Process process = StartProgram("script", "--quiet", "--return", "--command", shell, "/dev/null");
        var screen = new StringBuilder();
        try
        {
            await ReadUntil("> ");
            await Type("k = 1000\nfn f(x) = x +\n    200\nf(k + 34)\nf(k + 367)\n".Replace("\n", lineEnd));
            await ReadUntil("1234");
            await ReadUntil("1567");
            await Type(":quit" + lineEnd);
            await ReadUntil("\0");
            await process.WaitForExitAsync().WaitAsync(Patience);

            Assert.DoesNotContain("error", screen.ToString(), StringComparison.Ordinal);
            Assert.Equal(0, process.ExitCode);
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }

        Task Type(string keys) => process.StandardInput.WriteAsync(keys);

        // A terminal answers when it is asked where its cursor is. A NUL stands for the end of the output.
        async Task ReadUntil(string text)
        {
            for (char[] next = new char[1]; !screen.ToString().Contains(text, StringComparison.Ordinal);)
            {
                int read = await process.StandardOutput.ReadAsync(next).AsTask().WaitAsync(Patience);
                Assert.True(read > 0 || text == "\0", screen.ToString());
                bool asks = screen.Append(read > 0 ? next[0] : '\0').ToString()
                    .EndsWith("\e[6n", StringComparison.Ordinal);
                await (asks ? Type("\e[1;1R") : Task.CompletedTask);
            }
        }
    }
}
