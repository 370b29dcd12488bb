using ModelDsl.Language.Algebra;

namespace ModelDsl.Language.Kernels;

/// <summary>Pairs of functions that one call gives for the price of either.</summary>
internal static class Twins
{
    /// <summary>The first of the pair that a function belongs to; null for none.</summary>
    public static Operation? First(Operation function) => function.Name switch
    {
        "sin" or "cos" => Functions.Sin,
        "faddeevaSlopeRe" or "faddeevaSlopeIm" => Functions.Get("faddeevaSlopeRe"),
        _ => null,
    };

    /// <summary>The vector code of a pair, by its first function; else null.</summary>
    public static string? Method(Operation first) =>
        first.Name switch { "sin" => "SinCos", "faddeevaSlopeRe" => "FaddeevaSlope", _ => null };
}
