using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using ModelDsl.Cli.Terminals;

namespace ModelDsl.Cli.Tests;

/// <summary>Runs the command in this process.</summary>
internal static class Cli
{
    public static Outcome Run(params string[] words) => new FakeTerminal().Run(words);

    public static Outcome Pipe(string input, params string[] words) => new FakeTerminal { Input = input }.Run(words);

    /// <summary>The command runs with invariant globalization, which a test host does not have.</summary>
    [ModuleInitializer]
    internal static void UseInvariantCulture() =>
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
}

/// <summary>Streams in memory, which may pose as a terminal.</summary>
internal sealed class FakeTerminal : Terminal
{
    public string Input { get; init; } = "";

    /// <summary>The width of the window, or null for redirected output.</summary>
    public int? Window { get; init; }

    public bool Coloured { get; init; }

    /// <summary>Whether both streams go to one screen.</summary>
    public bool OneStream { get; init; }

    public bool ShowsProgress { get; init; }

    /// <summary>Gives the token for each stretch of work that Ctrl-C may stop.</summary>
    public Func<CancellationToken> Interrupt { get; init; } = () => CancellationToken.None;

    public override TextWriter Out { get; } = new StringWriter { NewLine = "\n" };

    public override TextWriter Error => OneStream ? Out : field ??= new StringWriter { NewLine = "\n" };

    public override bool OutputIsTerminal => Window is not null;

    public override bool ErrorIsTerminal => ShowsProgress;

    public override bool Colour => Coloured;

    public override int Width => Window ?? base.Width;

    public override Stream OpenInput() => new MemoryStream(Encoding.UTF8.GetBytes(Input));

    public override Interruption CatchInterrupt() => new(Interrupt());

    public Outcome Run(params string[] words) => new(CommandLine.Run(words, this), Out.ToString()!, Error.ToString()!);
}

internal sealed record Outcome(int Code, string Out, string Error)
{
    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Out.Length > 0 ? Out : throw Unexpected());

    /// <summary>The rows of CSV without quoted commas, each by its header.</summary>
    public List<Dictionary<string, string>> Csv => Cells.Read(Out);

    public Outcome Succeeded() => Code == 0 ? this : throw Unexpected();

    /// <summary>Asserts exit code 2, no result, no stack trace, and a message with each of the parts.</summary>
    public void Refused(params string[] parts)
    {
        Assert.True(Code == 2, Unexpected().Message);
        Assert.Equal("", Out);
        Assert.DoesNotContain("Exception", Error, StringComparison.Ordinal);
        Assert.All(parts, part => Assert.Contains(part, Error, StringComparison.Ordinal));
    }

    private InvalidOperationException Unexpected() => new($"Exit code {Code}.\n{Out}\n{Error}");
}

internal static class Cells
{
    public static List<Dictionary<string, string>> Read(string csv)
    {
        string[][] rows = [.. csv.TrimEnd('\n').Split('\n').Select(line => line.Split(','))];
        Assert.All(rows, row => Assert.Equal(rows[0].Length, row.Length));
        return [.. rows.Skip(1).Select(row => rows[0].Zip(row).ToDictionary())];
    }

    public static double Number(this Dictionary<string, string> row, string header) =>
        double.Parse(row[header], CultureInfo.InvariantCulture);

    /// <summary>Follows a path such as <c>groups.0.parameters.a.value</c>.</summary>
    public static JsonElement At(this JsonElement json, string path) => path.Split('.').Aggregate(
        json, (owner, key) => int.TryParse(key, out int index) ? owner[index] : owner.GetProperty(key));

    public static double Number(this JsonElement json, string path) => json.At(path).GetDouble();

    public static string? Text(this JsonElement json, string path) => json.At(path).GetString();

    public static List<JsonElement> List(this JsonElement json, string path) => [.. json.At(path).EnumerateArray()];

    public static string[] WarningCodes(this JsonElement json) =>
        [.. json.List("warnings").Select(w => w.Text("code")!)];

    /// <summary>Asserts agreement to a number of significant digits.</summary>
    public static void Is(this double actual, double expected, int digits = 7) =>
        Assert.Equal(expected, actual, Math.Abs(expected) * Math.Pow(10, -digits));
}
