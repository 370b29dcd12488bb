using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace ModelDsl.Architecture.Tests;

/// <summary>
/// The folders of a project, lowest first. A symbol belongs to the folder of the file that declares it: namespaces
/// would miss the public types, and IL would miss the constants.
/// </summary>
internal sealed class Layers(params string[] order)
{
    private const string RootFolder = "root";

    /// <summary>The rows of the table under the heading "Layers", by project.</summary>
    public static Dictionary<string, Layers> Read(string page) => page.ReplaceLineEndings("\n").Split('\n')
        .SkipWhile(line => line != "## Layers").Skip(1)
        .TakeWhile(line => !line.StartsWith('#'))
        .SkipWhile(line => !line.StartsWith('|')).TakeWhile(line => line.StartsWith('|')).Skip(2)
        .Select(row => row.Replace("`", "").Split('|', StringSplitOptions.TrimEntries))
        .ToDictionary(cells => cells[1], cells => new Layers(cells[2].Split('→', StringSplitOptions.TrimEntries)));

    /// <summary>One line for each way in which the code departs from the layers.</summary>
    public List<string> Faults(CSharpCompilation code)
    {
        // No generator runs here, so a generated regular expression lacks its body.
        var errors = code.GetDiagnostics()
            .Where(found => found is { DefaultSeverity: DiagnosticSeverity.Error, Id: not "CS8795" }).ToList();
        if (errors.Count > 0)
        {
            return errors.ConvertAll(error => $"The code does not bind: {error}");
        }

        // The build writes the global usings and the assembly's attributes to obj.
        var files = code.SyntaxTrees.Where(file => FolderOf(file) != "obj").ToList();
        var folders = files.Select(FolderOf).ToList();
        return
        [
            .. folders.Except(order).Select(folder => $"The folder {folder} is in no layer."),
            .. order.Except(folders).Select(layer => $"The layer {layer} has no folder with code."),
            .. files.Where(file => order.Contains(FolderOf(file)))
                .SelectMany(file => UpwardUses(code.GetSemanticModel(file))).Distinct(),
        ];
    }

    private static string FolderOf(SyntaxTree file) => file.FilePath.Split('/') is [var top, _, ..] ? top : RootFolder;

    /// <summary>A loop or a deconstruction may call an extension method that it does not name.</summary>
    private static ISymbol? SymbolUsed(SemanticModel model, SyntaxNode node) => node switch
    {
        CommonForEachStatementSyntax loop => model.GetForEachStatementInfo(loop).GetEnumeratorMethod,
        AssignmentExpressionSyntax { Left: TupleExpressionSyntax or DeclarationExpressionSyntax } assignment =>
            model.GetDeconstructionInfo(assignment).Method,
        _ => model.GetSymbolInfo(node).Symbol,
    };

    /// <summary>Doc comments are trivia, which the walk does not enter.</summary>
    private IEnumerable<string> UpwardUses(SemanticModel model)
    {
        SyntaxTree file = model.SyntaxTree;
        string user = FolderOf(file);
        return
            from node in file.GetRoot().DescendantNodes()
            let symbol = SymbolUsed(model, node)
            where symbol is not (null or INamespaceSymbol)
            from declaration in symbol.Locations
            where declaration.IsInSource
            let owner = FolderOf(declaration.SourceTree!)
            where Array.IndexOf(order, owner) > Array.IndexOf(order, user)
            let line = node.GetLocation().GetLineSpan().StartLinePosition.Line + 1
            let name = symbol.ToDisplayString(SymbolDisplayFormat.CSharpShortErrorMessageFormat)
            select $"{file.FilePath} line {line}: {user} uses {name} of {owner}, which is above it.";
    }
}
