using Antlr4.Runtime;
using ModelDsl.Language.Syntax;
using static ModelDsl.Language.Syntax.FitParser;

namespace ModelDsl.LanguageServer.Analysis;

/// <summary>The tokens of one statement, with its brackets paired as far as they go.</summary>
internal sealed class Statement
{
    private readonly List<IToken> _tokens;
    private readonly int[] _opener;
    private readonly int[] _closer;

    public Statement(StatementTokens statement)
    {
        _tokens = statement.Tokens;
        (_opener, _closer) = (new int[_tokens.Count], new int[_tokens.Count]);
        Array.Fill(_closer, Count);
        for (int i = 0, open = -1; i < _tokens.Count; i++)
        {
            _opener[i] = open;
            if (Type(i) is OPEN or OPEN_INDEX)
            {
                open = i;
            }
            else if (Type(i) is CLOSE or CLOSE_INDEX && open >= 0)
            {
                (_closer[open], open) = (i, _opener[open]);
            }
        }

        Documentation = statement.JoinDocumentation(" ");
    }

    /// <summary>Its tokens, without the END that has this index.</summary>
    public int Count => _tokens.Count - 1;

    public string? Documentation { get; }

    public int Start => Span(0).Start;

    public int End => Span(Count).End;

    public int Type(int i) => i >= 0 && i < Count ? _tokens[i].Type : END;

    public TextSpan Span(int i) => _tokens[i].Span();

    /// <summary>Null unless the token is a name.</summary>
    public string? Name(int i) => Type(i) == NAME ? Spellings.ReadName(_tokens[i].Text) : null;

    /// <summary>The innermost bracket that is open just before a token; -1 if there is none.</summary>
    public int Opener(int i) => _opener[i];

    /// <summary>The partner of an opening bracket, or else the end.</summary>
    public int Closer(int open) => _closer[open];

    /// <summary>The first token of one of two types outside all brackets, or else the end.</summary>
    public int Find(int type, int other) => Siblings(0).FirstOrDefault(i => Type(i) == type || Type(i) == other, Count);

    /// <summary>Cuts a list at its own commas. It runs to the end of the brackets that it starts in.</summary>
    public IEnumerable<(int First, int End)> Items(int first)
    {
        foreach (int comma in Siblings(first).Where(i => Type(i) == COMMA))
        {
            yield return (first, comma);
            first = comma + 1;
        }

        yield return (first, EndOfLevel(first));
    }

    /// <summary>Some tokens as one line, with a space wherever the text has any gap.</summary>
    public string Text(int first, int end)
    {
        const int Most = 200;
        return string.Concat(Enumerable.Range(first, Math.Min(end - first, Most))
            .Select(i => (i > first && !_tokens[i - 1].Touches(_tokens[i]) ? " " : "") + _tokens[i].Text))
            + (end - first > Most ? " …" : "");
    }

    /// <summary>How many of its tokens start before an offset.</summary>
    public int Before(int offset) =>
        _tokens.FindIndex(token => token.StartIndex >= offset) is >= 0 and var i ? i : Count;

    private int EndOfLevel(int i) => Opener(i) < 0 ? Count : Closer(Opener(i));

    private IEnumerable<int> Siblings(int first)
    {
        for (int i = first, end = EndOfLevel(first); i < end; i = Type(i) is OPEN or OPEN_INDEX ? Closer(i) + 1 : i + 1)
        {
            yield return i;
        }
    }
}
