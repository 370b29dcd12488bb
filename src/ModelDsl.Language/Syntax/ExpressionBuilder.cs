using Antlr4.Runtime;
using Antlr4.Runtime.Tree;
using ModelDsl.Language.Diagnostics;
using static ModelDsl.Language.Syntax.FitParser;

namespace ModelDsl.Language.Syntax;

/// <summary>Turns ANTLR's tree of an expression into syntax nodes, with sums unrolled.</summary>
/// <remarks>Its mistakes are a <see cref="SyntaxFault"/> or a <see cref="LimitException"/>.</remarks>
internal sealed class ExpressionBuilder(Indices indices)
{
    public const string SumForm = "sum(i = 1..3, a[i]*x^i)";
    public const string RootForm = "solve(u in 0..1, u = exp(-k*u))", IntegralForm = "integral(u in 0..x, exp(-u^2))";

    public Budget Budget { get; } = new(Limits.Operations, "operations once the sums are unrolled");

    /// <summary>That of the present statement.</summary>
    public Dialect Dialect { get; set; }

    public static TextSpan Span(ParserRuleContext context) => context.Start.Span().Through(context.Stop.Span());

    public static NameSyntax Name(ITerminalNode name) =>
        new(name.Symbol.Span(), Spellings.ReadName(name.GetText())) { IsColumn = Spellings.IsQuoted(name.GetText()) };

    public ExpressionSyntax Expression(ExpressionContext context)
    {
        var first = Condition(context.condition(0));
        return context.ChildCount == 1 ? first : Operator(context, "if", context.IF() is null
            ? [first, Expression(context.expression(0)), Expression(context.expression(1))]
            : [Condition(context.condition(1)), first, Expression(context.expression(0))]);
    }

    /// <summary>A sum or a product.</summary>
    public ExpressionSyntax Chain(ParserRuleContext chain)
    {
        var operands = new ExpressionSyntax[(chain.ChildCount + 1) / 2];
        char[] operators = new char[operands.Length - 1];
        for (int i = 0; i < operands.Length; i++)
        {
            var child = (ParserRuleContext)chain.children[2 * i];
            operands[i] = child is UnaryContext unary ? Unary(unary) : Chain(child);
            if (i > 0)
            {
                int type = ((ITerminalNode)chain.children[(2 * i) - 1]).Symbol.Type;
                operators[i - 1] = type switch { PLUS => '+', MINUS => '-', STAR => '*', _ => '/' };
            }
        }

        return operands.Length == 1 ? operands[0] : new ChainSyntax(Span(chain), operands, new string(operators));
    }

    public CallSyntax Call(ITerminalNode name, ArgumentsContext? arguments) =>
        new(name.Symbol.Span().Through((arguments?.Stop ?? name.Symbol).Span()), Name(name), Arguments(arguments))
        {
            Dialect = Dialect,
        };

    public ExpressionSyntax[] Arguments(ArgumentsContext? arguments) =>
        Array.ConvertAll(arguments?.argument() ?? [], Argument);

    /// <summary>Builds something for each index of <c>1..3</c> or <c>i = 1..3</c>, or for a lone index.</summary>
    public T[] Each<T>(ArgumentContext range, Func<int, T> build)
    {
        if (range.last is null)
        {
            return [build(indices.Whole(Argument(range)))];
        }

        string? name = range.relation is null ? null : Label(range.head)?.Text
            ?? throw new SyntaxFault(Fault.InvalidIndex, Span(range.head), $"expected a name, as in: {SumForm}");
        return indices.Each(name, Expression(range.value ?? range.head), Chain(range.last), build);
    }

    private static NumberSyntax Number(IToken token) => new(token.Span(), Spellings.ReadNumber(token.Text));

    private static CallSyntax Operator(ParserRuleContext context, string name, ExpressionSyntax[] operands) =>
        new(Span(context), new NameSyntax(Span(context), name), operands);

    /// <summary>A lone name that is not read as a value.</summary>
    private static NameSyntax? Label(ExpressionContext context) =>
        context.Start == context.Stop && context.Start.Type == NAME
            ? new(Span(context), Spellings.ReadName(context.Start.Text))
            : null;

    private static SyntaxFault Ambiguous(ParserRuleContext context, string message) =>
        new(Fault.Ambiguous, Span(context), message);

    private static bool IsPower(UnaryContext unary) => unary.CARET() is not null;

