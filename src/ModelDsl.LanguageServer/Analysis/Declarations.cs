using static ModelDsl.Language.Syntax.FitParser;

namespace ModelDsl.LanguageServer.Analysis;

/// <summary>The blocks and definitions of a text, and the names that they declare.</summary>
internal sealed class Declarations
{
    public Declarations(List<Statement> statements, string text)
    {
        Regions.Add(File = new(0, text.Length));
        Region? block = null;
        foreach (Statement statement in statements)
        {
            int keyword = statement.Type(0);
            bool defines = keyword == FN || (keyword == LOSS && statement.Find(ASSIGN, ASSIGN) < statement.Count);
            if (block is not null && keyword is MODEL or CLOSE_BRACE)
            {
                (block.End, block) = (statement.Start, null);
            }

            Region home = block ?? File;
            if (keyword == MODEL)
            {
                Symbol model = Head(statement, Role.Model);
                Regions.Add(home = block = new(statement.Start, text.Length) { Model = model });
                DeclareArguments(statement, model, home, Role.Input);
            }
            else if (defines)
            {
                int lineEnd = text.IndexOfAny(['\r', '\n', ';'], statement.End);
                Symbol function = Head(statement, keyword == FN ? Role.Function : Role.Loss);
                Regions.Add(home = new(statement.Start, lineEnd < 0 ? text.Length : lineEnd));
                Definitions.TryAdd(function.Name, function);
                DeclareArguments(statement, function, home, Role.Argument);
            }
            else if (RoleAfter(keyword) is { } role)
            {
                Declare(statement, 1, home, role, statement.Text(0, 1) + " ", statement.Documentation);
            }

            Homes[statement] = home;
        }
    }

    /// <summary>Holds the names of a bare formula. Blocks and definitions do not see them.</summary>
    public Region File { get; }

    /// <summary>In the order that they start.</summary>
    public List<Region> Regions { get; } = [];

    /// <summary>The region that each statement stands in, or opens.</summary>
    public Dictionary<Statement, Region> Homes { get; } = [];

    public Dictionary<string, Symbol> Definitions { get; } = [];

    private static Role? RoleAfter(int keyword) => keyword switch
    {
        PARAM => Role.Parameter,
        CONST => Role.Constant,
        LET => Role.Let,
        DERIVE => Role.Derived,
        STATE => Role.State,
        _ => null,
    };

    private static Symbol Head(Statement statement, Role role) => new(statement.Name(1) ?? "", role)
    {
        Place = statement.Span(1),
        Declaration = statement.Text(0, statement.Find(OPEN_BRACE, OPEN_BRACE)),
        Documentation = statement.Documentation,
    };

    private static void DeclareArguments(Statement statement, Symbol owner, Region region, Role role) =>
        owner.Arguments.AddRange(
            statement.Type(2) == OPEN ? Declare(statement, 3, region, role, "", null).Take(Limits.Arguments) : []);

    /// <summary>Declares the first name of each item of a list.</summary>
    private static List<Symbol> Declare(
        Statement statement, int start, Region region, Role role, string keyword, string? documentation)
    {
        List<Symbol> symbols = [];
        foreach ((int first, int end) in statement.Items(start))
        {
            if (statement.Name(first) is { } name)
            {
                symbols.Add(new(name, role)
                {
                    Place = statement.Span(first),
                    Declaration = keyword + statement.Text(first, end),
                    Documentation = documentation,
                });
                region.Names.TryAdd(name, symbols[^1]);
            }
        }

        return symbols;
    }
}
