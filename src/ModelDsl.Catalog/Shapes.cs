namespace ModelDsl.Catalog;

/// <summary>
/// The built-in functions that are written in the language. They may call each other and the hidden functions, and a
/// text's own <c>fn</c> of the same name wins over them.
/// </summary>
internal static class Shapes
{
    public static readonly string[] All =
    [
        "fn gaussian(x, mid, sigma) = exp(-((x - mid)/sigma)^2/2)/(abs(sigma)*sqrt(2*pi))",
        "fn lorentzian(x, mid, hwhm) = 1/(1 + ((x - mid)/hwhm)^2)/(abs(hwhm)*pi)",
    ];
}
