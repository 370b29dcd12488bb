using ModelDsl.Language.Algebra;
using ModelDsl.Language.Binding;
using ModelDsl.Language.Diagnostics;
using ModelDsl.Language.Kernels;
using ModelDsl.Language.Syntax;

namespace ModelDsl.Language;

/// <summary>An expression of a table's columns that is given apart from any model.</summary>
internal sealed class RowFormula
{
    /// <exception cref="LanguageException">The text is not one expression.</exception>
    private RowFormula(string text, string place, bool isCondition)
    {
        var diagnostics = new DiagnosticList(new SourceText(text, place));
        var statements = FileParser.Parse(diagnostics, Definitions.IsBuiltIn, takesTexts: isCondition);
        var fault = isCondition ? Fault.MisplacedStatement : Fault.InvalidNoise;
        var only = statements.Count == 1 ? statements[0] as EquationSyntax : null;
        if (isCondition && only is not { Left: null } && text.Length < Limits.Tokens
            && TokenReader.Lex(text).Find(token => token.Type == FitLexer.ASSIGN) is { } assign)
        {
            throw new LanguageException([new(fault, diagnostics.Source, assign.Span(), "compare with '=='")]);
        }

        diagnostics.ThrowIfErrors();
        var expression = only is { Left: null } ? only.Right : throw new LanguageException([new Diagnostic(
            fault, diagnostics.Source, new(0, text.Length),
            $"expected one expression, as in: {(isCondition ? "x > 3 and state == \"on\"" : "1/y^2")}")]);
        List<NameSyntax> names = [];
        expression.CollectNames(names);
        FollowsFit = !isCondition && names.Exists(name => name.Text == NoiseBinder.Fitted);
        Names = [.. names.Select(name => name.Text).Except(isCondition ? [] : [NoiseBinder.Fitted])];
        Tests = Array.ConvertAll(Names, name => names.Find(syntax => syntax.Text == name).Test);
        Kernel = Compile(expression, isCondition ? Names : [.. Names, NoiseBinder.Fitted], diagnostics, fault);
    }

    /// <summary>
    /// The columns that the kernel reads; that of a sigma or a weight has the fitted value after them.
    /// </summary>
    public string[] Names { get; }

    /// <summary>For each name, the comparison whose difference it stands for, if any.</summary>
    public TextTest?[] Tests { get; }

    public bool FollowsFit { get; }

    public KernelProgram Kernel { get; }

    /// <summary>A sigma or a weight, in which <c>fitted</c> is the curve's value.</summary>
    public static RowFormula Spread(string text, string place) => new(text, place, isCondition: false);

    /// <summary>What chooses rows: those where it is not 0. It may compare columns with texts.</summary>
    public static RowFormula Condition(string text, string place) => new(DoubleQuoted(text), place, isCondition: true);

    /// <summary>Some shells make double quotes hard to type, so single ones stand for them.</summary>
    private static string DoubleQuoted(string text)
    {
        char[] plain = text.ToCharArray();
        for (int open = 0; open < text.Length; open++)
        {
            if (text[open] is '\'' or '"' or '`' && text.IndexOf(text[open], open + 1) is > 0 and var close)
            {
                plain[open] = plain[close] = text[open] == '`' ? '`' : '"';
                open = close;
            }
        }

        return new(plain);
    }

    private static KernelProgram Compile(
        ExpressionSyntax expression, string[] columns, DiagnosticList diagnostics, Fault fault)
    {
        var (definitions, scope) = (new Definitions(), new Scope(diagnostics, "use a column"));
        KernelProgram? kernel = null;
        diagnostics.WithinLimits(definitions.Graph.Budget, expression.Span, () =>
        {
            for (int c = 0; c < columns.Length; c++)
            {
                scope.Define(columns[c], definitions.Graph.Leaf(Operation.Column, c));
            }

            var value = new ExpressionBinder(definitions, scope, diagnostics).Bind(expression);
            if (value.DependsOn(Dependence.Calculus))
            {
                diagnostics.Report(fault, expression.Span, "only a model may hold a solve or an integral");
            }

            kernel = diagnostics.ErrorCount > 0
                ? null
                : KernelCompiler.CompileValue(value, columns.Length, Budget.ForCompiling());
        });
        diagnostics.ThrowIfErrors();
        return kernel!;
    }
}
