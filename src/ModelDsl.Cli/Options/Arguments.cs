using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using ModelDsl.Cli.Errors;
using ModelDsl.Language.Diagnostics;

namespace ModelDsl.Cli.Options;

/// <summary>The words of a command line, sorted into operands and the values of options.</summary>
internal sealed class Arguments
{
    private readonly Dictionary<string, List<string>> _values = [];

    private Arguments(IReadOnlyList<string> words) => Words = words;

    /// <summary>Everything after the command's name, as it was given.</summary>
    public IReadOnlyList<string> Words { get; }

    public List<string> Operands { get; } = [];

    public static Arguments Parse(FlagGroup[] groups, IReadOnlyList<string> words)
    {
        var command = new Command("modeldsl") { new Argument<string[]>("operands") };
        List<string> known = [];
        foreach (FlagGroup group in groups)
        {
            foreach (Flag flag in group.Flags)
            {
                known.Add(flag.Name);
                ArgumentArity arity = flag.Value is null ? ArgumentArity.Zero : ArgumentArity.ExactlyOne;
                command.Add(
                    flag.Repeats ? new Option<string[]>(flag.Name) : new Option<string>(flag.Name) { Arity = arity });
            }
        }

        RequireKnown(words, known);

        // A formula may start with "-" or "@", so neither may mean anything special.
        var plain = new ParserConfiguration { EnablePosixBundling = false, ResponseFileTokenReplacer = null };
        ParseResult parsed = command.Parse([command.Name, .. words], plain);
        if (parsed.Errors.Count > 0)
        {
            throw new InputException(parsed.Errors[0].Message);
        }

        var arguments = new Arguments(words);
        foreach (SymbolResult child in parsed.CommandResult.Children)
        {
            List<string> values = child is OptionResult option
                ? arguments._values[option.Option.Name] = []
                : arguments.Operands;
            foreach (Token token in child.Tokens)
            {
                values.Add(token.Value);
            }
        }

        return arguments;
    }

    /// <summary>Splits NAME=VALUE at its first equals sign; null if it has none, or nothing on either side.</summary>
    public static string[]? SplitAssignment(string text) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [not "", not ""] parts ? parts : null;

    public bool Has(Flag flag) => _values.ContainsKey(flag.Name);

    public string? Text(Flag flag) => _values.GetValueOrDefault(flag.Name) is [var text, ..] ? text : null;

    /// <summary>Each value of a repeatable option, as it was given.</summary>
    public IReadOnlyList<string> Texts(Flag flag) => _values.GetValueOrDefault(flag.Name) ?? [];

    /// <summary>The names of a repeatable option, which may also be joined by commas.</summary>
    public List<string> Names(Flag flag)
    {
        List<string> names = [];
        foreach (string text in _values.GetValueOrDefault(flag.Name) ?? [])
        {
            names.AddRange(text.Split(',', StringSplitOptions.TrimEntries));
        }

        return names;
    }

    /// <summary>The NAME=VALUE pairs of a repeatable option, which may also be joined by commas.</summary>
    public Dictionary<string, string> Assignments(Flag flag)
    {
        Dictionary<string, string> pairs = [];
        foreach (string text in _values.GetValueOrDefault(flag.Name) ?? [])
        {
            string[] pieces = text.Split(',');
            foreach (string piece in Array.TrueForAll(pieces, piece => piece.Contains('=')) ? pieces : [text])
            {
                string[] pair = SplitAssignment(piece)
                    ?? throw new InputException($"{flag.Name} {text}: write it as {flag.Name} {flag.Value}.");
                if (!pairs.TryAdd(pair[0], pair[1]))
                {
                    throw new InputException($"{flag.Name} names {pair[0]} twice. Keep one.");
                }
            }
        }

        return pairs;
    }

    public double? Number(Flag flag) => Text(flag) is { } text ? Quantity.Parse(text, $"{flag.Name} {text}") : null;

    public int? Integer(Flag flag, int lowest)
    {
        if (Text(flag) is not { } text)
        {
            return null;
        }

        string range = lowest == int.MinValue ? "of at most nine digits" : $"from {lowest} to {int.MaxValue}";
        return int.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out int value) && value >= lowest
            ? value
            : throw new InputException($"{flag.Name} takes a whole number {range}, not \"{text}\".");
    }

    /// <summary>Which of the choices was made; the first if none was.</summary>
    public string Choice(Flag flag)
    {
        string[] choices = flag.Words;
        string text = Text(flag) ?? choices[0];
        return Array.Find(choices, choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException(
                $"{flag.Name} takes {string.Join(", ", choices[..^1])} or {choices[^1]}, not \"{text}\".");
    }

    public void RequireAtMostOne(Flag first, Flag second)
    {
        if (Has(first) && Has(second))
        {
            throw new InputException($"{first.Name} and {second.Name} exclude each other. Keep one.");
        }
    }

    /// <summary>Refuses an option that would have no effect.</summary>
    public void RequireFor(Flag flag, bool holds, string condition)
    {
        if (Has(flag) && !holds)
        {
            throw new InputException($"{flag.Name} works only with {condition}.");
        }
    }

    /// <summary>The parser would take a misspelled option for an operand.</summary>
    private static void RequireKnown(IReadOnlyList<string> words, List<string> known)
    {
        for (int i = 0; i < words.Count && words[i] != "--"; i++)
        {
            string name = words[i].Split('=')[0];
            if (name is ['-', '-', var first, ..] && char.IsAsciiLetter(first) && !known.Contains(name))
            {
                string hint = known.Find(option => option.StartsWith(name, StringComparison.Ordinal)) is { } whole
                    ? $"did you mean '{whole}'?"
                    : Spelling.Suggest(name, known) ?? "the help lists those that there are.";
                throw new InputException($"There is no option {name} here; {hint}");
            }
        }
    }
}
