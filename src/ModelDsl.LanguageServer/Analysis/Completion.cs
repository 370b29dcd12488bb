using ModelDsl.Language.Syntax;
using static ModelDsl.Language.Syntax.FitParser;

namespace ModelDsl.LanguageServer.Analysis;

/// <summary>What could be typed at a place. The editor narrows the list by the letters so far.</summary>
internal static class Completion
{
    private static readonly string[] InFile = ["model", "fn", "loss"];

    private static readonly string[] InBlock =
    [
        "param", "const", "let", "derive", "prior", "constraint", "sigma", "weight", "loss", "state", "signal", "when",
    ];

    public static IEnumerable<Symbol> At(Outline outline, int offset)
    {
        var before = outline.TokenBefore(offset);
        bool touches = before is not null && offset <= before.Span().End;
        if (before is { Type: COMMENT or DOC } || (touches && before is { Type: NUMBER }))
        {
            return [];
        }

        // The word that is being typed decides nothing, and is not offered for itself.
        bool inWord = touches && (before!.Type == NAME || TokenReader.IsKeyword(before.Type));
        int start = inWord ? before!.StartIndex : offset;
        Region region = outline.RegionAt(offset);
        Statement? statement = outline.StatementAt(start);
        int previous = statement?.Before(start) - 1 ?? -1;
        bool inBlock = region.Outward().Last().Model is not null;
        string? first = statement?.Text(0, 1);
        if (previous == 0 && first == "loss")
        {
            return inBlock
                ? [.. outline.Definitions.Where(own => own.Role == Role.Loss), .. BuiltIns.Losses.Values] : [];
        }

        if (previous == 0 && first is "model" or "fn" or "param" or "const" or "let" or "derive" or "state")
        {
            return [];
        }

        string[] words = statement is null ? (inBlock ? InBlock : InFile)
            : TokenReader.EndsOperand(statement.Type(previous)) ? WordsAfterOperand(statement.Type(0))
            : [];
        IEnumerable<Symbol> all =
        [
            .. region.Outward().SelectMany(around => around.Names.Values)
                .Where(symbol => symbol.Uses is not [var only] || only.Start != start),
            .. statement?.Type(previous) == TILDE ? BuiltIns.Distributions.Values : Enumerable.Empty<Symbol>(),
            .. outline.Definitions.Where(own => own is { Role: Role.Function, Name.Length: > 0 }),
            .. words.Select(word => new Symbol(word, Role.Keyword)),
            .. BuiltIns.Constants,
            .. BuiltIns.Functions.Values,
        ];
        return all.DistinctBy(symbol => (symbol.Name, symbol.Role == Role.Function));
    }

    /// <summary>The call that a place is in, and which of its arguments.</summary>
    public static (Symbol Callee, int Argument)? CallAt(Outline outline, int offset)
    {
        if (outline.StatementAt(offset) is not { } statement || outline.TokenBefore(offset) is { Type: COMMENT or DOC })
        {
            return null;
        }

        int next = statement.Before(offset);
        for (int open = statement.Opener(next); open >= 0; open = statement.Opener(open))
        {
            if (statement.Type(open) == OPEN && outline.Callee(statement, open - 1) is { } callee)
            {
                // Where a loss is chosen, its first argument is left out.
                bool lacksFirst = callee is { Role: Role.Loss, Place: { } place }
                    && place.Start != statement.Span(1).Start;
                (int index, (int first, _)) = statement.Items(open + 1).Index().Last(item => item.Item.First <= next);
                string? name = statement.Type(first + 1) == ASSIGN ? statement.Name(first) : null;
                int named = callee.Arguments.FindIndex(argument => argument.Name == name);
                index = named >= 0 ? named : index + (lacksFirst ? 1 : 0);
                return (callee, callee.Arguments is [.., { Name: "…" }] ? Math.Min(index, 2) : index);
            }
        }

        return null;
    }

    private static string[] WordsAfterOperand(int keyword) => keyword switch
    {
        PARAM => ["in"],
        PRIOR => ["sigma"],
        LOSS => ["scale"],
        STATE => ["at"],
        _ => ["and", "or"],
    };
}
