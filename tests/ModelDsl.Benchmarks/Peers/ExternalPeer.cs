using System.Runtime.InteropServices;

namespace ModelDsl.Benchmarks.Peers;

/// <summary>
/// A peer in another process, called with WORKLOAD INPUT OUTPUT. Both files are raw doubles. The input holds rows,
/// curves, parameters, tolerance, repeats, the loss's width, the start, x and y; the output each repeat's
/// milliseconds, then the parameters.
/// </summary>
internal sealed class ExternalPeer(string name, bool hasLosses, string? missing, Func<string[]> command) : IPeer
{
    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "Peers");

    /// <summary>Debian's SciPy belongs to Debian's Python, which need not be the first on the path.</summary>
    private static readonly Lazy<string?> PythonWithSciPy = new(() =>
        Array.Find(["/usr/bin/python3", "python3"], python => ChildProcess.Works(python, "-c", "import scipy")));

    public string Name => name;

    public bool HasLosses => hasLosses;

    public string? Missing => missing;

    public static string? MissingSciPy => PythonWithSciPy.Value is null ? "apt-get install python3-scipy" : null;

    private static string? MissingCeres =>
        ChildProcess.Works("g++", "-E", "-xc++", "-include", "ceres/version.h", "/dev/null")
            ? null
            : "apt-get install g++ libceres-dev";

    public static ExternalPeer Ceres() => new("Ceres", true, MissingCeres, () => [CompiledCeres(), "full"]);

    public static ExternalPeer TinySolver() =>
        new("Ceres TinySolver", false, MissingCeres, () => [CompiledCeres(), "tiny"]);

    public static ExternalPeer SciPy() => new("SciPy", true, MissingSciPy, () => Python("scipy_peer.py"));

    /// <summary>The command that runs one of the scripts in this folder.</summary>
    public static string[] Python(string script) => [PythonWithSciPy.Value!, Path.Combine(Folder, script)];

    public PeerRun Fit(Workload workload, double tolerance, int repeats)
    {
        using var scratch = new ScratchFolder();
        double[] input =
        [
            workload.X.Length, workload.Curves, workload.Start.Length, tolerance, repeats,
            Workload.CauchyK * Workload.CauchyScale,
            .. workload.Start.Select(p => p.Value), .. workload.X, .. workload.Y,
        ];
        File.WriteAllBytes(scratch["input"], MemoryMarshal.AsBytes(input.AsSpan()));
        string[] words = command();
        ChildProcess.Run(words[0], [.. words[1..], workload.Name, scratch["input"], scratch["output"]]);
        double[] output = [.. MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(scratch["output"]).AsSpan())];
        return new(output[repeats..], output[..repeats]);
    }

    private static string CompiledCeres()
    {
        string source = Path.Combine(Folder, "ceres_peer.cc"), program = Path.Combine(Folder, "ceres_peer");
        if (File.GetLastWriteTimeUtc(program) < File.GetLastWriteTimeUtc(source))
        {
            // Hidden symbols keep our copy of Eigen, aligned for this processor, apart from the library's.
            ChildProcess.Run(
                "g++", "-std=c++17", "-O3", "-march=native", "-DNDEBUG", "-fvisibility=hidden",
                "-I/usr/include/eigen3", source, "-o", program, "-lceres", "-lglog");
        }

        return program;
    }
}
