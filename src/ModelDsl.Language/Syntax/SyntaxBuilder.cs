using Antlr4.Runtime;
using Antlr4.Runtime.Tree;
using ModelDsl.Language.Diagnostics;
using static ModelDsl.Language.Syntax.FitParser;

namespace ModelDsl.Language.Syntax;

/// <summary>Turns ANTLR's tree of one statement into syntax nodes.</summary>
internal sealed class SyntaxBuilder(DiagnosticList diagnostics)
{
    /// <summary>A statement that lists several names gives a node for each.</summary>
    public StatementSyntax[] Build(StatementContext statement) => statement.GetChild(0) switch
    {
        ModelContext c => [new ModelSyntax(Name(c.NAME()), Formals(c.arguments(), allowDefaults: false, out _))],
        FunctionContext c => [Function(isLoss: false, c.NAME(), c.arguments(), c.sum())],
        LossContext { body: not null } c => [Function(isLoss: true, c.NAME(), c.arguments(), c.body)],
        LossContext c => [new LossSyntax(Call(c.NAME(), c.arguments()), Optional(c.scale))],
        ParametersContext c => Array.ConvertAll<ParameterContext, StatementSyntax>(
            c.parameter(),
            p => new ParameterSyntax(Name(p.NAME()), Optional(p.first), Optional(p.lower), Optional(p.upper))),
        DefinitionContext c => Array.ConvertAll<AssignmentContext, StatementSyntax>(
            c.assignment(), a => new DefinitionSyntax(c.keyword.Type, Name(a.NAME()), Chain(a.sum()))),
        PriorContext c => [new PriorSyntax(Name(c.NAME()), Chain(c.mean), Chain(c.sigma))],
        SpreadContext c =>
            [new SpreadSyntax(c.keyword.Type == WEIGHT, Name(c.assignment().NAME()), Chain(c.assignment().sum()))],
        EquationContext { ChildCount: 1 } c => [new EquationSyntax(null, Chain(c.sum(0)))],
        EquationContext c => [new EquationSyntax(Chain(c.sum(0)), Chain(c.sum(1)), c.relation.Type == TILDE)],
        _ => [],
    };

    private static TextSpan Span(ParserRuleContext context) => context.Start.Span().Through(context.Stop.Span());

    private static NameSyntax Name(ITerminalNode name) => new(name.Symbol.Span(), Spellings.ReadName(name.GetText()));

    private static NumberSyntax Number(IToken token) => new(token.Span(), Spellings.ReadNumber(token.Text));

    private static ExpressionSyntax? Optional(SumContext? sum) => sum is null ? null : Chain(sum);

    private static ExpressionSyntax Chain(ParserRuleContext chain)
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

    private static ExpressionSyntax Unary(UnaryContext unary) => unary.sign?.Type switch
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

    private static ExpressionSyntax Atom(AtomContext atom) => atom.Start.Type switch
    {
        NUMBER => Number(atom.Start),
        SYMBOL => new NameSyntax(Span(atom), atom.Start.Text == "∞" ? "inf" : "pi"),
        NAME => atom.ChildCount == 1 ? Name(atom.NAME()) : Call(atom.NAME(), atom.arguments()),
        _ => Chain(atom.sum()),
    };

    private static CallSyntax Call(ITerminalNode name, ArgumentsContext? arguments) =>
        new(name.Symbol.Span().Through((arguments?.Stop ?? name.Symbol).Span()), Name(name), Arguments(arguments));

    private static ExpressionSyntax[] Arguments(ArgumentsContext? arguments) => Array.ConvertAll(
        arguments?.argument() ?? [],
        a => a.relation is null
            ? Chain(a.sum(0))
            : new RelationSyntax(Chain(a.sum(0)), a.relation.Type, Chain(a.sum(1))));

    private FunctionSyntax Function(bool isLoss, ITerminalNode name, ArgumentsContext? arguments, SumContext body) =>
        new(isLoss, Name(name), Formals(arguments, allowDefaults: true, out var defaults), defaults, Chain(body));

    private NameSyntax[] Formals(ArgumentsContext? arguments, bool allowDefaults, out ExpressionSyntax?[] defaults)
    {
        var names = new List<NameSyntax>();
        var values = new List<ExpressionSyntax?>();
        foreach (var argument in Arguments(arguments))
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
                diagnostics.Report(Fault.UnexpectedToken, argument.Span, allowDefaults
                    ? "expected the name of an argument, or name = default"
                    : "expected the name of an input; parameters are declared in the block, with 'param'");
            }
        }

        defaults = [.. values];
        return [.. names];
    }
}
