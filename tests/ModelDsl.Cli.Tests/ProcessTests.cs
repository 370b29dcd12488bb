using System.Diagnostics;
using System.Text;

namespace ModelDsl.Cli.Tests;

/// <summary>What only a real process shows: its streams, its locale and its signals.</summary>
public sealed class ProcessTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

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

    private static Process Start(params string[] words)
    {
        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        string command = Path.Join(AppContext.BaseDirectory, "ModelDsl.Cli.dll");
        return Process.Start(new ProcessStartInfo(host, [command, .. words])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            Environment = { ["LC_ALL"] = "de_DE.ISO-8859-1" },
        })!;
    }
}
