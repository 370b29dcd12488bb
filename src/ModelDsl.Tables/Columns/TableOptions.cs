using ModelDsl.Tables.Sources;

namespace ModelDsl.Tables.Columns;

/// <summary>What the user says about a file, spelled as on the command line. Null leaves it to detection.</summary>
internal sealed record TableOptions
{
    /// <summary><c>--separator</c>: comma, semicolon, tab, space, or one character.</summary>
    public string? Separator { get; init; }

    /// <summary><c>--decimal</c>: point or comma.</summary>
    public string? Decimal { get; init; }

    /// <summary><c>--header</c>: the number of the line that holds the names, or none.</summary>
    public string? Header { get; init; }

    /// <summary><c>--encoding</c>: a name such as windows-1251.</summary>
    public string? Encoding { get; init; }

    /// <summary><c>--sheet</c>: a name or a 1-based number.</summary>
    public string? Sheet { get; init; }

    /// <summary><c>--table</c>: the 1-based number of a table in a text file or a sheet that holds several.</summary>
    public string? Table { get; init; }

    /// <summary><c>--dates</c>: dmy or mdy.</summary>
    public string? Dates { get; init; }

    /// <summary><c>--time-unit</c>: ms, s, min, h or d.</summary>
    public string? TimeUnit { get; init; }

    public Limits Limits { get; init; } = new();
}
