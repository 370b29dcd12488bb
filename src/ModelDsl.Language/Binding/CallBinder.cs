using ModelDsl.Language.Algebra;
using ModelDsl.Language.Diagnostics;
using ModelDsl.Language.Syntax;

namespace ModelDsl.Language.Binding;

/// <summary>Binds calls and conditions. A text's own function wins over any that is built in.</summary>
internal sealed class CallBinder(
    ExpressionBinder binder, Definitions definitions, Scope scope, DiagnosticList diagnostics)
{
    private readonly Graph _graph = definitions.Graph;

    /// <summary>Gives the first value where a condition holds, and the second elsewhere.</summary>
    private delegate Node Choice(Node then, Node otherwise);

    public Node Bind(CallSyntax call)
    {
        if (definitions.Find(call.Name.Text) is { } own)
        {
            return Expand(own, call);
        }

        if (BuiltIn(call) is not { } name)
        {
            ReportUnknown(call);
            Array.ForEach(call.Arguments, argument => binder.BindAny(argument));
            return binder.Error();
        }

        return FunctionNames.Doubt(call, name) is { } doubt ? binder.Fail(Fault.Ambiguous, call.Span, doubt)
            : name is CallSyntax.And or CallSyntax.Or or CallSyntax.Not ? Truth(call)
            : name == "if" ? BindChoice(call)
            : BuiltInShapes.Find(name) is { } shape ? Expand(shape, call)
            : Apply(name, call, Array.ConvertAll(call.Arguments, binder.BindAny));
    }

    /// <summary>1 where a condition holds, and 0 elsewhere.</summary>
    public Node Truth(ExpressionSyntax condition) => Test(condition)(_graph.Number(1), _graph.Number(0));

    /// <summary>Where the name is a value, another tool's spelling is a product without its '*'.</summary>
    private string? BuiltIn(CallSyntax call)
    {
        string spelling = call.Name.Text;
        string? name = Functions.Exists(spelling) ? spelling : FunctionNames.Resolve(spelling);
        bool isProduct = name == "pi" ? call.Arguments.Length > 0 : name != spelling && scope.Contains(spelling);
        return isProduct || definitions.Find(spelling) is not null ? null : name;
    }

    private Node Apply(string name, CallSyntax call, Node[] arguments)
    {
        string spelling = call.Name.Text;
        switch (name, arguments.Length)
        {
            case ("pi", 0):
                return _graph.Number(Math.PI);
            case ("complex", 2):
                return Operation.Add.Of(
                    arguments[0], Operation.Multiply.Of(arguments[1], _graph.Leaf(Operation.Imaginary, 0)));
            case ("complex", _):
                return binder.Fail(Fault.WrongArguments, call.Span, "complex takes a real and an imaginary part");
            case ("log", 2) when spelling is "LOG" or "math.log" || spelling.EndsWith(".Log", StringComparison.Ordinal):
                return Operation.Divide.Of(Functions.Log.Of(arguments[0]), Functions.Log.Of(arguments[1]));
            case ("sinc", 1) when spelling.IndexOf('.') >= 0:
                return Functions.Sinc.Of(Operation.Multiply.Of(_graph.Number(Math.PI), arguments[0]));
        }

        var function = name switch
        {
            "real" => Operation.Real,
            "imag" => Operation.Imag,
            "conj" => Operation.Conj,
            "arg" => Operation.Arg,
            _ => Functions.Get(name),
        };
        bool folds = Functions.IsAssociative(function);
        if (folds ? arguments.Length < 2 : arguments.Length != function.Arity)
        {
            string count = folds ? "two or more arguments" : function.Arity == 1 ? "one argument" : "two arguments";
            string advice = function == Functions.Log && arguments.Length == 2
                ? "; for another base, write log(x)/log(base)"
                : "";
            return binder.Fail(Fault.WrongArguments, call.Span, $"{spelling} takes {count}{advice}");
        }

        return folds ? arguments.Aggregate((a, b) => function.Of(a, b)) : function.Of(arguments);
    }

    private void ReportUnknown(CallSyntax call)
    {
        string name = call.Name.Text;
        if (definitions.Broken.Contains(name) || diagnostics.IsFull)
        {
            return;
        }

        var known = FunctionNames.All.Concat(definitions.All.Select(function => function.Name));
        string advice = scope.Contains(name) || call.Name.IsConstant ? $"for a product, write {name}*(...)"
            : Distributions.Has(name) ? $"a distribution stands alone after '~', as in: y ~ {name}(...)"
            : name == "sum" ? $"write it as in: {ExpressionBuilder.SumForm}"
            : name == "solve" ? $"write it as in: {ExpressionBuilder.RootForm}"
            : name == "integral" ? $"write it as in: {ExpressionBuilder.IntegralForm}"
            : name == "constraint" ? "start a constraint with a name or a number"
            : Spelling.Suggest(Spellings.WithoutPrefix(name), known)
                ?? (name.IndexOf('.') >= 0 ? "drop its prefix, and define it with 'fn'"
                    : call.Arguments.Length == 1 && call.Arguments[0] is NumberSyntax
                    ? $"write {name}[...] for an index, or {name}*(...) for a product"
                    : $"write {name}*(...) for a product, or define it with 'fn'");
        binder.Fail(Fault.UnknownFunction, call.Name.Span, $"unknown function '{name}'; {advice}");
    }

    private Node BindChoice(CallSyntax call) => call.Arguments.Length == 3
        ? Test(call.Arguments[0])(binder.BindAny(call.Arguments[1]), binder.BindAny(call.Arguments[2]))
        : binder.Fail(Fault.WrongArguments, call.Span,
            $"{call.Name.Text} takes a condition and two values, as in if(x < c, p, q)");

    private Choice Test(ExpressionSyntax condition)
    {
        if (condition is RelationSyntax { Relation: not FitLexer.ASSIGN } comparison)
        {
            return Compare(comparison);
        }

        if (condition is CallSyntax call
            && BuiltIn(call) is (CallSyntax.And or CallSyntax.Or or CallSyntax.Not) and var name)
        {
            var tests = Array.ConvertAll(call.Arguments, Test);
            Array.Reverse(tests);
            return name switch
            {
                CallSyntax.And when tests.Length > 1 => (p, q) => tests.Aggregate(p, (rest, test) => test(rest, q)),
                CallSyntax.Or when tests.Length > 1 => (p, q) => tests.Aggregate(q, (rest, test) => test(p, rest)),
                CallSyntax.Not when tests.Length == 1 => (p, q) => tests[0](q, p),
                _ => (_, _) => binder.Fail(Fault.WrongArguments, call.Span,
                    $"{call.Name.Text} takes {(name == CallSyntax.Not ? "one condition" : "two or more conditions")}"),
            };
        }

        var value = binder.BindAny(condition);
        return (p, q) => Operation.IfEqual.Of(value, _graph.Number(0), q, p);
    }

    private Choice Compare(RelationSyntax test)
    {
        var first = test.Left;
        while (first is ChainSyntax or PowerSyntax)
        {
            first = (first as ChainSyntax)?.Operands[0] ?? ((PowerSyntax)first).Left;
        }

        if (first is CallSyntax { Name.Text: "not" } call && BuiltIn(call) is not null)
        {
            binder.Fail(Fault.Ambiguous, test.Span, "tools differ on how far 'not' reaches; write not(a < b)");
        }

        Node a = binder.BindAny(test.Left), b = binder.BindAny(test.Right);
        return (p, q) => test.Relation switch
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
        if (binder.Match(call, function.Arguments, i => function.Syntax.Defaults[i] is not null) is not { } matched)
        {
            return binder.Error();
        }

        var arguments = new Node[matched.Length];
        for (int i = 0; i < arguments.Length; i++)
        {
            arguments[i] = matched[i] is { } argument ? binder.BindAny(argument)
                : function.Defaults[i] is { } preset ? _graph.Number(preset.Value)
                : binder.Error();
        }

        if (function.Body is not { } body)
        {
            return binder.Error();
        }

        var images = Graph.Rewrite(body, (node, operands) =>
            node.Operation == Operation.Variable ? arguments[node.Index] : _graph.Copy(node, operands));
        return images[body[body.Count - 1]];
    }
}
