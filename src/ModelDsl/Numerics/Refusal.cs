namespace ModelDsl.Numerics;

/// <summary>Bad input, in words that a command line can pass on: no C# parameter name, no locale.</summary>
internal static class Refusal
{
    public static ArgumentException Of(FormattableString message) => new(FormattableString.Invariant(message));

    public static double Positive(double value, string what) =>
        value > 0 && double.IsFinite(value) ? value : throw Of($"{what} must be positive and finite, but is {value}.");

    public static double Level(double level) =>
        level is > 0 and < 1 ? level : throw Of($"The level must lie between 0 and 1, as 0.95 does, but is {level}.");
}
