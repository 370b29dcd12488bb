using System.Collections.Concurrent;
using ModelDsl.Catalog;
using ModelDsl.Language.Diagnostics;
using ModelDsl.Language.Syntax;

namespace ModelDsl.Language.Binding;

/// <summary>The <see cref="Shapes"/>, each bound at its first use and then shared by all texts.</summary>
internal static class BuiltInShapes
{
    private static ConcurrentDictionary<string, BoundFunction>? _bound;

    public static IEnumerable<string> Names => Shapes.All.Select(NameIn);

    public static BoundFunction? Find(string name) => Array.Find(Shapes.All, shape => NameIn(shape) == name) is { } text
        ? (_bound ??= []).GetOrAdd(text, Bind)
        : null;

    private static string NameIn(string text) => text.Substring("fn ".Length, text.IndexOf('(') - "fn ".Length);

    private static BoundFunction Bind(string text)
    {
        var diagnostics = new DiagnosticList(new SourceText(text, NameIn(text)));
        var definitions = new Definitions();
        definitions.Bind(FileParser.Parse(diagnostics, Definitions.IsBuiltIn), diagnostics);
        diagnostics.ThrowIfErrors();
        return definitions.All[0];
    }
}
