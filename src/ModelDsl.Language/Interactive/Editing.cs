using ModelDsl.Language.Binding;
using ModelDsl.Language.Diagnostics;
using ModelDsl.Language.Syntax;
using static ModelDsl.Language.Syntax.FitLexer;

namespace ModelDsl.Language.Interactive;

internal enum TokenKind
{
    Keyword,
    Function,
    Name,
    Number,
    Operator,
    Comment,
    Error,
}

/// <summary>What a line editor needs to know of unfinished text. Nothing here throws.</summary>
internal static class Editing
{
    public static IEnumerable<string> FunctionNames => Binding.FunctionNames.All;

    public static IEnumerable<string> LossNames => LossBinder.BuiltInNames;

    public static IEnumerable<string> Keywords =>
    [
        "model", "fn", "loss", "param", "const", "let", "derive", "prior", "constraint", "state", "signal", "when",
        "in", "sigma", "scale",
    ];

    /// <summary>Whether a bracket or a block is still open, or the text ends in an operator or a doc comment.</summary>
    public static bool IsUnfinished(string text)
    {
        int brackets = 0, braces = 0, last = END;
        bool lineEnded = true;
        foreach (var token in Lex(text))
        {
            int type = token.Type;
            brackets += type == OPEN ? 1 : type == CLOSE ? -1 : type is END or CLOSE_BRACE ? -brackets : 0;
            braces += type == OPEN_BRACE ? 1 : type == CLOSE_BRACE ? -1 : 0;
            if (brackets < 0 || braces < 0)
            {
                return false;
            }

            last = type is LINE_END or COMMENT || (type == DOC && !lineEnded) ? last : type;
            lineEnded = type == LINE_END;
        }

        return brackets > 0 || braces > 0 || last == DOC || TokenReader.IsOperator(last);
    }

    /// <summary>The tokens of a text, in order, for colouring.</summary>
    public static List<(TokenKind Kind, int Start, int Length)> Tokens(string text)
    {
        var tokens = Lex(text);
        TokenReader.Split(tokens);
        tokens.RemoveAll(token => token.Type == LINE_END);
        return [.. tokens.Select((token, i) => (token.Type switch
        {
            NAME when i + 1 < tokens.Count && tokens[i + 1].Type == OPEN => TokenKind.Function,
            NAME => token.Text is "pi" or "inf" ? TokenKind.Number : TokenKind.Name,
            NUMBER or SYMBOL or SUPERSCRIPT or FitParser.IMAGINARY => TokenKind.Number,
            COMMENT or DOC => TokenKind.Comment,
            UNKNOWN or TEXT => TokenKind.Error,
            _ => TokenReader.IsKeyword(token.Type) ? TokenKind.Keyword : TokenKind.Operator,
        }, token.StartIndex, token.Span().Length))];
    }

    private static List<Antlr4.Runtime.CommonToken> Lex(string text)
    {
        try
        {
            return TokenReader.Lex(text);
        }
        catch (LimitException)
        {
            // Entering the text reports the limit.
            return [];
        }
    }
}
