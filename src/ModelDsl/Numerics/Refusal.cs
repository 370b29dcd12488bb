namespace ModelDsl.Numerics;

/// <summary>Bad input, in words that a command line can pass on: no C# parameter name, no locale.</summary>
internal static class Refusal
{
    public static ArgumentException Of(FormattableString message) => new(FormattableString.Invariant(message));

    /// <summary>
    /// A refusal of one row. <see cref="RowOf"/> lets a caller who counts rows otherwise say it anew.
    /// </summary>
    public static ArgumentException At(int row, FormattableString message)
    {
        string text = FormattableString.Invariant(message);
        ArgumentException refusal = Of($"At index {row}: {text}");
        refusal.Data[typeof(Refusal)] = (row, text);
        return refusal;
    }

    public static (int Row, string Text)? RowOf(Exception refusal) => refusal.Data[typeof(Refusal)] as (int, string)?;

    public static double Positive(double value, string what) =>
        value > 0 && double.IsFinite(value) ? value : throw Of($"{what} must be positive and finite, but is {value}.");

    public static double Level(double level) =>
        level is > 0 and < 1 ? level : throw Of($"The level must lie between 0 and 1, as 0.95 does, but is {level}.");
}
