using Antlr4.Runtime;
using ModelDsl.Language.Diagnostics;
using static ModelDsl.Language.Syntax.FitLexer;

namespace ModelDsl.Language.Syntax;

/// <summary>The tokens of one statement, the last of them an END, and the doc comments above it.</summary>
internal sealed class StatementTokens
{
    public List<IToken> Tokens { get; } = [];

    public List<IToken> Documentation { get; } = [];

    /// <summary>The lines of the doc comments without their slashes; null if there are none.</summary>
    public string? JoinDocumentation(string separator) => Documentation.Count == 0
        ? null
        : string.Join(separator, Documentation.ConvertAll(comment => comment.Text.TrimStart('/').Trim()));
}

/// <summary>Splits a text into statements of tokens.</summary>
internal static class TokenReader
{
    public static TextSpan Span(this IToken token) => new(token.StartIndex, token.StopIndex + 1);

    public static bool IsKeyword(int type) =>
        type is (>= MODEL and <= SCALE) or (>= FitParser.CONSTRAINT and <= FitParser.ELSE);

    /// <summary>Whether something must follow a token of this type.</summary>
    public static bool IsOperator(int type) => type is >= PLUS and <= ROOT;

    public static bool EndsOperand(int type) =>
        type is NAME or NUMBER or SYMBOL or TEXT or SUPERSCRIPT or CLOSE or CLOSE_INDEX or PRIME
            or FitParser.IMAGINARY;

    public static bool Touches(this IToken first, IToken second) => first.StopIndex + 1 == second.StartIndex;

    /// <summary>Whether a line would be taken as more of the one before, as one that starts with a sign is.</summary>
    public static bool WouldContinue(string line) => IsOperator(Lex(line.Substring(0, 1))[0].Type);

    /// <summary>Every token but spaces.</summary>
    /// <exception cref="LimitException">The text is too long.</exception>
    public static List<CommonToken> Lex(string text)
    {
        const string Remedy = "split the text into several files";
        if (text.Length > Limits.Characters)
        {
            throw new LimitException(Limits.Characters, "characters", Remedy);
        }

        var lexer = new FitLexer(new AntlrInputStream(text), TextWriter.Null, TextWriter.Null);
        var tokens = new List<CommonToken>();
        for (var token = lexer.NextToken(); token.Type != TokenConstants.EOF; token = lexer.NextToken())
        {
            tokens.Add((CommonToken)token);
            if (tokens.Count > Limits.Tokens)
            {
                throw new LimitException(Limits.Tokens, "names, numbers and operators", Remedy);
            }
        }

        return tokens;
    }

    public static List<StatementTokens> Split(List<CommonToken> tokens)
    {
        bool[] bracketed = FindBracketed(tokens);
        var statements = new List<StatementTokens>();
        var current = new StatementTokens();
        bool lineEnded = true;

        void EndStatement()
        {
            if (current.Tokens.Count > 0)
            {
                Keywords.Settle(current.Tokens);
                int end = current.Tokens[current.Tokens.Count - 1].StopIndex + 1;
                current.Tokens.Add(new CommonToken(END, "") { StartIndex = end, StopIndex = end - 1 });
                statements.Add(current);
                current = new StatementTokens();
            }
        }

        var documentation = new List<IToken>();
        for (int i = 0; i < tokens.Count; i++)
        {
            var token = tokens[i];
            if (token.Type is LINE_END or COMMENT or DOC)
            {
                if (token.Type == DOC && lineEnded)
                {
                    documentation.Add(token);
                }

                lineEnded |= token.Type == LINE_END;
                continue;
            }

            if (token.Type is END or CLOSE_BRACE || (lineEnded && !bracketed[i] && !Continues(current, tokens, i)))
            {
                EndStatement();
            }

            if (current.Tokens.Count == 0)
            {
                current.Documentation.AddRange(documentation);
            }

            documentation.Clear();
            lineEnded = false;
            if (token.Type != END)
            {
                current.Tokens.Add(token);
            }

            if (token.Type is OPEN_BRACE or CLOSE_BRACE)
            {
                EndStatement();
            }
        }

        EndStatement();
        return statements;
    }

    private static bool Continues(StatementTokens statement, List<CommonToken> tokens, int next)
    {
        // A keyword and a name can only start a statement, so a dangling operator does not swallow it.
        int type = tokens[next].Type;
        if (statement.Tokens.Count == 0 || Keywords.StartsStatement(tokens, next))
        {
            return false;
        }

        return IsOperator(statement.Tokens[statement.Tokens.Count - 1].Type)
            || (IsOperator(type) && type is not (ROOT or NOT)) || type == OPEN_BRACE;
    }

    /// <summary>Marks the tokens that follow a '(' up to its ')'. One that is never closed joins no lines.</summary>
    private static bool[] FindBracketed(List<CommonToken> tokens)
    {
        int[] change = new int[tokens.Count + 1], open = new int[tokens.Count];
        int depth = 0;
        for (int i = 0; i < tokens.Count; i++)
        {
            switch (tokens[i].Type)
            {
                case OPEN:
                    open[depth++] = i;
                    break;
                case CLOSE when depth > 0:
                    change[open[--depth] + 1]++;
                    change[i + 1]--;
                    break;
                case END or OPEN_BRACE or CLOSE_BRACE:
                    depth = 0;
                    break;
            }
        }

        bool[] bracketed = new bool[tokens.Count];
        for (int i = 0, level = 0; i < tokens.Count; i++)
        {
            level += change[i];
            bracketed[i] = level > 0;
        }

        return bracketed;
    }
}
