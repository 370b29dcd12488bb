using ModelDsl.Language.Syntax;

namespace ModelDsl.Language.Binding;

/// <summary>Decides which names of a bare formula are inputs, which are observed and which are parameters.</summary>
internal sealed class Roles
{
    /// <param name="equations">The formula.</param>
    /// <param name="columns">Names that are data.</param>
    /// <param name="isExact">Whether no others are, not even x or those on the left.</param>
    public Roles(List<EquationSyntax> equations, IEnumerable<string> columns, bool isExact = false)
    {
        var data = new HashSet<string>(isExact ? columns : columns.Concat(["x"]));
        var onTheRight = new HashSet<string>();
        var all = new List<string>();
        var leftSides = equations.ConvertAll(LeftNames);
        for (int i = 0; i < equations.Count; i++)
        {
            var right = Names(equations[i].Right);
            data.UnionWith(Columns(equations[i]));
            all.AddRange(leftSides[i]);
            all.AddRange(right);
            data.UnionWith(isExact ? [] : equations[i].Inputs);
            onTheRight.UnionWith(right);
            data.UnionWith(isExact ? [] : leftSides[i].Count > 0 ? leftSides[i] : ["y"]);
            if (!isExact && equations[i].Distribution is { Name.Text: "binomial", Arguments.Length: 2 } binomial)
            {
                data.UnionWith(binomial.Arguments[0] is RelationSyntax ? [] : Names(binomial.Arguments[0]));
            }

            leftSides[i] = leftSides[i].FindAll(data.Contains);
        }

        // In y/x = a + b*x only y is observed, but in x = r*cos(t) it is x.
        var observed = new HashSet<string>();
        foreach (var left in leftSides)
        {
            var others = left.FindAll(name => name != "x");
            var onlyLeft = others.FindAll(name => !onTheRight.Contains(name));
            observed.UnionWith(onlyLeft.Count > 0 ? onlyLeft : others.Count > 0 ? others : left);
        }

        // x and y come first, so that the columns of an implicit curve are in their usual order.
        var seen = new HashSet<string>();
        foreach (string name in (string[])["x", "y"])
        {
            if (all.Contains(name) && data.Contains(name) && !observed.Contains(name) && seen.Add(name))
            {
                Inputs.Add(name);
            }
        }

        foreach (string name in all.FindAll(seen.Add))
        {
            (observed.Contains(name) ? Observed : data.Contains(name) ? Inputs : Parameters).Add(name);
        }
    }

    public List<string> Inputs { get; } = [];

    public List<string> Observed { get; } = [];

    public List<string> Parameters { get; } = [];

    /// <summary>The names on the left of an equation. No left side means y.</summary>
    public static List<string> LeftNames(EquationSyntax equation) =>
        equation.Left is null ? ["y"] : Names(equation.Left);

    /// <summary>The names in backticks.</summary>
    public static List<string> Columns(EquationSyntax equation)
    {
        var names = new List<NameSyntax>();
        equation.Left?.CollectNames(names);
        equation.Right.CollectNames(names);
        return names.FindAll(name => name.IsColumn).ConvertAll(name => name.Text);
    }

    /// <summary>The names in an expression, in the order written, with repeats.</summary>
    public static List<string> Names(ExpressionSyntax expression)
    {
        var names = new List<NameSyntax>();
        expression.CollectNames(names);
        return names.FindAll(name => !name.IsDerivative).ConvertAll(name => name.Text);
    }
}
