using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace ModelDsl.Cli.Tests;

/// <summary>Compares what the command printed with a file in Snapshots/.</summary>
internal static partial class Snapshot
{
    public static Task Of(string text, [CallerFilePath] string source = "") =>
        Verifier.Verify(Steady(text), sourceFile: source).UseDirectory("Snapshots");

    /// <summary>The number of iterations may differ with the width of the processor's vectors.</summary>
    public static string Steady(string text) => Iterations().Replace(text, "N iterations");

    [GeneratedRegex(@"\d+ iterations?")]
    private static partial Regex Iterations();
}
