namespace ModelDsl.LanguageServer.Analysis;

internal enum Role
{
    Model,
    Function,
    Loss,
    Distribution,
    Argument,
    Input,
    Observed,
    NoiseColumn,
    Parameter,
    Constant,
    Let,
    Derived,
    State,

    /// <summary>The index of a sum or a range, or the variable of a root or an integral.</summary>
    Variable,

    /// <summary>The model's own value, in a sigma or a weight.</summary>
    Fitted,
    Keyword,
}

/// <summary>Something that a name stands for.</summary>
internal sealed class Symbol(string name, Role role)
{
    public string Name { get; } = name;

    public Role Role { get; } = role;

    /// <summary>Where it is declared, or else first used; null if it is built in.</summary>
    public TextSpan? Place { get; init; }

    /// <summary>Its declaration, as one line.</summary>
    public string Declaration { get; init; } = name;

    public string? Documentation { get; init; }

    /// <summary>The arguments of what can be called, each with its default.</summary>
    public List<Symbol> Arguments { get; } = [];

    /// <summary>Every place that names it, in order.</summary>
    public List<TextSpan> Uses { get; } = [];

    public string Signature => $"{Name}({string.Join(", ", Arguments.Select(argument => argument.Declaration))})";
}

/// <summary>A stretch of text with names of its own: a block, a definition, a sum, or the whole file.</summary>
internal sealed class Region(int start, int end, Region? parent = null)
{
    public int Start { get; } = start;

    public int End { get; set; } = end;

    public Region? Parent { get; } = parent;

    public Dictionary<string, Symbol> Names { get; } = [];

    /// <summary>Null unless it is a model's block.</summary>
    public Symbol? Model { get; init; }

    /// <summary>Itself, then those around it.</summary>
    public IEnumerable<Region> Outward()
    {
        for (Region? region = this; region is not null; region = region.Parent)
        {
            yield return region;
        }
    }

    public Symbol? Find(string name) => Outward().Select(region => region.Names.GetValueOrDefault(name))
        .FirstOrDefault(symbol => symbol is not null);
}
