using Antlr4.Runtime;
using ModelDsl.Language.Diagnostics;

namespace ModelDsl.Language.Syntax;

/// <summary>Bounds the generated parser's recursion: a stack overflow in a generator kills the compiler.</summary>
internal partial class FitParser
{
    private int _nesting;

    public override void EnterRule(ParserRuleContext localctx, int state, int ruleIndex)
    {
        _nesting = ruleIndex == RULE_statement ? 0 : _nesting;
        if (ruleIndex == RULE_unary && _nesting++ > Limits.Nesting)
        {
            throw new LimitException(Limits.Nesting, "levels of nesting", "name the inner parts with 'let'");
        }

        base.EnterRule(localctx, state, ruleIndex);
    }

    public override void ExitRule()
    {
        _nesting -= Context is UnaryContext ? 1 : 0;
        base.ExitRule();
    }
}
