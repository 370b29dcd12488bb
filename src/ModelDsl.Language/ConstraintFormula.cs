using ModelDsl.Language.Algebra;
using ModelDsl.Language.Binding;
using ModelDsl.Language.Diagnostics;
using ModelDsl.Language.Syntax;

namespace ModelDsl.Language;

/// <summary>Constraints that are given apart from any model. Every name in them is a parameter.</summary>
internal static class ConstraintFormula
{
    /// <param name="text">What would follow the word <c>constraint</c>.</param>
    /// <param name="place">Names the text in messages.</param>
    /// <exception cref="LanguageException">The text is no linear equality or inequality.</exception>
    public static List<BoundConstraint> Parse(string text, string place)
    {
        text = ConstraintSyntax.Statement(text);
        var diagnostics = new DiagnosticList(new SourceText(text, place));
        var statements = FileParser.Parse(diagnostics, Definitions.IsBuiltIn);
        diagnostics.ThrowIfErrors();
        if (!statements.TrueForAll(statement => statement is ConstraintSyntax))
        {
            diagnostics.Report(
                Fault.InvalidConstraint, new(0, text.Length), "expected one, as in: a + b = 1, or: p < q");
        }

        var relations = statements.OfType<ConstraintSyntax>().Select(constraint => constraint.Relation).ToList();
        string[] names = [.. relations.SelectMany(Roles.Names).Distinct()];
        var (definitions, scope) = (new Definitions(), new Scope(diagnostics, "use a parameter"));
        for (int j = 0; j < names.Length; j++)
        {
            scope.Define(names[j], definitions.Graph.Leaf(Operation.Parameter, j));
        }

        List<BoundConstraint?> bound = [];
        var binder = new ExpressionBinder(definitions, scope, diagnostics);
        diagnostics.WithinLimits(definitions.Graph.Budget, default, () =>
            bound = relations.ConvertAll(relation => ConstraintBinder.Bind(relation, binder, names)));
        diagnostics.ThrowIfErrors();
        return bound!;
    }
}
