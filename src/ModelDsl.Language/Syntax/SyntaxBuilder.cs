using Antlr4.Runtime;
using Antlr4.Runtime.Tree;
using ModelDsl.Language.Diagnostics;
using static ModelDsl.Language.Syntax.ExpressionBuilder;
using static ModelDsl.Language.Syntax.FitParser;

namespace ModelDsl.Language.Syntax;

/// <summary>Turns ANTLR's tree of one statement into syntax nodes.</summary>
internal sealed class SyntaxBuilder
{
    private readonly DiagnosticList _diagnostics;
    private readonly Indices _indices = new();
    private readonly ExpressionBuilder _expressions;

    public SyntaxBuilder(DiagnosticList diagnostics) => (_diagnostics, _expressions) = (diagnostics, new(_indices));

    /// <summary>A statement that lists several names gives a node for each. Null after a mistake.</summary>
    public StatementSyntax[]? Build(StatementContext statement, List<IToken> tokens)
    {
        _expressions.Dialect = tokens[0].Type == ASSIGN ? Dialect.Spreadsheet
            : tokens.Exists(token => token.Type is STAR or SLASH or CARET && token.Text[0] == '.') ? Dialect.Matlab
            : Dialect.Own;
        StatementSyntax[]? built = null;
        try
        {
            _diagnostics.WithinLimits(_expressions.Budget, Span(statement), () => built = Build(statement));
        }
        catch (SyntaxFault mistake)
        {
            _diagnostics.Report(mistake.Fault, mistake.Span, mistake.Message);
        }

        return built;
    }

    public void LeaveBlock() => _indices.Constants.Clear();

    private StatementSyntax[] Build(StatementContext statement) => statement.GetChild(0) switch
    {
        ModelContext c => [new ModelSyntax(Declared(c.NAME()), Formals(c.arguments(), allowDefaults: false, out _))],
        FunctionContext c => [Function(isLoss: false, c.NAME(), c.arguments(), c.expression())],
        LossContext { body: not null } c => [Function(isLoss: true, c.NAME(), c.arguments(), c.body)],
        LossContext c => [new LossSyntax(_expressions.Call(c.NAME(), c.arguments()), Optional(c.scale))],
        ParametersContext c => [.. c.parameter().SelectMany(p => Each(p.NAME(), p.index(), name =>
            new ParameterSyntax(name, Optional(p.first), Optional(p.lower), Optional(p.upper))))],
        DefinitionContext c => [.. c.assignment().SelectMany(a =>
            Each(a, (name, value) => Definition(c.keyword.Type, name, value)))],
        PriorContext c => Each(c.NAME(), c.index(), name =>
            new PriorSyntax(name, _expressions.Chain(c.mean), _expressions.Chain(c.sigma))),
        SpreadContext c =>
            Each(c.assignment(), (name, value) => new SpreadSyntax(c.keyword.Type == WEIGHT, name, value)),
        StatesContext c => [.. c.initial().SelectMany(state => Each(state.assignment(), (name, value) =>
            new StateSyntax(name, value, Optional(state.sum()))))],
        SignalsContext c => [.. c.NAME().Select(name => new SignalSyntax(Declared(name)))],
        JumpContext c => [new EventSyntax(Name(c.NAME()), Array.ConvertAll(c.sum(), _expressions.Chain),
            [.. c.assignment().SelectMany(change => Each(change, (name, value) => (name, value)))])],
        ConstraintContext c => Constraints(c),
        EquationContext c => [Equation(c)],
        _ => [],
    };

    private static NameSyntax Declared(ITerminalNode name) => name.GetText().IndexOf('.') < 0
        ? Name(name)
        : throw new SyntaxFault(Fault.UnexpectedCharacter, name.Symbol.Span(), "a name has no dots; use '_'");

    private ExpressionSyntax? Optional(SumContext? sum) => sum is null ? null : _expressions.Chain(sum);

    /// <summary>A statement for the name, or one for each index of its range.</summary>
    private T[] Each<T>(ITerminalNode stem, IndexContext? index, Func<NameSyntax, T> build)
    {
        var name = Declared(stem);
        return index is null ? [build(name)] : _expressions.Each(index.argument(), i =>
        {
            _expressions.Budget.Spend(1);
            return build(new(name.Span.Through(Span(index)), Indices.Name(name.Text, i)));
        });
    }

    private T[] Each<T>(AssignmentContext assignment, Func<NameSyntax, ExpressionSyntax, T> build) =>
        assignment is { Parent: DefinitionContext or SpreadContext } && assignment.PRIME() is { } prime
            ? throw new SyntaxFault(Fault.InvalidState, prime.Symbol.Span(), "only a state has a derivative")
            : Each(assignment.NAME(), assignment.index(), name => build(
                new(name.Span, name.Text + Spellings.ReadPrimes(assignment.PRIME()?.GetText())),
                _expressions.Expression(assignment.expression())));

    private DefinitionSyntax Definition(int keyword, NameSyntax name, ExpressionSyntax value)
    {
        if (keyword == CONST)
        {
            _indices.Constants[name.Text] = _indices.Value(value);
        }

        return new(keyword, name, value);
    }

    /// <summary>One for each link of a chain such as a &lt; b &lt; c.</summary>
    private StatementSyntax[] Constraints(ConstraintContext chain)
    {
        var sides = Array.ConvertAll(chain.sum(), _expressions.Chain);
        return [.. sides.Skip(1).Select((right, i) => new ConstraintSyntax(new(
            sides[i], chain.children[(2 * i) + 2] is ComparatorContext link ? link.Start.Type : EQUAL, right)))];
    }

    private EquationSyntax Equation(EquationContext equation)
    {
        var right = (ExpressionContext)equation.children[equation.ChildCount - 1];
        var left = equation.relation is null ? null : _expressions.Expression(equation.expression(0));
        return new(left, _expressions.Expression(right), equation.relation?.Type == TILDE)
        {
            RightStart = right.Start.StartIndex,
        };
    }

    private FunctionSyntax Function(
        bool isLoss, ITerminalNode name, ArgumentsContext? arguments, ExpressionContext body)
    {
        var formals = Formals(arguments, allowDefaults: true, out var defaults);
        return new(isLoss, Declared(name), formals, defaults, _expressions.Expression(body));
    }

    private NameSyntax[] Formals(ArgumentsContext? arguments, bool allowDefaults, out ExpressionSyntax?[] defaults)
    {
        var names = new List<NameSyntax>();
        var values = new List<ExpressionSyntax?>();
        foreach (var argument in _expressions.Arguments(arguments))
        {
            var assignment = argument is RelationSyntax { Relation: ASSIGN } relation ? relation : null;
            var name = (assignment?.Left ?? argument) as NameSyntax;
            if (name is not null)
            {
                names.Add(name);
                values.Add(assignment?.Right);
            }

            if (name is null || (assignment is not null && !allowDefaults))
            {
                _diagnostics.Report(Fault.UnexpectedToken, argument.Span, allowDefaults
                    ? "expected the name of an argument, or name = default"
                    : "expected the name of an input; parameters are declared in the block, with 'param'");
            }
        }

        defaults = [.. values];
        return [.. names];
    }
}
