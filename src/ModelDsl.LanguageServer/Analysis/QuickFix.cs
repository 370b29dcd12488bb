using System.Text.RegularExpressions;
using ModelDsl.Language.Syntax;

namespace ModelDsl.LanguageServer.Analysis;

/// <summary>The edit that a diagnostic's advice asks for.</summary>
internal sealed partial record QuickFix(string Title, Edit Edit)
{
    public static IEnumerable<QuickFix> Of(FitText text, Diagnostic diagnostic)
    {
        (TextSpan span, string advice) = (diagnostic.Span, diagnostic.Message);
        if (text.Outline.Statements.FindLast(statement => statement.Start <= span.Start) is not { } statement
            || statement.Before(span.Start) is var i && i == statement.Count)
        {
            yield break;
        }

        TextSpan token = statement.Span(i);
        string spelling = statement.Text(i, i + 1);
        if (Suggestion().Match(advice) is { Success: true } match)
        {
            yield return new($"Change to '{match.Groups[1]}'", new(token, Stem(match.Groups[1].Value, statement, i)));
        }

        if (diagnostic.Fault == Fault.MissingOperator && i > 0 && Spelt().Match(advice) is { Success: true } spelt)
        {
            int gap = statement.Span(i - 1).End;
            gap = text.Text.AsSpan(gap..token.Start).IsWhiteSpace() ? gap : token.Start;
            if (spelt.Groups[1].Value.Contains('*', StringComparison.Ordinal))
            {
                yield return new("Insert '*'", new(new(gap, token.Start), "*"));
            }
            else if (statement.Type(i + 1) is not (FitLexer.OPEN or FitLexer.OPEN_INDEX))
            {
                yield return new($"Write '{spelt.Groups[1]}'", new(new(gap, token.End), $"({spelling})"));
            }
        }

        if (diagnostic.Fault == Fault.UnmatchedBracket && spelling is "(" or ")")
        {
            int last = statement.Count - 1;
            int end = statement.Span(statement.Type(last) == FitLexer.OPEN_BRACE ? last - 1 : last).End;
            yield return spelling == "(" ? new("Add ')'", new(new(end, end), ")")) : new("Remove ')'", new(token, ""));
        }

        if (diagnostic.Fault == Fault.UnknownName && advice.Contains("write exp(1)", StringComparison.Ordinal))
        {
            yield return new("Write 'exp(1)'", new(token, "exp(1)"));
        }

        if (diagnostic.Fault == Fault.UnknownName && statement.Type(i + 1) != FitLexer.OPEN_INDEX
            && statement.Name(i) is { } name && !Spellings.IsQuoted(name)
            && Declare(text, token.Start, name) is { } edit)
        {
            yield return new($"Declare the parameter '{name}'", edit);
        }
    }

    /// <summary>The text keeps its own index, which may be a formula.</summary>
    private static string Stem(string name, Statement statement, int i) =>
        statement.Type(i + 1) == FitLexer.OPEN_INDEX ? name.Split('[')[0] : name;

    /// <summary>Adds a name to the block's last list of parameters, or else starts one.</summary>
    private static Edit? Declare(FitText text, int offset, string name)
    {
        if (text.Outline.RegionAt(offset).Outward().Last() is not { Model: not null } block)
        {
            return null;
        }

        Statement last = text.Outline.Statements.FindLast(statement => statement.Start >= block.Start
            && statement.Start < block.End && statement.Type(0) is FitLexer.PARAM or FitLexer.MODEL)!;
        string lineEnd = text.Text.Contains("\r\n", StringComparison.Ordinal) ? "\r\n" : "\n";
        bool lineEnds = text.Text.AsSpan(last.End).TrimStart(" \t") is [] or ['\r' or '\n', ..];
        return new(
            new(last.End, last.End),
            last.Type(0) == FitLexer.PARAM ? $", {name}" : lineEnds ? $"{lineEnd}    param {name}" : $" param {name};");
    }

    [GeneratedRegex("did you mean '(.+)'\\?$")]
    private static partial Regex Suggestion();

    [GeneratedRegex("; write '(.+)'$")]
    private static partial Regex Spelt();
}
