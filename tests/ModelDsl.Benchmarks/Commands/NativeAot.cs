using System.Globalization;

namespace ModelDsl.Benchmarks.Commands;

/// <summary>One program under the JIT, and compiled ahead of time for three kinds of processor.</summary>
internal static class NativeAot
{
    private const string Name = "ModelDsl.Benchmarks.Native";

    private static readonly string[] InstructionSets = ["", "x86-64-v3", "native"];

    /// <summary>Run it from the repository's root, on x64.</summary>
    public static bool Run(Settings _)
    {
        using var scratch = new ScratchFolder();
        string[] programs =
        [
            Publish(scratch, "jit"),
            .. InstructionSets.Select(
                set => Publish(scratch, "aot" + set, "-p:Native=true", $"-p:IlcInstructionSet={set}")),
        ];
        string[][][] runs = Array.ConvertAll(programs, program => Array.ConvertAll(
            ChildProcess.Run(program).TrimEnd().Split('\n'), line => line.Split('\t')));

        var table = new MarkdownTable("case", "JIT, µs", "no setting / JIT", "x86-64-v3 / JIT", "native / JIT");
        bool agree = true;
        foreach ((int row, string[] jit) in runs[0].Index())
        {
            table.Row(
                [jit[0], Number(jit[1]), .. runs[1..].Select(run => (object)(Number(run[row][1]) / Number(jit[1])))]);
            agree &= Array.TrueForAll(runs, run => Math.Abs((Number(run[row][2]) / Number(jit[2])) - 1) < 1e-6);
        }

        return agree;
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static string Publish(ScratchFolder scratch, string folder, params string[] properties)
    {
        ChildProcess.Run(
            "dotnet",
            ["publish", $"tests/{Name}", "--artifacts-path", scratch["build"], "-o", scratch[folder], .. properties]);
        return Path.Join(scratch[folder], Name);
    }
}
