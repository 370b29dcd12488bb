using System.Diagnostics;
using System.Text;

namespace ModelDsl.Cli.Tests;

/// <summary>Runs the command as a process of its own, in a locale that it must ignore.</summary>
internal static class Processes
{
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);
    public static readonly string Host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
    public static readonly string Command = Path.Join(AppContext.BaseDirectory, "ModelDsl.Cli.dll");

    public static Process Start(params string[] words) => StartProgram(Host, [Command, .. words]);

    public static Process StartProgram(string program, params string[] words) =>
        Process.Start(new ProcessStartInfo(program, words)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            Environment = { ["LC_ALL"] = "de_DE.ISO-8859-1" },
        })!;
}
