using System.Globalization;
using System.Text.Json.Nodes;
using ModelDsl.Benchmarks.Peers;

namespace ModelDsl.Benchmarks.Commands;

/// <summary>Whole processes from start to exit, ours with its default settings.</summary>
internal static class WholeCommand
{
    /// <summary>Whether the command is installed. If not, it says how to install it.</summary>
    public static bool HasTool(Settings settings)
    {
        bool works = ChildProcess.Works(settings.Tool, "--version");
        if (!works)
        {
            Console.WriteLine(
                $"Not run: {settings.Tool} is not installed. Give --tool, or run: dotnet pack && " +
                "dotnet tool install ModelDsl.Cli --tool-path artifacts/tool --source artifacts/packages");
        }

        return works;
    }

    public static bool Run(Settings settings)
    {
        if (!HasTool(settings))
        {
            return true;
        }

        bool withScript = !settings.OnlyUs && ExternalPeer.MissingSciPy is null;
        if (!settings.OnlyUs && !withScript)
        {
            Console.WriteLine($"SciPy is not installed. On Debian: {ExternalPeer.MissingSciPy}");
        }

        using var scratch = new ScratchFolder();
        string[] empty = [BuildEmptyProgram(scratch)];
        var table = new MarkdownTable("rows     ", "program           ", "ms", "times ours", "ours, times this");
        bool agreed = true;
        foreach (int rows in new[] { 200, 1_000_000 })
        {
            var workload = Workload.Named("cosine", rows);
            string csv = scratch["cosine.csv"];
            workload.WriteCsv(csv);
            string[] starts = [.. workload.Start.SelectMany(p => new[] { "--start", $"{p.Name}={p.Value}" })];
            string[] ours = [settings.Tool, "fit", workload.Formula, csv, .. starts];
            List<(string Name, string[] Words)> programs = [("modeldsl fit", ours), ("empty .NET program", empty)];
            double[] values = FittedValues([.. ours, "--json"]);
            agreed &= Digits.Shared(values, workload.Truth) >= 1;
            if (withScript)
            {
                string[] script =
                    [.. ExternalPeer.Python("curve_fit_script.py"), csv, .. workload.Start.Select(p => $"{p.Value}")];
                programs.Add(("loadtxt, curve_fit", script));
                double[] theirs = [.. Output(script).Split(' ').Select(Number)];
                agreed &= Digits.Shared(values, theirs) >= 5;
            }

            double[] times = Timing.Medians([.. programs.Select(program => (Action)(() => Output(program.Words)))]);
            for (int i = 0; i < programs.Count; i++)
            {
                table.Row(rows, programs[i].Name, times[i], times[i] / times[0], times[0] / times[i]);
            }
        }

        return agreed;
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static string Output(string[] command) => ChildProcess.Run(command[0], command[1..]);

    private static double[] FittedValues(string[] command) =>
        [.. JsonNode.Parse(Output(command))!["parameters"]!.AsObject().Select(p => (double)p.Value!["value"]!)];

    private static string BuildEmptyProgram(ScratchFolder scratch)
    {
        File.WriteAllText(scratch["Empty.cs"], "return;");
        File.WriteAllText(scratch["Empty.csproj"], """
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
              </PropertyGroup>
            </Project>
            """);
        ChildProcess.Run(
            "dotnet", "build", scratch["Empty.csproj"], "--disable-build-servers",
            "-c", "Release", "-o", scratch["empty"]);
        return Path.Combine(scratch["empty"], "Empty");
    }
}
