using System.Globalization;
using Antlr4.Runtime;
using ModelDsl.Language.Diagnostics;
using static ModelDsl.Language.Syntax.FitLexer;

namespace ModelDsl.Language.Syntax;

/// <summary>Explains why a statement cannot be parsed, in the user's terms rather than the grammar's.</summary>
internal sealed class SyntaxErrors(DiagnosticList diagnostics, Predicate<string> isBuiltIn)
{
    /// <summary>Whether texts in double quotes may stand, as they do in a condition on rows.</summary>
    public bool TakesTexts { get; set; }

    /// <summary>Reports the first bad character, number or bracket, and tells whether there was none.</summary>
    public bool CheckTokens(List<IToken> tokens)
    {
        var open = new Stack<IToken>();
        IToken? previous = null;
        foreach (var token in tokens)
        {
            switch (token.Type)
            {
                case NAME when Spellings.IsQuoted(token.Text) && open.Count == 0 && Declares(tokens[0], previous):
                    return Fail(
                        Fault.UnexpectedToken, token.Span(), "a name in backticks is a column; use a plain one");
                case OPEN or OPEN_INDEX or PRIME when previous is { Type: NAME } && Spellings.IsQuoted(previous.Text):
                    return Fail(
                        Fault.MissingOperator, token.Span(), "a column in backticks needs an operator after it");
                case NAME when !CheckName(token):
                case NUMBER or SUPERSCRIPT when !CheckNumber(token):
                    return false;
                case OPEN_INDEX when previous is not { Type: NAME }
                    || (char.IsUpper(previous.Text[0]) && isBuiltIn(previous.Text.ToLowerInvariant())):
                    return Fail(Fault.UnexpectedCharacter, token.Span(),
                        "unexpected character '['; use round brackets, but for one index as in a[1]");
                case PRIME when previous is not { Type: NAME or CLOSE_INDEX }:
                case TEXT when !TakesTexts:
                case UNKNOWN:
                    return UnexpectedCharacter(token.StartIndex);
                case OPEN:
                    open.Push(token);
                    break;
                case CLOSE when open.Count == 0:
                    return Fail(
                        Fault.UnmatchedBracket, token.Span(), "this ')' closes nothing; remove it or add '('");
                case CLOSE:
                    open.Pop();
                    break;
            }

            previous = token;
        }

        return open.Count == 0
            || Fail(Fault.UnmatchedBracket, open.Peek().Span(), "this '(' is never closed; add ')'");
    }

    public void Unexpected(List<IToken> tokens, int index)
    {
        var token = tokens[index];
        var previous = index > 0 ? tokens[index - 1] : null;
        int statement = tokens[0].Type;
        bool startsOperand = token.Type is NAME or NUMBER or SYMBOL or OPEN or ROOT;
        bool afterOperand = previous is not null && TokenReader.EndsOperand(previous.Type);
        string found = token.Type == END ? "the end of the statement" : $"'{Quote(token)}'";

        if (index == 1 && previous!.Type == NAME && token.Type == NAME && previous.Text.Length > 2
            && Spelling.Suggest(previous.Text, ["model", "fn", "loss", "param", "const", "let", "derive", "prior"])
                is { } keyword)
        {
            Fail(Fault.UnexpectedToken, previous.Span(), $"'{Quote(previous)}' is not a keyword; {keyword}");
        }
        else if (afterOperand && startsOperand
            && (statement is not ((>= MODEL and <= PRIOR) or (>= FitParser.STATE and <= FitParser.WHEN))
            || previous!.Touches(token))
            && statement != MODEL)
        {
            Fail(
                Fault.MissingOperator,
                token.Span(),
                $"an operator is missing before {found}; {Product(previous!, token)}");
        }
        else if ((token.Type, afterOperand) switch
        {
            (NOT, true) => "write gamma(n + 1) for a factorial",
            (NOT, false) => "put a negation in brackets, as in a*(not x > 0)",
            (OR, false) => "write abs(x) for an absolute value",
            (TILDE, false) => "write 'not' for a negation",
            (COLON, true) => "a choice is written c ? p : q, and a range 1..5",
            _ => null,
        } is { } advice)
        {
            Fail(Fault.UnexpectedToken, token.Span(), $"did not expect {found}; {advice}");
        }
        else
        {
            bool wantsValue = previous is null || previous.Type is OPEN or OPEN_INDEX or IN or SIGMA or SCALE
                || (previous.Type == COMMA ? !TokenReader.IsKeyword(statement) : TokenReader.IsOperator(previous.Type));
            Fail(Fault.UnexpectedToken, token.Span(), wantsValue && statement != MODEL
                ? $"expected a number, a name or '(', but found {found}"
                : $"did not expect {found}; {Form(tokens, index)}");
        }
    }

    private static string Quote(IToken token) =>
        SourceText.Visible(token.Text.Length > 40 ? token.Text.Substring(0, 40) + "..." : token.Text);

    private string Product(IToken previous, IToken token) => (previous.Type, token.Type) switch
    {
        (NUMBER, NUMBER) => "a number has no spaces and one decimal point",
        (SUPERSCRIPT, OPEN) => "write '*(' for a product, and a function's power as sin(x)^2",
        (NAME, _) when isBuiltIn(previous.Text) => $"write '{previous.Text}({Quote(token)})'",
        _ => $"write '{Quote(previous)}*{Quote(token)}'",
    };

