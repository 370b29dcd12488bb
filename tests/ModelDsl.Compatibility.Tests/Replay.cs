using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.Json;

namespace ModelDsl.Compatibility.Tests;

/// <summary>Replays the release's transcript, each command as a process in a copy of the transcript's folder.</summary>
internal sealed class Replay : IDisposable
{
    private static readonly Dictionary<string, string[]> Transcript =
        $"\n{File.ReadAllText(Recording.PathOf("Command/transcript.txt"))}"
            .Split("\n$ ", StringSplitOptions.RemoveEmptyEntries)
            .Select(entry => entry.Split('\n', StringSplitOptions.RemoveEmptyEntries))
            .ToDictionary(lines => lines[0], lines => lines[1..]);

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    public Replay()
    {
        foreach (string path in Directory.GetFiles(Recording.PathOf("Command")))
        {
            File.Copy(path, InFolder(Path.GetFileName(path)));
        }
    }

    public static ILookup<string, string> CommandsByVerb => Transcript.Keys.ToLookup(command => command.Split(' ')[0]);

    public void Dispose() => _folder.Delete(recursive: true);

    public async Task AssertAsReleased(string command)
    {
        ILookup<char, string> lines = Transcript[command].ToLookup(line => line[0] is '?' or '~' ? line[0] : ' ');
        string[] parts = command.Split(" > "), words = parts[0].Split(' ');
        string released = parts is [_, var stored] ? File.ReadAllText(InFolder(stored)) : string.Join('\n', lines[' ']);
        string[] free = [.. lines['~'].SelectMany(line => line.Split(' ')[1..])];
        double tolerance = words[0] is "fit" or "compare" ? Recording.Fitted : Recording.Computed;

        var (exitCode, output, errors) = await Run(words);

        Assert.True(lines['?'].Single() == $"? {exitCode}", $"The exit code is {exitCode}. {errors}");
        Assert.NotEmpty(exitCode == 2 ? errors : output);
        if (words[^1] == "--csv")
        {
            new Recording(CsvAsJson(released), tolerance, [.. free, "warnings"]).AssertKeptBy(CsvAsJson(output));
        }
        else if (released.Length > 0)
        {
            new Recording(released, tolerance, free).AssertKeptBy(output);
        }

        foreach (var (_, file) in words.Zip(words[1..]).Where(p => p.First is "--residuals" or "--plot" or "--report"))
        {
            Assert.NotEmpty(File.ReadAllBytes(InFolder(file)));
        }
    }

    public async Task<(int ExitCode, string Output, string Errors)> Run(string[] words)
    {
        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        string command = Path.Join(AppContext.BaseDirectory, "ModelDsl.Cli.dll");
        using Process process = Process.Start(new ProcessStartInfo(host, [command, .. words])
        {
            WorkingDirectory = _folder.FullName,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
        })!;
        Task<string> output = process.StandardOutput.ReadToEndAsync(), errors = process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync();
        return (process.ExitCode, await output, await errors);
    }

    private static string CsvAsJson(string csv)
    {
        string[][] rows = [.. csv.Trim().Split('\n').Select(line => line.TrimEnd('\r').Split(','))];
        return JsonSerializer.Serialize(rows[1..].Select(row => rows[0].Zip(row.Select(Cell)).ToDictionary()));

        static object Cell(string text) =>
            double.TryParse(text, CultureInfo.InvariantCulture, out double number) ? number : text;
    }

    private string InFolder(string name) => Path.Join(_folder.FullName, name);
}
