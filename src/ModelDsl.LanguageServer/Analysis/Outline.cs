using Antlr4.Runtime;
using ModelDsl.Language.Binding;
using ModelDsl.Language.Syntax;
using static ModelDsl.Language.Syntax.FitParser;

namespace ModelDsl.LanguageServer.Analysis;

/// <summary>
/// What each name of a text stands for. It is read from the compiler's tokens and statements, not from its tree, since
/// the statement that is being typed has no tree.
/// </summary>
internal sealed class Outline
{
    private readonly List<CommonToken> _tokens;
    private readonly Declarations _declared;
    private readonly List<Region> _regions = [];
    private readonly List<(TextSpan Span, Symbol Symbol, Region Region)> _names = [];

    /// <param name="text">Any text.</param>
    /// <param name="bareRole">The role of a name in a bare formula.</param>
    public Outline(string text, Func<string, Role> bareRole)
    {
        try
        {
            _tokens = TokenReader.Lex(text);
        }
        catch (LimitException)
        {
            _tokens = [];
        }

        Statements = TokenReader.Split(_tokens).ConvertAll(statement => new Statement(statement));
        _declared = new(Statements, text);
        _regions.AddRange(_declared.Regions);
        foreach (Statement statement in Statements)
        {
            Resolve(statement, bareRole);
        }
    }

    public List<Statement> Statements { get; }

    /// <summary>The text's own functions and losses.</summary>
    public IEnumerable<Symbol> Definitions => _declared.Definitions.Values;

    /// <summary>For each name that is understood, in order, the number of its symbol.</summary>
    public IEnumerable<int> Pattern()
    {
        Dictionary<Symbol, int> numbers = [];
        return _names.Select(name => numbers.TryAdd(name.Symbol, numbers.Count) ? -1 : numbers[name.Symbol]);
    }

    /// <summary>The name that the cursor is in or just behind.</summary>
    public (TextSpan Span, Symbol Symbol, Region Region)? NameAt(int offset) =>
        _names.FindLastIndex(name => name.Span.Start <= offset && offset <= name.Span.End) is >= 0 and var i
            ? _names[i]
            : null;

    public Region RegionAt(int offset) => _regions.FindLast(region => region.Start <= offset && offset <= region.End)!;

    /// <summary>The last token that starts before an offset, comments and line ends too.</summary>
    public IToken? TokenBefore(int offset) => _tokens.FindLast(token => token.StartIndex < offset);

    /// <summary>The statement that more text at an offset would belong to; null if it would start one.</summary>
    public Statement? StatementAt(int offset)
    {
        Statement? last = Statements.FindLast(statement => statement.Start < offset);
        if (last is null || offset < last.End)
        {
            return last;
        }

        int type = last.Type(last.Count - 1);
        bool goesOn = type == OPEN || TokenReader.IsOperator(type);
        bool isEnded = type is OPEN_BRACE or CLOSE_BRACE || _tokens.Exists(token => token.StartIndex >= last.End
            && token.StartIndex < offset && (token.Type == END || (token.Type == LINE_END && !goesOn)));
        return isEnded ? null : last;
    }

    /// <summary>What the name at a place calls, or names as a loss; null if it does neither.</summary>
    public Symbol? Callee(Statement statement, int i) => statement.Name(i) is not { } name ? null
        : i == 1 && statement.Type(0) is LOSS or FN
            ? _declared.Definitions.GetValueOrDefault(name) ?? BuiltIns.Losses.GetValueOrDefault(name)
        : statement.Type(i + 1) != OPEN || statement.Type(0) == MODEL ? null
        : (statement.Type(i - 1) == TILDE ? BuiltIns.Distributions.GetValueOrDefault(name) : null)
            ?? _declared.Definitions.GetValueOrDefault(name) ?? BuiltIns.Function(name);

    private void Resolve(Statement statement, Func<string, Role> bareRole)
    {
        Region home = _declared.Homes[statement], region = home;
        int relation = statement.Find(ASSIGN, TILDE), depth = 0;
        bool isEquation = !TokenReader.IsKeyword(statement.Type(0));
        for (int i = 0; i < statement.Count; i++)
        {
            TextSpan span = statement.Span(i);
            for (; region != home && span.Start >= region.End; depth--)
            {
                region = region.Parent!;
            }

            if (statement.Name(i) is not { } name)
            {
                continue;
            }

            if (depth < Limits.Nesting && ReachOfVariable(statement, i) is { } end)
            {
                _regions.Add(region = new(span.Start, end, region));
                region.Names[name] = new(name, Role.Variable) { Place = span };
                depth++;
            }

            Symbol? symbol = i == 1 && statement.Type(0) == MODEL ? home.Model
                : Callee(statement, i) ?? (statement.Type(i + 1) == OPEN ? null
                : NamedArgument(statement, i, name) ?? region.Find(name)
                    ?? Array.Find(BuiltIns.Constants, constant => constant.Name == name));
            if (symbol is null && statement.Type(i + 1) != OPEN && Undeclared(i, name) is { } role)
            {
                symbol = home.Names[name] = new(name, role) { Place = role == Role.Fitted ? null : span };
            }

            if (symbol is not null)
            {
                _names.Add((span, symbol, region));
                (symbol.Place is null ? null : symbol.Uses)?.Add(span);
            }
        }

        Role? Undeclared(int i, string name) =>
            name == "e" && statement.Type(i + 1) is CARET or SUPERSCRIPT ? null
            : home == _declared.File ? (isEquation || statement.Type(0) == CONSTRAINT ? bareRole(name) : null)
            : home.Model is null ? null
            : statement.Type(0) is SIGMA or WEIGHT
                ? (i < relation ? Role.Observed : name == NoiseBinder.Fitted ? Role.Fitted : Role.NoiseColumn)
            : isEquation && i < relation && relation < statement.Count && statement.Type(i + 1) != PRIME ? Role.Observed
            : null;
    }

    private Symbol? NamedArgument(Statement statement, int i, string name) =>
        statement.Type(i + 1) == ASSIGN && statement.Type(i - 1) is OPEN or COMMA
            && Callee(statement, statement.Opener(i) - 1) is { } callee && !IsBinder(callee)
            ? callee.Arguments.Find(argument => argument.Name == name)
            : null;

    private static bool IsBinder(Symbol? callee) => callee is { Name: "sum" or "solve" or "integral", Place: null };

    /// <summary>Null unless the name opens a range, as in sum(i = 1..3, …) or a[i = 1..3].</summary>
    private int? ReachOfVariable(Statement statement, int i) => statement.Type(i + 1) is not (ASSIGN or IN) ? null
        : statement.Type(i - 1) == OPEN && IsBinder(Callee(statement, i - 2))
            ? statement.Span(statement.Closer(i - 1)).End
        : statement.Type(i - 1) == OPEN_INDEX ? statement.Span(statement.Items(i - 1).First().End).Start
        : null;
}
