using ModelDsl.Cli.Options;
using ModelDsl.Cli.Terminals;

namespace ModelDsl.Cli.Commands;

/// <summary>A command of <c>modeldsl</c>: its syntax, its help and its work.</summary>
internal sealed class Verb
{
    public required string Name { get; init; }

    /// <summary>What follows the name in the usage line, options aside.</summary>
    public string Operands { get; init; } = "";

    public int FewestOperands { get; init; }

    public int MostOperands { get; init; }

    /// <summary>Its line in the list of commands.</summary>
    public required string Summary { get; init; }

    /// <summary>What its own help says besides.</summary>
    public string Details { get; init; } = "";

    public FlagGroup[] Groups { get; init; } = [];

    public required string[] Examples { get; init; }

    /// <summary>Returns the exit code.</summary>
    public required Func<Arguments, Terminal, int> Run { get; init; }

    public string Usage => $"modeldsl {Name} {Operands}".TrimEnd() + (Groups.Length > 0 ? " [options]" : "");
}
