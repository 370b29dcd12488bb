using ModelDsl.Language.Diagnostics;
using ModelDsl.Language.Syntax;

namespace ModelDsl.Language.Algebra;

/// <summary>The derivatives of one function, as its declaration writes them. Each is parsed at its first use.</summary>
internal sealed class SlopeFormulas(IReadOnlyList<string?> texts)
{
    private readonly ExpressionSyntax?[] _parsed = new ExpressionSyntax?[texts.Count];

    public Node Partial(Node call, int operand) => Build(_parsed[operand] ??= Parse(texts[operand]!), call);

    private static ExpressionSyntax Parse(string text) =>
        ((EquationSyntax)FileParser.Parse(new DiagnosticList(new SourceText(text, null)), _ => false)[0]).Right;

    private static Node Build(ExpressionSyntax syntax, Node call) => syntax switch
    {
        NumberSyntax number => call.Number(number.Value),
        NameSyntax { Text: "u" } => call[0],
        NameSyntax { Text: "w" } => call[1],
        NameSyntax { Text: "v" } => call,
        NameSyntax { Text: "inf" } => call.Number(double.PositiveInfinity),
        NegationSyntax negation => -Build(negation.Operand, call),
        PowerSyntax power => Build(power.Left, call).Power(Build(power.Right, call)),
        CallSyntax choice when choice.Arguments[0] is RelationSyntax { Relation: FitLexer.LESS } test =>
            Operation.IfLess.Of(
                Array.ConvertAll([test.Left, test.Right, .. choice.Arguments.Skip(1)], x => Build(x, call))),
        CallSyntax inner => Functions.Get(inner.Name.Text).Of(Array.ConvertAll(inner.Arguments, x => Build(x, call))),
        _ => Fold((ChainSyntax)syntax, call),
    };

    private static Node Fold(ChainSyntax chain, Node call)
    {
        Node result = Build(chain.Operands[0], call);
        for (int i = 0; i < chain.Operators.Length; i++)
        {
            Node next = Build(chain.Operands[i + 1], call);

            // A reciprocal is shared with every other division by the same value.
            result = chain.Operators[i] switch
            {
                '+' => result + next,
                '-' => result - next,
                '*' => result * next,
                _ => result * (1 / next),
            };
        }

        return result;
    }
}
