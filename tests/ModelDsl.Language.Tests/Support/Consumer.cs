using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;
using ModelDsl.Generator;

namespace ModelDsl.Language.Tests.Support;

/// <summary>
/// A user's project in memory: every warning is on, doc comments are checked, and no using is implied.
/// </summary>
internal static class Consumer
{
    private static readonly CSharpParseOptions Parsing = new(LanguageVersion.Latest, DocumentationMode.Diagnose);

    private static readonly MetadataReference[] References =
    [
        .. "System.Private.CoreLib System.Runtime System.Memory System.Runtime.InteropServices".Split(' ')
            .Select(name => MetadataReference.CreateFromFile(Assembly.Load(name).Location)),
        MetadataReference.CreateFromFile(typeof(Model).Assembly.Location),
    ];

    [ModuleInitializer]
    public static void SetUpSnapshots()
    {
        VerifySourceGenerators.Initialize();
        UseProjectRelativeDirectory("Snapshots");
        DiffEngine.DiffRunner.Disabled = true;
    }

    public static AdditionalText File(string path, string? text) => new MemoryFile(path, text);

    public static CSharpCompilation Project(string code = "") => CSharpCompilation.Create(
        "Consumer",
        [CSharpSyntaxTree.ParseText(code, Parsing)],
        References,
        new CSharpCompilationOptions(
            OutputKind.DynamicallyLinkedLibrary,
            optimizationLevel: OptimizationLevel.Release,
            checkOverflow: true,
            warningLevel: 9999,
            nullableContextOptions: NullableContextOptions.Enable));

    public static GeneratorDriver Driver(
        IEnumerable<AdditionalText> files, string rootNamespace = "Lab", params string[] switchedOn) =>
        CSharpGeneratorDriver.Create(
            [new FitGenerator().AsSourceGenerator()],
            files,
            Parsing,
            new Options(rootNamespace, switchedOn),
            new GeneratorDriverOptions(default, trackIncrementalGeneratorSteps: true));

    /// <summary>Builds the project, and gives its warnings and errors with the assembly, if there is one.</summary>
    public static (string[] Complaints, byte[] Image) Build(
        IEnumerable<AdditionalText> files, string code = "", string rootNamespace = "Lab")
    {
        Driver(files, rootNamespace)
            .RunGeneratorsAndUpdateCompilation(Project(code), out var compilation, out var generated);
        using var image = new MemoryStream();
        var all = generated.Concat(compilation.Emit(image).Diagnostics);
        var complaints = all.Where(d => d.Severity >= DiagnosticSeverity.Warning);
        return ([.. complaints.Select(d => d.ToString())], image.ToArray());
    }

    /// <summary>Builds a project that must be free of warnings, and loads it.</summary>
    public static Assembly Load(IEnumerable<AdditionalText> files, string code = "", string rootNamespace = "Lab")
    {
        var (complaints, image) = Build(files, code, rootNamespace);
        Assert.True(complaints.Length == 0, string.Join('\n', complaints.Take(10)));
        return Assembly.Load(image);
    }

    public static Model GeneratedModel(this Assembly assembly, string className) =>
        (Model)assembly.GetType(className, throwOnError: true)!.GetProperty("Model")!.GetValue(null)!;

    private sealed class MemoryFile(string path, string? text) : AdditionalText
    {
        public override string Path => path;

        public override SourceText? GetText(CancellationToken cancellationToken = default) =>
            text is null ? null : SourceText.From(text);
    }

    private sealed class Options(string rootNamespace, string[] switchedOn) : AnalyzerConfigOptionsProvider
    {
        public override AnalyzerConfigOptions GlobalOptions { get; } = new Properties(rootNamespace, switchedOn);

        public override AnalyzerConfigOptions GetOptions(SyntaxTree tree) => GlobalOptions;

        public override AnalyzerConfigOptions GetOptions(AdditionalText textFile) => GlobalOptions;
    }

    private sealed class Properties(string rootNamespace, string[] switchedOn) : AnalyzerConfigOptions
    {
        public override bool TryGetValue(string key, [NotNullWhen(true)] out string? value) =>
            (value = key.Replace("build_property.", "") switch
            {
                "RootNamespace" => rootNamespace,
                "ProjectDir" => "/lab/",
                var name => switchedOn.Contains(name) ? "true" : null,
            }) is not null;
    }
}