    /// <summary>'and' binds tighter than 'or'.</summary>
    private ExpressionSyntax Condition(ConditionContext context)
    {
        List<ExpressionSyntax> any = [], all = [];
        for (int i = 0; i < context.ChildCount; i += 2)
        {
            all.Add(Test((TestContext)context.children[i]));
            if (i + 1 == context.ChildCount || context.children[i + 1] is ITerminalNode { Symbol.Type: OR })
            {
                any.Add(all.Count == 1 ? all[0] : Operator(context, CallSyntax.And, [.. all]));
                all.Clear();
            }
        }

        return any.Count == 1 ? any[0] : Operator(context, CallSyntax.Or, [.. any]);
    }

    private ExpressionSyntax Test(TestContext context)
    {
        var sides = context.sum();
        if (sides.Length > 2)
        {
            throw Ambiguous(context, "tools differ on a chain of comparisons; write it as in: a < x and x < b");
        }

        bool negates = context.Start.Type == NOT;
        if (negates && !char.IsLetter(context.Start.Text[0])
            && (sides.Length > 1 || sides[0].ChildCount > 1 || sides[0].product(0).ChildCount > 1))
        {
            throw Ambiguous(context, "tools differ on how far '!' reaches; write !(a < b), or (!(a < b))*c");
        }

        var test = sides.Length == 1
            ? Chain(sides[0])
            : Compare(sides[0], context.comparator(0).Start.Type, sides[1]);
        return negates ? Operator(context, CallSyntax.Not, [test]) : test;
    }

    /// <summary>A column against a text becomes their difference against 0.</summary>
    private RelationSyntax Compare(SumContext left, int relation, SumContext right)
    {
        static bool Is(SumContext side, int type) => side.Start == side.Stop && side.Start.Type == type;
        var (column, text) = Is(left, TEXT) ? (right, left) : (left, right);
        if (!Is(text, TEXT) || !Is(column, NAME))
        {
            return new(Chain(left), relation, Chain(right));
        }

        string name = Spellings.ReadName(column.Start.Text), quoted = text.Start.Text;
        var difference = new NameSyntax(Span(column), FormattableString.Invariant($"{name} at {text.Start.StartIndex}"))
        {
            Test = new(name, quoted.Substring(1, quoted.Length - 2), relation is not (EQUAL or NOT_EQUAL)),
        };
        var zero = new NumberSyntax(Span(text), 0);
        return column == left ? new(difference, relation, zero) : new(zero, relation, difference);
    }

    private ExpressionSyntax Unary(UnaryContext unary)
    {
        Budget.Spend(1);
        if (Dialect == Dialect.Spreadsheet && unary.sign?.Type == MINUS && IsPower(unary.unary()))
        {
            throw Ambiguous(unary, "a spreadsheet reads -x^2 as (-x)^2, unlike other tools; write -(x^2) or (-x)^2");
        }

        if (Dialect != Dialect.Own && IsPower(unary) && unary.unary() is var exponent
            && IsPower(exponent.sign is null ? exponent : exponent.unary()))
        {
            throw Ambiguous(unary, "tools differ on the order of two powers; write (a^b)^c or a^(b^c)");
        }

        return unary.sign?.Type switch
        {
            PLUS => Unary(unary.unary()),
            MINUS => new NegationSyntax(Span(unary), Unary(unary.unary())),
            ROOT => new CallSyntax(Span(unary), new NameSyntax(unary.sign.Span(), "sqrt"), [Unary(unary.unary())]),
            _ => unary.ChildCount switch
            {
                1 => Atom(unary.atom()),
                2 => new PowerSyntax(Atom(unary.atom()), Number(unary.Stop)),
                _ => new PowerSyntax(Atom(unary.atom()), Unary(unary.unary())),
            },
        };
    }

    private ExpressionSyntax Atom(AtomContext atom) => atom.Start.Type switch
    {
        NUMBER when atom.ChildCount == 1 => Number(atom.Start),
        NUMBER => new ChainSyntax(Span(atom), [Number(atom.Start), new ImaginarySyntax(Span(atom))], "*"),
        TEXT => throw new SyntaxFault(
            Fault.UnexpectedToken, Span(atom), "a text can only be compared with a column, as in: state == \"on\""),
        SYMBOL => new NameSyntax(Span(atom), atom.Start.Text == "∞" ? "inf" : "pi"),
        NAME when atom.ChildCount == 1 => Value(Name(atom.NAME())),
        NAME when atom.arguments() is null => new NameSyntax(Span(atom), (atom.index() is { } index
            ? Indices.Name(Name(atom.NAME()).Text, indices.Whole(Argument(index.argument())))
            : Name(atom.NAME()).Text) + Spellings.ReadPrimes(atom.PRIME()?.GetText())),
        NAME => OverRange(atom) ?? Call(atom),
        _ => Expression(atom.expression()),
    };

