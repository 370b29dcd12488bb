using Microsoft.CodeAnalysis.Diagnostics;
using ModelDsl.Language.CSharp;

namespace ModelDsl.Generator;

/// <summary>What a project says of its generated classes. Equal settings keep the compiled files cached.</summary>
/// <param name="RootNamespace">Empty for the global one.</param>
/// <param name="Folder">The project's folder, if the folders below it get namespaces of their own.</param>
/// <param name="IsInternal">Whether the classes are internal.</param>
internal sealed record ProjectSettings(string RootNamespace, string? Folder, bool IsInternal)
{
    public static ProjectSettings Of(AnalyzerConfigOptions options)
    {
        string Get(string name) => options.TryGetValue("build_property." + name, out string? value) ? value.Trim() : "";
        bool IsOn(string name) => Get(name).Equals("true", StringComparison.OrdinalIgnoreCase);
        return new(
            Get("RootNamespace"), IsOn("FitFolderNamespaces") ? Get("ProjectDir") : null, IsOn("FitInternalClasses"));
    }

    /// <summary>A file outside the project's folder has the root namespace.</summary>
    public string NamespaceOf(string path)
    {
        string file = path.Replace('\\', '/'), root = Folder?.Replace('\\', '/').TrimEnd('/') + "/";
        string below = Folder is not (null or "") && file.StartsWith(root, StringComparison.OrdinalIgnoreCase)
            ? file.Substring(root.Length, file.LastIndexOf('/') + 1 - root.Length)
            : "";
        return Identifiers.Namespace($"{RootNamespace}.{below.Replace('/', '.')}");
    }
}
