using ModelDsl.Language.Algebra;
using ModelDsl.Language.Binding;
using ModelDsl.Language.Diagnostics;
using ModelDsl.Language.Kernels;
using ModelDsl.Language.Syntax;

namespace ModelDsl.Language;

/// <summary>A sigma or a weight that is given apart from any model. Every name in it but one is a column.</summary>
internal sealed class SpreadFormula
{
    /// <exception cref="LanguageException">The text is not one expression.</exception>
    public SpreadFormula(string text, string place)
    {
        var diagnostics = new DiagnosticList(new SourceText(text, place));
        var statements = FileParser.Parse(diagnostics, Definitions.IsBuiltIn);
        diagnostics.ThrowIfErrors();
        var expression = statements.Count == 1 && statements[0] is EquationSyntax { Left: null } only
            ? only.Right
            : throw new LanguageException([new Diagnostic(
                Fault.InvalidNoise, diagnostics.Source, new(0, text.Length), "expected one expression, as in: 1/y^2")]);
        var names = Roles.Names(expression);
        (Names, FollowsFit) = ([.. names.Except([NoiseBinder.Fitted])], names.Contains(NoiseBinder.Fitted));
        var (definitions, scope) = (new Definitions(), new Scope(diagnostics, "use a column"));
        string[] columns = [.. Names, NoiseBinder.Fitted];
        for (int c = 0; c < columns.Length; c++)
        {
            scope.Define(columns[c], definitions.Graph.Leaf(Operation.Column, c));
        }

        KernelProgram? kernel = null;
        diagnostics.WithinLimits(definitions.Graph.Budget, expression.Span, () =>
        {
            var value = new ExpressionBinder(definitions, scope, diagnostics).Bind(expression);
            if (value.DependsOn(Dependence.Calculus))
            {
                diagnostics.Report(
                    Fault.InvalidNoise, expression.Span, "a sigma or a weight holds no solve or integral");
            }

            kernel = diagnostics.ErrorCount > 0
                ? null
                : KernelCompiler.CompileValue(value, columns.Length, Budget.ForCompiling());
        });
        diagnostics.ThrowIfErrors();
        Kernel = kernel!;
    }

    /// <summary>The columns that the kernel reads before the fitted value.</summary>
    public string[] Names { get; }

    public bool FollowsFit { get; }

    public KernelProgram Kernel { get; }
}
