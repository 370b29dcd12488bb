using System.Runtime.CompilerServices;
using Antlr4.Runtime;
using ModelDsl.Language.Diagnostics;

namespace ModelDsl.Language.Syntax;

/// <summary>Bounds the generated parser's recursion: a stack overflow in a generator kills the compiler.</summary>
internal partial class FitParser
{
    private const int AlwaysSafe = 8;

    /// <summary>A stack that holds this many levels here holds all of them in the later, leaner stages.</summary>
    private const int Deep = 180;

    private int _nesting;

    /// <summary>Whether the stack was made for deep nesting. If not, that ends the parse with an exception.</summary>
    public bool HasRoom { get; set; }

    public override void EnterRule(ParserRuleContext localctx, int state, int ruleIndex)
    {
        _nesting = ruleIndex == RULE_statement ? 0 : _nesting;
        if (Nests(localctx) && (_nesting++ > Limits.Nesting || (_nesting > AlwaysSafe && !HasStack())))
        {
            throw new LimitException(_nesting - 2, "levels of nesting", "name the inner parts with 'let'");
        }

        if (_nesting > Deep && !HasRoom)
        {
            throw new InsufficientExecutionStackException();
        }

        base.EnterRule(localctx, state, ruleIndex);
    }

    public override void ExitRule()
    {
        _nesting -= Nests(Context) ? 1 : 0;
        base.ExitRule();
    }

    private static bool Nests(ParserRuleContext rule) =>
        rule is UnaryContext or ExpressionContext { Parent: ExpressionContext };

    /// <summary>The deepest nesting takes over half a megabyte, which a host's thread may not have.</summary>
    private static bool HasStack()
    {
        try
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            return true;
        }
        catch (InsufficientExecutionStackException)
        {
            return false;
        }
    }
}
