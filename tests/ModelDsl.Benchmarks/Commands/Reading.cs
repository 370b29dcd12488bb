using System.Diagnostics;
using System.Globalization;
using ModelDsl.Tables;
using ModelDsl.Tables.Columns;

namespace ModelDsl.Benchmarks.Commands;

internal static class Reading
{
    /// <summary>Makes this program read one file and exit: peak memory shows only in a fresh process.</summary>
    public const string ChildFlag = "--print-peak-memory";

    public static bool Run(Settings _)
    {
        using var scratch = new ScratchFolder();
        int[] rows = [1_000_000, 10_000_000];
        string[] files = [scratch["small.csv"], scratch["large.csv"]];
        bool right = true;
        for (int i = 0; i < rows.Length; i++)
        {
            var workload = Workload.Named("cosine", rows[i]);
            workload.WriteCsv(files[i]);
            right &= Digits.Shared(Read(files[i]).Numbers(1), workload.Y) >= 8;
        }

        double[] times = Timing.Medians(() => Read(files[0]), () => Read(files[1]));
        var table = new MarkdownTable("rows      ", "ms", "ratio", "peak MB", "times the columns");
        for (int i = 0; i < rows.Length; i++)
        {
            double bytes = PeakMemory(files[i]);
            table.Row(rows[i], times[i], times[i] / times[0], bytes / 1e6, bytes / (2.0 * sizeof(double) * rows[i]));
        }

        return right;
    }

    /// <summary>Prints by how many bytes reading the file raises the peak resident memory.</summary>
    public static int PrintPeakMemory(string file)
    {
        using var process = Process.GetCurrentProcess();
        long before = process.WorkingSet64;
        Read(file);
        process.Refresh();
        Console.WriteLine(process.PeakWorkingSet64 - before);
        return 0;
    }

    private static double PeakMemory(string file) => double.Parse(
        ChildProcess.Run("dotnet", typeof(Reading).Assembly.Location, ChildFlag, file), CultureInfo.InvariantCulture);

    private static TableData Read(string file)
    {
        using var table = TableFile.Open(file, new TableOptions());
        return table.Read([new ColumnRequest(0), new ColumnRequest(1)]);
    }
}
