using ModelDsl.Language;
using ModelDsl.Language.CSharp;
using ModelDsl.Language.Diagnostics;

namespace ModelDsl.Generator;

/// <summary>What one .fit file compiles to. The pipeline caches it, so it keeps no syntax and no graph.</summary>
internal sealed class GeneratedFile
{
    /// <param name="path">The file.</param>
    /// <param name="text">Its text, or null if the compiler could not read it.</param>
    /// <param name="rootNamespace">The project's root namespace.</param>
    public GeneratedFile(string path, string? text, string? rootNamespace)
    {
        var file = new FitFile(text ?? "", path);
        var writer = file.CreateWriter();
        (Path, Source, Classes, Code) = (path, file.Source, writer.Classes, writer.Write(rootNamespace));
        Diagnostics = text is not null
            ? file.Diagnostics
            : [new(Fault.UnreadableFile, Source, default, "the file cannot be read as text; save it as UTF-8")];
    }

    public string Path { get; }

    public SourceText Source { get; }

    public GeneratedClass[] Classes { get; }

    public string Code { get; }

    public IReadOnlyList<Diagnostic> Diagnostics { get; }
}
