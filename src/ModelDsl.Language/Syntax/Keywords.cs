using Antlr4.Runtime;
using static ModelDsl.Language.Syntax.FitParser;

namespace ModelDsl.Language.Syntax;

/// <summary>
/// Settles which words are keywords. None is reserved, since <c>sigma</c>, <c>scale</c> and <c>const</c> are common
/// names: a word is a keyword only where a name could not stand.
/// </summary>
internal static class Keywords
{
    /// <summary>A line may go on with a name such as sigma and then a keyword, so that one needs its '='.</summary>
    public static bool StartsStatement(IReadOnlyList<IToken> tokens, int at)
    {
        int Type(int ahead) => at + ahead < tokens.Count ? tokens[at + ahead].Type : END;
        return (Type(1) == NAME || TokenReader.IsKeyword(Type(1)))
            && (Type(0) is >= MODEL and <= PRIOR || (Type(0) is SIGMA or WEIGHT && Type(2) is ASSIGN or OPEN_INDEX));
    }

    public static void Settle(List<IToken> tokens)
    {
        for (int i = 0, depth = 0; i < tokens.Count; i++)
        {
            var token = (CommonToken)tokens[i];
            depth += token.Type is OPEN or OPEN_INDEX ? 1 : token.Type is CLOSE or CLOSE_INDEX ? -1 : 0;
            if (token.Type == NAME || TokenReader.IsKeyword(token.Type))
            {
                token.Type = i == 0 && StartsStatement(tokens, 0) ? token.Type
                    : i == 0 && StartsConstraint(tokens) ? CONSTRAINT
                    : i == 0 && Opening(token.Text) is { } opening && IsValue(tokens, 1) ? opening
                    : i > 0 && TokenReader.EndsOperand(tokens[i - 1].Type) ? AfterOperand(tokens, i, depth)
                    : token.Text == "not" && IsValue(tokens, i + 1) ? NOT
                    : NAME;
            }
        }
    }

    private static int? Opening(string word) =>
        word switch { "state" => STATE, "signal" => SIGNAL, "when" => WHEN, _ => null };

    private static int AfterOperand(List<IToken> tokens, int i, int depth) => tokens[i].Text switch
    {
        "in" when tokens[0].Type == PARAM || depth > 0 => IN,
        "sigma" when tokens[0].Type == PRIOR => SIGMA,
        "at" when tokens[0].Type == STATE => AT,
        "scale" when tokens[0].Type == LOSS => SCALE,
        "i" or "j" or "I" or "J" when tokens[i - 1].Type == NUMBER && tokens[i - 1].Touches(tokens[i]) => IMAGINARY,
        "and" or "AND" => AND,
        "or" or "OR" => OR,
        "if" when tokens.FindIndex(i, token => token.Text == "else") > 0 => IF,
        "else" => ELSE,
        _ => NAME,
    };

    /// <summary>Whether a token is surely a value, so that the word before it cannot be one.</summary>
    private static bool IsValue(List<IToken> tokens, int i) => i < tokens.Count
        && (tokens[i].Type is NAME or NUMBER or SYMBOL or TEXT || TokenReader.IsKeyword(tokens[i].Type))
        && tokens[i].Text is not ("in" or "sigma" or "scale" or "and" or "or" or "if" or "else");

    /// <summary>Before a sign or a bracket the word may be a name, unless an inequality follows.</summary>
    private static bool StartsConstraint(List<IToken> tokens)
    {
        if (tokens[0].Text != "constraint" || tokens.Count == 1)
        {
            return false;
        }

        bool compares = false;
        for (int i = 1, depth = 0; i < tokens.Count; i++)
        {
            depth += tokens[i].Type == OPEN ? 1 : tokens[i].Type == CLOSE ? -1 : 0;
            compares |= depth == 0 && tokens[i].Type is >= LESS and <= EQUAL;
        }

        return tokens[1].Type is NAME or NUMBER or SYMBOL || TokenReader.IsKeyword(tokens[1].Type)
            || (compares && tokens[1].Type is PLUS or MINUS or OPEN);
    }
}
