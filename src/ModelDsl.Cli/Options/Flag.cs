namespace ModelDsl.Cli.Options;

/// <summary>An option of a command.</summary>
/// <param name="name">With its two dashes.</param>
/// <param name="value">What the help calls its value; null for a switch.</param>
/// <param name="meaning">Its line in the help.</param>
/// <param name="repeats">Whether it may be given several times.</param>
internal sealed class Flag(string name, string? value, string meaning, bool repeats = false)
{
    public string Name { get; } = name;

    public string? Value { get; } = value;

    public string Meaning { get; } = meaning;

    public bool Repeats { get; } = repeats;

    /// <summary>
    /// The words that its value can be or start with, for completion. Most spell them out in the help.
    /// </summary>
    public string[] Words
    {
        get => field ??= Value?.Contains('|', StringComparison.Ordinal) is not true ? []
            : Array.FindAll(Value.Split('|'), word => !word.Any(char.IsUpper));
        init;
    }
}

/// <summary>Options that the help lists under one title.</summary>
internal sealed record FlagGroup(string Title, params Flag[] Flags);