    private static string Form(List<IToken> tokens, int index) => (tokens[0].Type, tokens[index].Type) switch
    {
        (_, COMMA) when tokens[index - 1].Type == NUMBER && tokens[index + 1].Type == NUMBER =>
            "the decimal separator is a point, as in 1.5",
        (MODEL, _) or (_, OPEN_BRACE) => "a model starts as in: model Decay(t) {",
        (FN, _) => "write it as in: fn square(x) = x*x",
        (LOSS, _) => "write it as in: loss huber(1.5) scale 0.1, or define one: loss mine(u, k = 1) = ...",
        (PARAM, _) => "write it as in: param a, b = 1, c = 2 in 0..inf",
        (CONST or LET or DERIVE, _) => $"write it as in: {tokens[0].Text} name = 2*pi",
        (PRIOR, _) => "write it as in: prior a = 5 sigma 0.5",
        (SIGMA or WEIGHT, _) => $"write it as in: {tokens[0].Text} y = 0.1*fitted",
        (FitParser.STATE, _) => "give each an initial value, as in: state u = u0, v = 0 at 1900",
        (FitParser.SIGNAL, _) => "name an input, as in: signal power",
        (FitParser.WHEN, _) => "write it as in: when t = 12, 24: gut = gut + dose",
        (FitParser.CONSTRAINT, _) => "write it as in: constraint a + b = 1, or: constraint p < q",
        _ when Unclosed(tokens, index, OPEN_INDEX, CLOSE_INDEX) => "an index is one number and ends with ']'",
        _ when Unclosed(tokens, index, QUESTION, COLON) => "a choice is written c ? p : q",
        (_, ASSIGN or TILDE) => "an equation has one '='; put each on its own line, or ';' between them",
        (_, COMMA) => "put ';' between equations",
        (_, RANGE) => "bounds belong to a parameter, as in: param a in 0..1",
        _ => "check the operators around it",
    };

    private static bool Unclosed(List<IToken> tokens, int index, int open, int close) =>
        tokens.Take(index).Sum(token => token.Type == open ? 1 : token.Type == close ? -1 : 0) > 0;

    private static bool Declares(IToken statement, IToken? previous) =>
        statement.Type is (>= MODEL and <= PRIOR) or FitParser.STATE
        && (previous == statement || previous?.Type == COMMA);

    private bool CheckName(IToken token)
    {
        bool isQuoted = Spellings.IsQuoted(token.Text);
        string text = token.Text, name = isQuoted ? text : Spellings.ReadName(Spellings.WithoutPrefix(text));
        if (name.Length > Limits.NameLength)
        {
            diagnostics.Report(
                new LimitException(Limits.NameLength, "characters in a name", "shorten it"), token.Span());
            return false;
        }

        if (isQuoted && Spellings.ReadName(text) == "``")
        {
            return Fail(Fault.UnexpectedToken, token.Span(), "there is no header between these backticks");
        }

        int bad = isQuoted ? Array.FindIndex(name.ToCharArray(), SourceText.IsHidden) : Spellings.FindNonLetter(name);
        return bad < 0 || UnexpectedCharacter(token.StartIndex + (name.Length == text.Length ? bad : 0));
    }

    private bool CheckNumber(IToken token)
    {
        string text = token.Text;
        double value = Spellings.ReadNumber(text);
        bool vanished = value == 0 && text.TakeWhile(c => c is not ('e' or 'E')).Any(c => c is >= '1' and <= '9');
        return !(vanished || double.IsInfinity(value)) || Fail(Fault.NumberOutOfRange, token.Span(),
            $"{Quote(token)} is outside the range of a double, about 5e-324 to 1.8e308; rescale the formula");
    }

    private bool UnexpectedCharacter(int offset)
    {
        string text = diagnostics.Source.Text;
        char c = text[offset];
        bool isPair = char.IsSurrogatePair(text, offset);
        string shown = !(SourceText.IsHidden(c) || char.IsSurrogate(c) || char.IsWhiteSpace(c))
            ? $"'{c}'"
            : "U+" + (isPair ? char.ConvertToUtf32(text, offset) : c).ToString("X4", CultureInfo.InvariantCulture);
        string remedy = c switch
        {
            '≈' => "an equation is written with '='",
            '.' => "a name has no dots; use '_'",
            '%' => "tools differ on it; write mod(x, y), which takes the sign of y, or /100 for a percentage",
            '$' => "write a name in place of a cell",
            '\\' => "write the formula as plain text; a line continues after an operator",
            '"' or '\'' when TakesTexts => "a text stands between double quotes",
            '"' or '\'' => "a name has no quotes; put a header with spaces in backticks, as in `Time (s)`",
            '`' => "a header stands between two backticks, on one line",
            '\uFFFD' or '\0' => "save the file as UTF-8",
            _ => "remove it",
        };
        return Fail(
            Fault.UnexpectedCharacter,
            new(offset, offset + (isPair ? 2 : 1)),
            $"unexpected character {shown}; {remedy}");
    }

    private bool Fail(Fault fault, TextSpan span, string message)
    {
        diagnostics.Report(fault, span, message);
        return false;
    }
}
