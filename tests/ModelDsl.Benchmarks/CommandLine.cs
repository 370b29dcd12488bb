using System.CommandLine;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ModelDsl.Benchmarks;

/// <summary>A subcommand. It returns false if an answer was wrong; no timing makes it fail.</summary>
internal sealed record Benchmark(string Name, string Description, Func<Settings, bool> Run);

/// <summary>The options, which all subcommands share.</summary>
internal sealed record Settings(string[] Workloads, bool OnlyUs, DirectoryInfo? Nist, string Tool)
{
    public IEnumerable<Workload> SelectedWorkloads =>
        (Workloads.Length > 0 ? Workloads : Workload.Names).Select(name => Workload.Named(name));
}

internal static class CommandLine
{
    public static int Run(Benchmark[] benchmarks, string[] args)
    {
        var workloads = new Option<string[]>("--workload") { Description = "Only this workload; repeatable." };
        workloads.AcceptOnlyFromAmong(Workload.Names);
        var onlyUs = new Option<bool>("--only-us") { Description = "Leave out the peers." };
        var nist = new Option<DirectoryInfo>("--nist") { Description = "A folder of NIST's .dat files." };
        nist.AcceptExistingOnly();
        var tool = new Option<string>("--tool")
        {
            Description = "The installed modeldsl command.",
            DefaultValueFactory = _ => Path.Combine("artifacts", "tool", "modeldsl"),
        };

        var root = new RootCommand("Measures ModelDsl. See docs/performance.md.") { workloads, onlyUs, nist, tool };
        workloads.Recursive = onlyUs.Recursive = nist.Recursive = tool.Recursive = true;
        Add("all", "Every benchmark in turn.", benchmarks);
        foreach (Benchmark benchmark in benchmarks)
        {
            Add(benchmark.Name, benchmark.Description, [benchmark]);
        }

        return root.Parse(args).Invoke();

        void Add(string name, string description, Benchmark[] chosen)
        {
            var command = new Command(name, description);
            command.SetAction(given => RunEach(chosen, new Settings(
                given.GetValue(workloads) ?? [], given.GetValue(onlyUs), given.GetValue(nist), given.GetValue(tool)!)));
            root.Add(command);
        }
    }

    private static int RunEach(Benchmark[] benchmarks, Settings settings)
    {
        int bits = Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128;
        Console.WriteLine(
            $"{ProcessorName()}, {Environment.ProcessorCount} cores, {bits}-bit vectors, " +
            $"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.OSDescription}");
        int status = 0;
        foreach (Benchmark benchmark in benchmarks)
        {
            Console.WriteLine($"\n## {benchmark.Name}: {benchmark.Description}");
            if (!benchmark.Run(settings))
            {
                Console.WriteLine($"\n{benchmark.Name}: an answer was wrong, so its figures do not count.");
                status = 1;
            }
        }

        return status;
    }

    private static string ProcessorName() =>
        (File.Exists("/proc/cpuinfo") ? File.ReadLines("/proc/cpuinfo") : [])
            .FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))?.Split(": ")[^1]
        ?? RuntimeInformation.ProcessArchitecture.ToString();
}
