namespace ModelDsl.Catalog;

/// <summary>
/// The built-in functions that are written in the language. A text's own
/// <c>fn</c> of the same name wins over them.
/// </summary>
internal static class Shapes
{
    /// <summary>Unlike abs, this has a slope at 0, so that a fit can leave that bound.</summary>
    private const string Width = "max(hwhm, -hwhm)";

    private const string Score = "((x - mid)/abs(sigma))", Distance = "((x - mid)^2 + hwhm^2)";

    /// <summary>Far from the centre, this holds at sigma = 0, and its derivative by sigma does not cancel.</summary>
    private const string Wing = $"lorentzian(x, mid, hwhm)*voigtWing(sigma^2*(1/{Distance}), hwhm^2*(1/{Distance}))";

    // With b = |sigma| - tau·score, the modified Gaussian is exp(-score²/2) erfcx(z) / 2|tau| at z = b/(|tau|√2).
    // For z < 0, erfcx(z) = 2 exp(z²) - erfcx(-z), and the exponents are joined before they can overflow. For a large
    // z, the asymptotic series in tau/b passes through tau = 0.
    private const string B = $"(abs(sigma) - tau*{Score})", Z = $"({B}/(abs(tau)*sqrt(2)))", R = $"(tau/{B})^2";
    private const string Side = $"if({B} < 0, -1, 1)";
    private const string Fading = $"1 - {R}*(1 - {R}*(3 - {R}*(15 - {R}*(105 - {R}*(945 - 10395*{R})))))";

    public static readonly string[] All =
    [
        "fn gaussian(x, mid, sigma) = exp(-((x - mid)/sigma)^2/2)/(abs(sigma)*sqrt(2*pi))",
        $"fn lorentzian(x, mid, hwhm) = {Width}/pi*(1/{Distance})",
        "fn pseudovoigt(x, mid, hwhm, eta) = eta*lorentzian(x, mid, hwhm)"
            + " + (1 - eta)*gaussian(x, mid, hwhm/sqrt(log(4)))",
        $"fn voigt(x, mid, sigma, hwhm) = if((300*sigma)^2 < {Distance}, {Wing},"
            + $" faddeevaRe((x - mid)/(abs(sigma)*sqrt(2)), {Width}/(abs(sigma)*sqrt(2)))/(abs(sigma)*sqrt(2*pi)))",

        // The Gaussian factor is 0 beyond 40 sigmas. Saying so keeps the derivatives finite at sigma = 0.
        $"fn emg(x, mid, sigma, tau) = if({B} >= 0, 0, exp((sigma*(sigma/tau)/2 - (x - mid))/tau)/abs(tau))"
            + $" + if(40*abs(sigma) < abs(x - mid), 0, exp(-{Score}^2/2)"
            + $"*if(40*abs(tau) < {B}, ({Fading})/({B}*sqrt(2*pi)), {Side}*erfcx({Side}*{Z})/(2*abs(tau))))",
    ];
}
