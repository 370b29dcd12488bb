using ModelDsl.Language.Algebra;
using ModelDsl.Language.Diagnostics;
using ModelDsl.Language.Syntax;

namespace ModelDsl.Language.Binding;

/// <summary>Turns expressions into nodes, with names resolved and functions expanded.</summary>
internal sealed class ExpressionBinder(Definitions definitions, Scope scope, DiagnosticList diagnostics)
{
    private readonly Graph _graph = definitions.Graph;

    public Node Bind(ExpressionSyntax expression) => expression switch
    {
        NumberSyntax number => _graph.Number(number.Value),
        NameSyntax { IsConstant: true } name => _graph.Number(name.Text == "pi" ? Math.PI : double.PositiveInfinity),
        NameSyntax name => scope.Resolve(name, IsFunction(name.Text)) ?? Error(),
        NegationSyntax negation => Operation.Negate.Of(Bind(negation.Operand)),
        PowerSyntax { HasBaseE: true } power when !scope.DeclaresE => Functions.Exp.Of(Bind(power.Right)),
        PowerSyntax power => Functions.Pow.Of(Bind(power.Left), Bind(power.Right)),
        ChainSyntax chain => BindChain(chain),
        CallSyntax call => BindCall(call),
        RelationSyntax { Relation: FitLexer.ASSIGN } => Fail(
            Fault.WrongArguments, expression.Span, "a built-in function takes its arguments without names"),
        _ => Fail(Fault.MisplacedComparison, expression.Span,
            "a comparison stands only as the first argument of if, as in if(x < c, p, q)"),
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
                $"{what} cannot depend on data or parameters; use numbers and constants");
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

    private Node BindChain(ChainSyntax chain)
    {
        var result = Bind(chain.Operands[0]);
        for (int i = 1; i < chain.Operands.Length; i++)
        {
            var operation = chain.Operators[i - 1] switch
            {
                '+' => Operation.Add,
                '-' => Operation.Subtract,
                '*' => Operation.Multiply,
                _ => Operation.Divide,
            };
            result = operation.Of(result, Bind(chain.Operands[i]));
        }

        return result;
    }

    private Node BindCall(CallSyntax call)
    {
        string name = call.Name.Text;
        if (name == "if")
        {
            return BindChoice(call);
        }

        if (definitions.Find(name) is { } definition)
        {
            return Expand(definition, call);
        }

        var function = Functions.Find(name);
        if (function is null)
        {
            ReportUnknown(call.Name);
        }

        var arguments = Array.ConvertAll(call.Arguments, Bind);
        if (function is null)
        {
            return Error();
        }

        bool folds = Functions.IsAssociative(function);
        if (folds ? arguments.Length < 2 : arguments.Length != function.Arity)
        {
            string count = folds ? "two or more arguments" : function.Arity == 1 ? "one argument" : "two arguments";
            string advice = function == Functions.Log && arguments.Length == 2
                ? "; for another base, write log(x)/log(base)"
                : "";
            return Fail(Fault.WrongArguments, call.Span, $"{name} takes {count}{advice}");
        }

        var result = function.Of(folds ? [arguments[0], arguments[1]] : arguments);
        for (int i = 2; i < arguments.Length; i++)
        {
            result = function.Of(result, arguments[i]);
        }

        return result;
    }

    private void ReportUnknown(NameSyntax function)
    {
        string name = function.Text;
        if (definitions.Broken.Contains(name) || diagnostics.IsFull)
        {
            return;
        }

        string advice = scope.Contains(name) || function.IsConstant ? $"for a product, write {name}*(...)"
            : EquationSyntax.IsDistribution(name) ? $"a distribution stands alone after '~', as in: y ~ {name}(...)"
            : name.StartsWith("arc", StringComparison.Ordinal) && Functions.Find("a" + name.Substring(3)) is { } inverse
                ? $"did you mean '{inverse.Name}'?"
                : Spelling.Suggest(name, Functions.Names.Concat(definitions.All.Select(f => f.Name)))
                    ?? $"write {name}*(...) for a product, or define it with 'fn'";
        Fail(Fault.UnknownFunction, function.Span, $"unknown function '{name}'; {advice}");
    }

    private Node BindChoice(CallSyntax call)
    {
        if (call.Arguments.Length != 3
            || call.Arguments[0] is not RelationSyntax { Relation: not FitLexer.ASSIGN } test)
        {
            return call.Arguments.Length == 3 && call.Arguments[0] is RelationSyntax
                ? Fail(Fault.WrongArguments, call.Arguments[0].Span, "compare with '==', not '='")
                : Fail(
                    Fault.WrongArguments, call.Span, "if takes a comparison and two values, as in if(x < c, p, q)");
        }

        Node a = Bind(test.Left), b = Bind(test.Right), p = Bind(call.Arguments[1]), q = Bind(call.Arguments[2]);
        return test.Relation switch
        {
            FitLexer.LESS => Operation.IfLess.Of(a, b, p, q),
            FitLexer.LESS_EQUAL => Operation.IfLessOrEqual.Of(a, b, p, q),
            FitLexer.GREATER => Operation.IfLess.Of(b, a, p, q),
            FitLexer.GREATER_EQUAL => Operation.IfLessOrEqual.Of(b, a, p, q),
            FitLexer.EQUAL => Operation.IfEqual.Of(a, b, p, q),
            _ => Operation.IfEqual.Of(a, b, q, p),
        };
    }

    private Node Expand(BoundFunction function, CallSyntax call)
    {
        if (Match(call, function.Arguments, i => function.Syntax.Defaults[i] is not null) is not { } matched)
        {
            return Error();
        }

        var arguments = new Node[matched.Length];
        for (int i = 0; i < arguments.Length; i++)
        {
            arguments[i] = matched[i] is { } argument ? Bind(argument)
                : function.Defaults[i] is { } preset ? _graph.Number(preset.Value)
                : Error();
        }

        if (function.Body is not { } body)
        {
            return Error();
        }

        var images = Graph.Rewrite(body, (node, operands) =>
            node.Operation == Operation.Variable ? arguments[node.Index] : _graph.Copy(node, operands));
        return images[body[body.Count - 1]];
    }

    private Node Error() => _graph.Leaf(Operation.Error, 0);

    private Node Fail(Fault fault, TextSpan span, string message)
    {
        diagnostics.Report(fault, span, message);
        return Error();
    }
}
