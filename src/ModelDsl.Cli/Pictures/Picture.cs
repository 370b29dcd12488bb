using ModelDsl.Cli.Fitting;
using ModelDsl.Cli.Terminals;

namespace ModelDsl.Cli.Pictures;

/// <summary>Which axes are logarithmic.</summary>
[Flags]
internal enum LogAxes
{
    None = 0,
    X = 1,
    Y = 2,
}

/// <summary>The ways to see a fit.</summary>
internal static class Picture
{
    /// <summary>Draws the data, the curve and the outliers in text, and an empty line below.</summary>
    public static void Draw(Terminal terminal, FinishedFit fit, LogAxes axes)
    {
    }

    /// <summary>Draws points, a curve or both in text. A value that is not finite leaves a gap.</summary>
    public static void Draw(Terminal terminal, string xTitle, string yTitle, Series? points, Series? curve, LogAxes axes) =>
        throw Unavailable();

    public static void WriteSvg(TextWriter writer, FinishedFit fit, LogAxes axes) => throw Unavailable();

    public static void WriteHtml(TextWriter writer, FinishedFit fit, LogAxes axes) => throw Unavailable();

    private static InputException Unavailable() => new("This build draws no pictures.");
}

/// <summary>Pairs of values. Those of a curve are in rising order of x.</summary>
internal sealed record Series(ReadOnlyMemory<double> X, ReadOnlyMemory<double> Y, Tables.TimeAxis? Time = null);
