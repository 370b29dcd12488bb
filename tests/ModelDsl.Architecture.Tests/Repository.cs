using System.Diagnostics;
using System.Reflection;
using System.Text.Json.Nodes;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace ModelDsl.Architecture.Tests;

/// <summary>The checkout that the tests were built in. A project is named by its folder, as in src/ModelDsl.</summary>
internal static class Repository
{
    private static readonly string Root = FindRoot(AppContext.BaseDirectory);

    public static string ArchitecturePage => File.ReadAllText(Path.Join(Root, "docs", "architecture.md"));

    public static IEnumerable<string> Projects =>
        from parent in new[] { "generators", "src" }
        from folder in new DirectoryInfo(Path.Join(Root, parent)).GetDirectories()
        where folder.GetFiles("*.csproj").Length > 0
        select $"{parent}/{folder.Name}";

    /// <summary>
    /// The project as the compiler gets it. Each file has the path that the project shows it under, which for a file
    /// from elsewhere is its link.
    /// </summary>
    public static CSharpCompilation Compile(string project)
    {
        string folder = Path.Join(Root, project);
        JsonNode items = AskBuild(folder);
        CSharpCommandLineArguments arguments = CSharpCommandLineParser.Default.Parse(
            items["CscCommandLineArgs"]!.AsArray().Select(item => (string)item!["Identity"]!), folder, null);
        var trees =
            from item in items["Compile"]!.AsArray()
            let file = (string)item["FullPath"]!
            let path = (string?)item["Link"] ?? Path.GetRelativePath(folder, file)
            select CSharpSyntaxTree.ParseText(File.ReadAllText(file), arguments.ParseOptions, path.Replace('\\', '/'));
        return CSharpCompilation.Create(
            arguments.CompilationName,
            trees,
            arguments.MetadataReferences.Select(reference => MetadataReference.CreateFromFile(reference.Reference)),
            arguments.CompilationOptions);
    }

    /// <summary>A design-time build, as editors run: it works out the compiler's input, and compiles nothing.</summary>
    private static JsonNode AskBuild(string folder)
    {
        string configuration =
            typeof(Repository).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>()!.Configuration;
        string[] words =
        [
            "msbuild", "-nodeReuse:false", "-target:Compile", "-getItem:Compile,CscCommandLineArgs",
            $"-property:Configuration={configuration};DesignTimeBuild=true;BuildProjectReferences=false",
            "-property:SkipCompilerExecution=true;ProvideCommandLineArgs=true",
            // Of several frameworks, the oldest has all of the folders.
            .. File.ReadAllText(Directory.GetFiles(folder, "*.csproj")[0]).Contains("net8.0", StringComparison.Ordinal)
                ? (string[])["-property:TargetFramework=net8.0"]
                : [],
            // An output that never exists keeps the step from being skipped as up to date.
            "-property:NonExistentFile=__NonExistentFile__",
        ];
        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        using Process build = Process.Start(new ProcessStartInfo(host, words)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        Task<string> errors = build.StandardError.ReadToEndAsync();
        string output = build.StandardOutput.ReadToEnd();
        build.WaitForExit();
        Assert.True(build.ExitCode == 0, $"MSBuild cannot read {folder}:\n{errors.Result}");
        return JsonNode.Parse(output)!["Items"]!;
    }

    private static string FindRoot(string folder) =>
        File.Exists(Path.Join(folder, "ModelDsl.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder)!);
}
