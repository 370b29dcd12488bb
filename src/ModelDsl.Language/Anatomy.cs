using ModelDsl.Language.Algebra;
using ModelDsl.Language.Binding;

namespace ModelDsl.Language;

/// <summary>What a model's text says of its parts, and its compiled form no longer shows.</summary>
/// <param name="source">The model's Source.</param>
/// <param name="data">The names of its inputs and observed.</param>
internal sealed class Anatomy(string source, IEnumerable<string> data)
{
    private BoundModel Model => field ??= new FitFile(source, null, data, isExact: true).Checked().GetModel(null);

    /// <summary>Whether it is one complex equation, and so has the real part first and the imaginary second.</summary>
    public bool IsComplex => Model.Equations.Count == 2 && Model.Equations[1].IsImaginary;

    /// <summary>Whether an equation's left side is a column with its sign turned.</summary>
    public bool IsNegated(int equation) => Model.Equations[equation].Left.Operation == Operation.Negate;

    /// <summary>
    /// For each term of an explicit equation's largest <c>sum</c>, the curve with that term in place of the whole sum.
    /// </summary>
    /// <param name="equation">The equation, which uses one input.</param>
    /// <param name="x">Values of that input.</param>
    /// <param name="parameters">Those of the parameters.</param>
    /// <param name="most">With more terms than this, none is given.</param>
    public double[][] Terms(int equation, double[] x, double[] parameters, int most)
    {
        if (source.IndexOf("sum", StringComparison.OrdinalIgnoreCase) < 0
            || Model.Equations[equation] is not { Left: var left, Right: var right }
            || left.Operation != Operation.Column || right.DependsOn(Dependence.Unknown))
        {
            return [];
        }

        var sum = Graph.Sort(right).Where(node => node.IsPerRow && Model.Sums.ContainsKey(node))
            .OrderByDescending(node => Graph.Sort(node).Count).FirstOrDefault();
        return sum is null || Model.Sums[sum].Length > most ? [] : Array.ConvertAll(Model.Sums[sum], term =>
        {
            var graph = new Graph(Diagnostics.Budget.ForCompiling());
            var alone = Graph.Rewrite(right, (node, operands) =>
                node == sum ? Graph.Rewrite(term, Copy) : Copy(node, operands));
            var evaluator = new Evaluator(alone);
            return Array.ConvertAll(x, at => evaluator.Evaluate(_ => at));

            Node Copy(Node node, Node[] operands) => node.Operation == Operation.Parameter
                ? graph.Number(parameters[node.Index])
                : graph.Copy(node, operands);
        });
    }
}
