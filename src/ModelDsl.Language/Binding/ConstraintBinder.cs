using ModelDsl.Language.Algebra;
using ModelDsl.Language.Diagnostics;
using ModelDsl.Language.Syntax;

namespace ModelDsl.Language.Binding;

/// <summary>Lower ≤ Σ coefficient·parameter ≤ upper.</summary>
internal sealed class BoundConstraint(List<(string Name, double Coefficient)> terms, double lower, double upper)
{
    public List<(string Name, double Coefficient)> Terms { get; } = terms;

    public double Lower { get; } = lower;

    public double Upper { get; } = upper;
}

/// <summary>Brings a constraint to its coefficients.</summary>
internal static class ConstraintBinder
{
    /// <summary>Null after a mistake.</summary>
    public static BoundConstraint? Bind(
        RelationSyntax syntax, ExpressionBinder binder, IReadOnlyList<string> parameters)
    {
        var difference = Operation.Subtract.Of(binder.Bind(syntax.Left), binder.Bind(syntax.Right));
        if (difference.DependsOn(Dependence.Error))
        {
            return null;
        }

        var nodes = Graph.Sort(difference);
        var leaves = nodes.FindAll(node => node.Operation == Operation.Parameter);
        string? fault = syntax.Relation == FitLexer.NOT_EQUAL ? "a constraint cannot be '!='; use '=', '<' or '>'"
            : difference.IsPerRow ? "a constraint holds parameters and numbers only, and no data"
            : !nodes.TrueForAll(IsAffine)
                ? "a constraint must be linear in the parameters; multiply a ratio out, or substitute it with 'let'"
            : null;
        if (fault is null)
        {
            double limit = 0 - new Evaluator(difference).Evaluate(_ => 0);
            var terms = leaves.ConvertAll(leaf => (Name: parameters[leaf.Index], Coefficient: Slope(difference, leaf)))
                .FindAll(term => term.Coefficient != 0);
            fault = terms.Count == 0 ? "no parameter is left in this constraint"
                : double.IsNaN(terms.Sum(term => 0 * term.Coefficient) + (0 * limit))
                    ? "the numbers in a constraint must be finite"
                : null;
            if (fault is null)
            {
                return new(
                    terms,
                    syntax.Relation is FitLexer.LESS or FitLexer.LESS_EQUAL ? double.NegativeInfinity : limit,
                    syntax.Relation is FitLexer.GREATER or FitLexer.GREATER_EQUAL ? double.PositiveInfinity : limit);
            }
        }

        binder.Fail(Fault.InvalidConstraint, syntax.Span, fault);
        return null;
    }

    private static double Slope(Node affine, Node parameter) =>
        new Evaluator(Simplifier.Differentiate(affine, parameter)).Evaluate(_ => 0);

    private static bool IsAffine(Node node) => node.Operation.Name switch
    {
        "add" or "sub" or "neg" => true,
        "mul" => node[0].IsConstant || node[1].IsConstant,
        "div" => node[1].IsConstant,
        _ => node.Operands.Length == 0,
    };
}
