using System.Runtime.InteropServices;
using ModelDsl.Benchmarks.Odes;

namespace ModelDsl.Benchmarks.Peers;

/// <summary>
/// SUNDIALS CVODES under Ceres's TinySolver, in another process, called with PROBLEM WAY INPUT OUTPUT. The files hold
/// doubles. The input holds the two tolerances, the seconds for which to repeat the fit, the start and the columns;
/// the output the processor's milliseconds for one fit, then the parameters.
/// </summary>
internal static class CvodesPeer
{
    private const string RootVariable = "SUNDIALS_ROOT";

    private const string SetUp = $"""
        Debian's libsundials-dev will not do: it is built without optimisation, and is four times too slow.
        Build SUNDIALS 6 from its source instead. On Debian 12, with deb-src among apt's sources:

            sudo apt-get install g++ make cmake dpkg-dev libceres-dev
            apt-get source sundials
            export {RootVariable}="$PWD/sundials"
            cmake -S sundials-6*/ -B build -DCMAKE_BUILD_TYPE=Release -DCMAKE_C_FLAGS=-march=native \
                -DCMAKE_INSTALL_PREFIX="${RootVariable}" -DCMAKE_INSTALL_LIBDIR=lib -DBUILD_SHARED_LIBS=OFF \
                -DBUILD_ARKODE=OFF -DBUILD_CVODE=OFF -DBUILD_IDA=OFF -DBUILD_IDAS=OFF -DBUILD_KINSOL=OFF \
                -DEXAMPLES_ENABLE_C=OFF -DEXAMPLES_INSTALL=OFF
            cmake --build build --target install
        """;

    private static readonly string Root = Environment.GetEnvironmentVariable(RootVariable) ?? "";
    private static readonly string Library = Path.Combine(Root, "lib", "libsundials_cvodes.a");

    /// <summary>CVODES's two correctors for sensitivities, and all equations packed into one vector.</summary>
    public enum Way
    {
        Simultaneous,
        Staggered,
        Packed,
    }

    /// <summary>What the peer lacks and how to get it, or null if it lacks nothing.</summary>
    public static string? Missing =>
        Root.Length == 0 ? $"{RootVariable} does not name an optimised installation of SUNDIALS.\n{SetUp}"
        : !File.Exists(Library) ? $"{RootVariable} is set, but there is no {Library}.\n{SetUp}"
        : ExternalPeer.TinySolver().Missing is { } remedy ? $"Ceres is not installed. On Debian: {remedy}"
        : null;

    /// <summary>Fits the problem from its start at least once, until the seconds of processor time are used.</summary>
    public static (double Milliseconds, double[] Values) Fit(
        OdeProblem problem, Way way, Tolerances tolerances, double seconds = 0)
    {
        using var scratch = new ScratchFolder();
        double[] input =
        [
            tolerances.Integration, tolerances.Stopping, seconds,
            .. problem.Start, .. problem.Columns.SelectMany(column => column),
        ];
        File.WriteAllBytes(scratch["input"], MemoryMarshal.AsBytes(input.AsSpan()));
        ChildProcess.Run(Compiled(), problem.Name, $"{(int)way}", scratch["input"], scratch["output"]);
        ReadOnlySpan<double> output = MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(scratch["output"]).AsSpan());
        return (output[0], [.. output[1..]]);
    }

    private static string Compiled()
    {
        // The library's date is in the name, so that another build of SUNDIALS is linked afresh.
        string source = Path.Combine(AppContext.BaseDirectory, "Peers", "cvodes_peer.cc");
        string program = Path.ChangeExtension(source, $"{File.GetLastWriteTimeUtc(Library).Ticks}");
        if (File.GetLastWriteTimeUtc(program) < File.GetLastWriteTimeUtc(source))
        {
            ChildProcess.Run(
                "g++", "-std=c++17", "-O3", "-march=native", "-DNDEBUG", "-I/usr/include/eigen3",
                $"-I{Path.Combine(Root, "include")}", source, Library, "-o", program);
        }

        return program;
    }

    /// <summary>The relative error of a step of CVODES, and the relative step at which TinySolver stops.</summary>
    internal sealed record Tolerances(double Integration, double Stopping);
}
