using System.Globalization;
using ModelDsl.Cli.Errors;

namespace ModelDsl.Cli.Options;

/// <summary>One of some parts of a list. They follow each other, and differ in length by at most one.</summary>
/// <param name="Number">Which part, from 1.</param>
/// <param name="Count">How many parts there are.</param>
internal sealed record Shard(int Number, int Count)
{
    /// <summary>What <c>--shard</c> says, if it is given.</summary>
    public static Shard? Of(Arguments arguments)
    {
        if (arguments.Text(Flags.Shard) is not { } text)
        {
            return null;
        }

        if (arguments.Has(Flags.Shared))
        {
            throw new InputException(
                "--shard cannot split a fit with --shared: a shared parameter rests on all groups. Keep one.");
        }

        return text.Split('/') is [var k, var n] && Whole(k) is > 0 and var number && number <= Whole(n)
            ? new(number, Whole(n))
            : throw new InputException($"--shard takes K/N with K from 1 to N, such as 2/8, not \"{text}\".");
    }

    public List<T> Take<T>(List<T> all) => all[End(Number - 1, all.Count)..End(Number, all.Count)];

    private static int Whole(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : 0;

    private int End(long part, int length) => (int)(((part * length) + Count - 1) / Count);
}