    private ExpressionSyntax Value(NameSyntax name) =>
        indices.Running(name.Text) is { } index ? new NumberSyntax(name.Span, index)
        : name.IsColumn || name.Text.IndexOf('.') < 0 ? name
        : Spellings.WithoutPrefix(name.Text).ToLowerInvariant() switch
        {
            "pi" => new NameSyntax(name.Span, "pi"),
            "inf" => new NameSyntax(name.Span, "inf"),
            "tau" => new NumberSyntax(name.Span, 2 * Math.PI),
            "e" => new CallSyntax(name.Span, new(name.Span, "exp"), [new NumberSyntax(name.Span, 1)])
            {
                IsEuler = true,
            },
            _ => throw new SyntaxFault(
                Fault.UnknownName, name.Span, $"unknown constant '{name.Text}'; write its value, or call a function"),
        };

    /// <summary>In a spreadsheet's IF, and so in any, a first argument with '=' is a comparison.</summary>
    private CallSyntax Call(AtomContext atom)
    {
        var call = Call(atom.NAME(), atom.arguments());
        if (call is { Name.Text: "if" or "IF", Arguments.Length: 3 }
            && call.Arguments[0] is RelationSyntax { Relation: ASSIGN } test
            && (call.Name.Text == "if" || Dialect == Dialect.Spreadsheet))
        {
            call.Arguments[0] = new RelationSyntax(Expression(atom.arguments().argument(0).head), EQUAL, test.Right);
        }

        return call;
    }

    /// <summary>A range tells these from a user's function of the same name.</summary>
    private ExpressionSyntax? OverRange(AtomContext atom) =>
        atom.arguments().argument() is { Length: > 0 } arguments && arguments[0].last is not null
            ? atom.Start.Text.ToLowerInvariant() switch
            {
                "sum" => Sum(atom, arguments),
                "solve" => Calculus(atom, arguments, isRoot: true),
                "integral" => Calculus(atom, arguments, isRoot: false),
                _ => null,
            }
            : null;

    private CalculusSyntax Calculus(AtomContext atom, ArgumentContext[] arguments, bool isRoot)
    {
        if (arguments.Length != 2 || arguments[0].relation is null || Label(arguments[0].head) is not { } variable
            || arguments[1].last is not null
                || (arguments[1].relation is { } relation && (!isRoot || relation.Type != ASSIGN)))
        {
            throw new SyntaxFault(
                Fault.WrongArguments, Span(atom), $"write it as in: {(isRoot ? RootForm : IntegralForm)}");
        }

        ExpressionSyntax[] ends = [Expression(arguments[0].value), Chain(arguments[0].last)];
        var body = Expression(arguments[1].head);
        return new(Span(atom), isRoot, variable, ends, arguments[1].relation is null
            ? body
            : new ChainSyntax(Span(arguments[1]), [body, Expression(arguments[1].value)], "-"));
    }

    private ExpressionSyntax Sum(AtomContext atom, ArgumentContext[] arguments)
    {
        var terms = arguments.Length == 2 && arguments[0].relation is not null && arguments[1].relation is null
            ? Each(arguments[0], _ => Argument(arguments[1]))
            : throw new SyntaxFault(
                Fault.WrongArguments, Span(atom), $"sum takes a range and a term, as in: {SumForm}");
        return terms.Length == 1 ? terms[0]
            : new ChainSyntax(Span(atom), terms, new string('+', terms.Length - 1)) { IsUnrolled = true };
    }

    private ExpressionSyntax Argument(ArgumentContext argument) =>
        argument.last is not null || argument.relation?.Type == IN
            ? throw new SyntaxFault(Fault.InvalidIndex, Span(argument), $"a range cannot stand here; see: {SumForm}")
        : argument.relation is null ? Expression(argument.head)
        : new RelationSyntax(Label(argument.head) ?? Expression(argument.head), ASSIGN, Expression(argument.value));
}
