using ModelDsl.Language;
using ModelDsl.Language.CSharp;
using ModelDsl.Language.Diagnostics;

namespace ModelDsl.Generator;

/// <summary>What one .fit file compiles to. The pipeline caches it, so it keeps no syntax and no graph.</summary>
internal sealed class GeneratedFile
{
    /// <param name="path">The file.</param>
    /// <param name="text">Its text, or null if the compiler could not read it.</param>
    /// <param name="settings">Those of its project.</param>
    public GeneratedFile(string path, string? text, ProjectSettings settings)
    {
        var file = new FitFile(text ?? "", path);
        var writer = file.CreateWriter();
        (Path, Source, Classes, Namespace) = (path, file.Source, writer.Classes, settings.NamespaceOf(path));
        Code = writer.Write(Namespace.Replace("@", ""), settings.IsInternal);
        Diagnostics = text is not null
            ? file.Diagnostics
            : [new(Fault.UnreadableFile, Source, default, "the file cannot be read as text; save it as UTF-8")];
    }

    public string Path { get; }

    public SourceText Source { get; }

    public string Namespace { get; }

    public GeneratedClass[] Classes { get; }

    public string Code { get; }

    public IReadOnlyList<Diagnostic> Diagnostics { get; }
}
