using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using ModelDsl.Language.CSharp;
using Fault = ModelDsl.Language.Diagnostics.Fault;
using FitDiagnostic = ModelDsl.Language.Diagnostics.Diagnostic;

namespace ModelDsl.Generator;

/// <summary>Turns the language's diagnostics into the compiler's, located in the .fit file.</summary>
internal static class Reporting
{
    public static Diagnostic Convert(FitDiagnostic diagnostic, string path)
    {
        var severity = diagnostic.IsError ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning;
        var descriptor = new DiagnosticDescriptor(
            diagnostic.Id, diagnostic.Fault.ToString(), "{0}", "ModelDsl", severity, isEnabledByDefault: true);
        var span = diagnostic.Span;
        var lines = new LinePositionSpan(Position(diagnostic, span.Start), Position(diagnostic, span.End));
        return Diagnostic.Create(
            descriptor, Location.Create(path, new TextSpan(span.Start, span.Length), lines), diagnostic.Message);
    }

    public static Diagnostic DuplicateClass(GeneratedFile file, GeneratedClass clash, string otherPath)
    {
        string message = $"{otherPath} also makes a class '{clash.Name}'; rename one of the models or files";
        return Convert(new FitDiagnostic(Fault.DuplicateClass, file.Source, clash.Span, message), file.Path);
    }

    private static LinePosition Position(FitDiagnostic diagnostic, int offset)
    {
        diagnostic.Source.Locate(offset, out int line, out int column);
        return new LinePosition(line - 1, column - 1);
    }
}
