using ModelDsl.Language.Algebra;
using ModelDsl.Language.Diagnostics;
using ModelDsl.Language.Syntax;

namespace ModelDsl.Language.Binding;

/// <summary>Turns expressions into nodes, with names resolved and functions expanded.</summary>
internal sealed class ExpressionBinder(Definitions definitions, Scope scope, DiagnosticList diagnostics)
{
    private readonly Graph _graph = definitions.Graph;

    /// <summary>The terms of each <c>sum</c> that it has bound.</summary>
    public Dictionary<Node, Node[]> Sums { get; } = [];

    private CallBinder Calls => field ??= new(this, definitions, scope, diagnostics);

    /// <summary>An expression that must be real.</summary>
    public Node Bind(ExpressionSyntax expression) => BindParts(expression) is { IsReal: true } value
        ? value.Re
        : Fail(Fault.InvalidComplex, expression.Span, "this value is complex; take its real, imag, abs or arg");

    public Pair BindParts(ExpressionSyntax expression)
    {
        var pair = ComplexParts.Of(BindAny(expression), out var refused);
        return refused is null ? pair : Fail(Fault.InvalidComplex, expression.Span,
            $"{(refused.IsChoice ? "a comparison" : refused.Name)} takes no complex value; take real, imag or abs first");
    }

    /// <summary>An expression that may be complex, and is not yet split into its parts.</summary>
    public Node BindAny(ExpressionSyntax expression) => expression switch
    {
        NumberSyntax number => _graph.Number(number.Value),
        ImaginarySyntax => _graph.Leaf(Operation.Imaginary, 0),
        NameSyntax { IsConstant: true } name => _graph.Number(name.Text == "pi" ? Math.PI : double.PositiveInfinity),
        NameSyntax name => scope.Resolve(name, IsFunction(name.Text)) ?? Error(),
        NegationSyntax negation => Operation.Negate.Of(BindAny(negation.Operand)),
        PowerSyntax power when IsEuler(power) => Functions.Exp.Of(BindAny(power.Right)),
        PowerSyntax power => Functions.Pow.Of(BindAny(power.Left), BindAny(power.Right)),
        ChainSyntax chain => BindChain(chain),
        CalculusSyntax calculus => BindCalculus(calculus),
        CallSyntax call => Calls.Bind(call),
        RelationSyntax { Relation: FitLexer.ASSIGN } => Fail(
            Fault.WrongArguments, expression.Span, "a built-in function takes its arguments without names"),
        _ => Calls.Truth(expression),
    };

    public bool IsFunction(string name) =>
        name == "if" || Functions.Find(name) is not null || definitions.Find(name) is not null;

    /// <summary>The value of an expression that must be known beforehand, or null after a mistake.</summary>
    /// <param name="expression">The expression.</param>
    /// <param name="what">What it is, to begin a message.</param>
    /// <param name="allowInfinite">Whether it may be infinite.</param>
    public double? BindNumber(ExpressionSyntax expression, string what, bool allowInfinite = false)
    {
        var node = Bind(expression);
        if (node.IsConstant && (allowInfinite ? !double.IsNaN(node.Value) : !node.MayBlowUp))
        {
            return node.Value;
        }

        if (node.IsConstant)
        {
            Fail(Fault.InvalidValue, expression.Span, $"{what} must be a {(allowInfinite ? "" : "finite ")}number");
        }
        else if (!node.DependsOn(Dependence.Error))
        {
            Fail(
                Fault.NotConstant,
                expression.Span,
                $"{what} cannot depend on data or parameters{(node.DependsOn(Dependence.Calculus) ? ", or hold a solve or an integral" : "")}; use numbers and constants");
        }

        return null;
    }

    /// <summary>Puts arguments, given in order or by name, in the order of <paramref name="names"/>.</summary>
    /// <returns>Null after a mistake. An argument that may be left out, and is, is null too.</returns>
    public ExpressionSyntax?[]? Match(CallSyntax call, string[] names, Func<int, bool> isOptional)
    {
        var matched = new ExpressionSyntax?[names.Length];
        string Signature() => names.Length == 0
            ? $"{call.Name.Text} takes no arguments"
            : $"write {call.Name.Text}({string.Join(", ", names.Take(10))}{(names.Length > 10 ? ", ..." : "")})";

        _graph.Budget.Spend(names.Length);
        for (int i = 0; i < call.Arguments.Length; i++)
        {
            var named = call.Arguments[i] is RelationSyntax { Relation: FitLexer.ASSIGN } relation ? relation : null;
            int index = named is null ? i : Array.IndexOf(names, (named.Left as NameSyntax)?.Text);
            if (index < 0 || index >= names.Length || matched[index] is not null)
            {
                string fault = index < 0 ? "no argument has this name"
                    : index < names.Length ? $"'{names[index]}' is given twice"
                    : "too many arguments";
                Fail(Fault.WrongArguments, call.Arguments[i].Span, $"{fault}; {Signature()}");
                return null;
            }

            matched[index] = named?.Right ?? call.Arguments[i];
        }

        for (int i = 0; i < names.Length; i++)
        {
            if (matched[i] is null && !isOptional(i))
            {
                Fail(Fault.WrongArguments, call.Span, $"the argument '{names[i]}' is missing; {Signature()}");
                return null;
            }
        }

        return matched;
    }

    public Node Error() => _graph.Leaf(Operation.Error, 0);

    public Node Fail(Fault fault, TextSpan span, string message)
    {
        diagnostics.Report(fault, span, message);
        return Error();
    }

    private bool IsEuler(PowerSyntax power) =>
        power.HasBaseE ? !scope.DeclaresE : power.Left is CallSyntax { IsEuler: true };

    private Node BindCalculus(CalculusSyntax syntax)
    {
        var variable = _graph.Leaf(Operation.Bound, definitions.Variables.Count);
        definitions.Variables.Add(syntax.Variable.Text);
        var ends = Operation.Ends.Of([variable, .. syntax.Ends.Select(BindAny)]);
        var body = scope.Hiding(syntax.Variable.Text, variable, () => BindAny(syntax.Body));
        return syntax.IsRoot && !body.DependsOn(Dependence.Error) && !Graph.Sort(body).Contains(variable)
            ? Fail(
                Fault.WrongArguments,
                syntax.Body.Span,
                $"this does not hold '{syntax.Variable.Text}', so it has no root")
            : (syntax.IsRoot ? Operation.Root : Operation.Integral).Of(variable, ends, body);
    }

    private Node BindChain(ChainSyntax chain)
    {
        var operands = new Node[chain.Operands.Length];
        var result = operands[0] = BindAny(chain.Operands[0]);
        for (int i = 1; i < chain.Operands.Length; i++)
        {
            var operation = chain.Operators[i - 1] switch
            {
                '+' => Operation.Add,
                '-' => Operation.Subtract,
                '*' => Operation.Multiply,
                _ => Operation.Divide,
            };
            result = operation.Of(result, operands[i] = BindAny(chain.Operands[i]));
        }

        if (chain.IsUnrolled)
        {
            Sums[result] = operands;
        }

        return result;
    }
}
