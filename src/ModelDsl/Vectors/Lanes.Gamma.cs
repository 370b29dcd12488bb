using System.Runtime.CompilerServices;

namespace ModelDsl.Vectors;

// Small arguments are carried to 2 + u, |u| ≤ ½, by Γ(x + 1) = x Γ(x). Large ones take Stirling's series, and
// negative ones the reflection Γ(x) Γ(-x) = -π / (x sin πx).
public static partial class Lanes
{
    /// <summary>Past the last factorial that a double holds exactly, so that all of those come out exact.</summary>
    private const double StirlingFrom = 23.5;

    /// <summary>Where the asymptotic series of ψ and ψ′ start, and the number of steps that lead there.</summary>
    private const int PsiSeriesFrom = 10;

    /// <summary>The gamma function: Γ(n + 1) = n!.</summary>
    [MethodImpl(Call)]
    public static T Gamma<T>(T x) where T : unmanaged, ILanes<T>
    {
        T a = T.MinNative(200.0, Unreflected(x));
        T log = SmallLgamma(a, out T numerator, out T denominator);
        T high = T.IfLess(a, StirlingFrom, log, StirlingExponent(a, out T low));
        low = T.IfLess(a, StirlingFrom, 0.0, low);
        T factor = T.IfLess(a, StirlingFrom, numerator, 2.5066282746310007);

        T sin = SinPi(x);
        T reflected = T.IfEqual(sin, 0.0, double.NaN, -Math.PI / (x * sin * factor));
        T sign = T.IfLess(x, -0.5, -1.0, 1.0);
        T gamma = ExpExtended(high * sign, low * sign, T.IfLess(x, -0.5, reflected, factor));
        return gamma / T.IfLess(x, -0.5, 1.0 / denominator, denominator);
    }

    /// <summary>log |Γ(x)|.</summary>
    [MethodImpl(Call)]
    public static T Lgamma<T>(T x) where T : unmanaged, ILanes<T>
    {
        T a = Unreflected(x);
        T small = SmallLgamma(a, out T numerator, out T denominator);

        // One logarithm serves: a itself when it is large, else whichever of the two products is not 1.
        T log = Log(T.IfLess(a, StirlingFrom, T.Abs(numerator * denominator), a));
        T large = T.MultiplyAdd(a - 0.5, log - 1.0, StirlingSeries(a) + 0.4189385332046727);
        T direct = T.IfLess(a, StirlingFrom, T.IfLess(a, 1.5, small - log, small + log), large);
        T reflected = Log(T.Abs(Math.PI / (x * SinPi(x))));
        reflected = T.IfEqual(T.Round(x), x, double.PositiveInfinity, reflected - direct);
        return T.IfLess(x, -0.5, reflected, direct);
    }

    /// <summary>ψ, the derivative of <see cref="Lgamma"/>.</summary>
    [MethodImpl(Call)]
    public static T Digamma<T>(T x) where T : unmanaged, ILanes<T>
    {
        // ψ(a) = ψ(a + 1) - 1/a, and ψ(x) = ψ(1 - x) - π cot πx.
        T a = T.IfLess(x, 0.0, 1.0 - x, x);
        T steps = 0.0;
        for (int step = PsiSeriesFrom - 1; step > 0; step--)
        {
            steps += 1.0 / (a + step);
        }

        T far = a + PsiSeriesFrom;
        T inverse = 1.0 / far;
        T series = T.Horner(Polynomials.Digamma(inverse * inverse), inverse, -0.5) * inverse;
        T direct = Log(far) - steps + series - 1.0 / a;

        // The cosine as a sine of the exact distance to ½ is accurate where it vanishes.
        T u = x - T.Round(x);
        T reflected = direct - Math.PI * SinPi(0.5 - T.Abs(u)) / SinPi(u);
        return T.IfLess(x, 0.0, T.IfEqual(u, 0.0, double.NaN, reflected), direct);
    }

    /// <summary>ψ′, the derivative of <see cref="Digamma"/>.</summary>
    [MethodImpl(Call)]
    public static T Trigamma<T>(T x) where T : unmanaged, ILanes<T>
    {
        // ψ′(a) = ψ′(a + 1) + 1/a², and ψ′(x) = (π / sin πx)² - ψ′(1 - x).
        T a = T.IfLess(x, 0.0, 1.0 - x, x);
        T inverse = 1.0 / (a + PsiSeriesFrom);
        T square = inverse * inverse;
        T direct = T.MultiplyAdd(T.Horner(Polynomials.Trigamma(square), inverse, 0.5), square, inverse);
        for (int step = PsiSeriesFrom - 1; step >= 0; step--)
        {
            inverse = 1.0 / (a + step);
            direct = T.MultiplyAdd(inverse, inverse, direct);
        }

        T cosecant = Math.PI / SinPi(x);
        return T.IfLess(x, 0.0, T.MultiplyAdd(cosecant, cosecant, -direct), direct);
    }

    [MethodImpl(Inline)]
    private static T Unreflected<T>(T x) where T : unmanaged, ILanes<T> => T.IfLess(x, -0.5, -x, x);

    /// <summary>The L in Γ(a) = e^L · numerator / denominator, for a from -½ to <see cref="StirlingFrom"/>.</summary>
    [MethodImpl(Call)]
    private static T SmallLgamma<T>(T a, out T numerator, out T denominator) where T : unmanaged, ILanes<T>
    {
        T n = T.IfLess(a, StirlingFrom, T.Round(a), 2.0);
        T u = a - n;
        T product = 1.0;
        for (double j = 2; T.LessMask(j, n) != 0; j++)
        {
            product *= T.IfLess(j, n, u + j, 1.0);
        }

        numerator = product;
        denominator = T.IfEqual(n, 0.0, a * (a + 1.0), T.IfEqual(n, 1.0, a, 1.0));
        return u * Polynomials.Lgamma(u);
    }

    /// <summary>log(Γ(a) / √2π) as the sum of two doubles, for a large a.</summary>
    [MethodImpl(Call)]
    private static T StirlingExponent<T>(T a, out T low) where T : unmanaged, ILanes<T>
    {
        T log = LogExtended(a, out T logLow);
        T power = a - 0.5;
        T high = AddExactly(AddExactly(power * log, -a, out T firstError), StirlingSeries(a), out T secondError);
        low = T.MultiplyAdd(power, logLow, ProductError(power, log)) + firstError + secondError;
        return high;
    }

    [MethodImpl(Inline)]
    private static T StirlingSeries<T>(T a) where T : unmanaged, ILanes<T>
    {
        T inverse = 1.0 / a;
        return inverse * Polynomials.Stirling(inverse * inverse);
    }

    /// <summary>sin πx, which is exactly 0 at whole numbers.</summary>
    [MethodImpl(Call)]
    private static T SinPi<T>(T x) where T : unmanaged, ILanes<T>
    {
        T n = T.Round(x);
        T sin = Sin((x - n) * Math.PI);
        return T.IfEqual(HalfIfOdd(n), 0.5, -sin, sin);
    }
}
