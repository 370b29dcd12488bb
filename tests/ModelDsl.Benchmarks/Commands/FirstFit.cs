using System.Globalization;
using MathNet.Numerics.Statistics;

namespace ModelDsl.Benchmarks.Commands;

/// <summary>The first fit of a process, which is nearly all loading and compiling.</summary>
internal static class FirstFit
{
    /// <summary>Makes this program fit one curve and exit.</summary>
    public const string ChildFlag = "--print-first-fit";

    private const string Given = "given";

    public static bool Run(Settings _)
    {
        var table = new MarkdownTable("starts", "ms");
        foreach (string starts in new[] { Given, "none" })
        {
            table.Row(starts, Enumerable.Range(0, 11).Select(_ => Milliseconds(starts)).Median());
        }

        return true;
    }

    /// <summary>Fails unless the fit converges.</summary>
    public static int Print(string starts)
    {
        var workload = Workload.Batch(1);
        FitOptions? options = starts == Given ? workload.Options : null;
        bool converged = false;
        Console.WriteLine(Timing.Once(() => converged = Bell.Fit(workload.X, workload.Y, options).Converged));
        return converged ? 0 : 1;
    }

    private static double Milliseconds(string starts) => double.Parse(
        ChildProcess.Run("dotnet", typeof(FirstFit).Assembly.Location, ChildFlag, starts),
        CultureInfo.InvariantCulture);
}
