using System.Runtime.CompilerServices;

namespace ModelDsl.Vectors;

// Whichever of P(a, x) and 1 - P is the tail is E = x^a e^-x / Γ(a + 1) times a ratio of moderate size. That is a
// power series for P, a continued fraction for 1 - P, or for a large a an integral, and each is differentiated by a
// as it goes. A lane's number of steps rests on its own arguments alone.
public static partial class Lanes
{
    /// <summary>Up to here the series needs fewer than 300 terms.</summary>
    private const double IntegralFrom = 1000;

    /// <summary>The regularised lower incomplete gamma function P(a, x).</summary>
    [MethodImpl(Call)]
    public static T Gammainc<T>(T a, T x) where T : unmanaged, ILanes<T> => IncompleteGamma(a, x, out _);

    /// <summary>The derivative of <see cref="Gammainc"/> by a.</summary>
    [MethodImpl(Call)]
    public static T GammaincSlope<T>(T a, T x) where T : unmanaged, ILanes<T>
    {
        _ = IncompleteGamma(a, x, out T slope);
        return slope;
    }

    [MethodImpl(Call)]
    private static T IncompleteGamma<T>(T a, T x, out T slope) where T : unmanaged, ILanes<T>
    {
        T excess = x - a, factor = GammaFactor(a, x, out T logSlope);

        // Where E is 0 or NaN, so is the tail, and a pair that takes few steps stands in.
        T shape = T.IfLess(0.0, factor, a, 1.0), end = T.IfLess(0.0, factor, x, 0.0);
        T small = T.IfLess(shape, IntegralFrom, end, 0.0);
        T ratio = GammaSeries(shape, T.IfLess(excess, 1.0, small, 0.0), out T ratioSlope);
        T depth = T.IfLess(excess, 1.0, 0.0, T.IfLess(0.0, small, 14.0 + 110.0 / end + 3.5 * T.Sqrt(shape), 0.0));
        ratio = T.IfLess(0.0, depth, GammaFraction(shape, end, depth, out T fractionSlope), ratio);
        ratioSlope = T.IfLess(0.0, depth, fractionSlope, ratioSlope);
        if (T.LessMask(IntegralFrom - 1, shape) != 0)
        {
            ratio = T.IfLess(shape, IntegralFrom, ratio, GammaIntegral(shape, end, out T integralSlope));
            ratioSlope = T.IfLess(shape, IntegralFrom, ratioSlope, integralSlope);
        }

        T tail = factor * ratio, tailSlope = factor * T.MultiplyAdd(ratio, logSlope, ratioSlope);
        slope = T.IfLess(0.0, factor, T.IfLess(excess, 1.0, tailSlope, -tailSlope), factor);
        T value = T.IfLess(excess, 1.0, T.IfEqual(a, 0.0, 1.0, T.MinNative(1.0, tail)), 1.0 - tail);
        return T.IfLess(0.0, factor, value, T.IfLess(excess, 0.0, factor, 1.0 - factor));
    }

    /// <summary>E, and the derivative of its logarithm by a. It is NaN outside the domain of P.</summary>
    [MethodImpl(Call)]
    private static T GammaFactor<T>(T a, T x, out T logSlope) where T : unmanaged, ILanes<T>
    {
        T factor = double.NaN;
        logSlope = 0.0;
        if (T.LessMask(a, StirlingFrom) != 0)
        {
            T log = LogExtended(x, out T logLow), power = a * log, exponent = power - x;
            T low = T.IfLess(x, T.Abs(power), power - exponent - x, power - (exponent + x));
            low += T.MultiplyAdd(a, logLow, ProductError(a, log));
            T factorial = T.IfLess(a, 1e-20, 1.0, a * Gamma(a));
            factor = ExpExtended(exponent, T.IfLess(-1000.0, exponent, low, 0.0), 1.0 / factorial);
            logSlope = log + logLow - Digamma(a + 1.0);
        }

        if (T.LessMask(StirlingFrom - 1, a) != 0)
        {
            factor = T.IfLess(a, StirlingFrom, factor, StirlingGammaFactor(a, x, out T stirlingSlope));
            logSlope = T.IfLess(a, StirlingFrom, logSlope, stirlingSlope);
        }

        // At an edge E is 0, except where both arguments are 0 or both infinite, and P has no limit.
        T least = T.Min(a, x), edge = T.IfEqual(a, x, double.NaN, 0.0);
        factor = T.IfEqual(T.Max(a, x), double.PositiveInfinity, edge, T.IfEqual(x, 0.0, edge, factor));
        return T.IfLessOrEqual(0.0, least, factor, double.NaN);
    }

    /// <summary>E = exp(a (log(1 + μ) - μ) - Stirling's series) / √(2πa), with μ = x/a - 1.</summary>
    [MethodImpl(Call)]
    private static T StirlingGammaFactor<T>(T a, T x, out T logSlope) where T : unmanaged, ILanes<T>
    {
        // log(1 + μ) = 2 atanh s for s = μ/(2 + μ), and 2s - μ = -sμ.
        T mu = (x - a) / a, s = mu / (mu + 2.0), log = Log(x / a);
        T near = s * T.MultiplyAdd(s * s, Polynomials.Log(s * s), -mu);
        T bend = T.IfLess(T.Abs(s), 0.1715, near, log - mu), inverse = 1.0 / a;
        logSlope = T.IfLess(T.Abs(s), 0.1715, near + mu, log)
            - inverse * T.Horner(Polynomials.Digamma(inverse * inverse), inverse, 0.5);
        return Exp(T.MultiplyAdd(a, bend, -StirlingSeries(a))) * (InverseRootTwoPi / T.Sqrt(a));
    }

    /// <summary>P/E = Σ xⁿ / ((a + 1)…(a + n)), for x below a + 1.</summary>
    [MethodImpl(Call)]
    private static T GammaSeries<T>(T a, T x, out T slope) where T : unmanaged, ILanes<T>
    {
        T sum = 1.0, term = 1.0, harmonic = 0.0, weighted = 0.0;
        for (double n = 1; T.LessMask(0.0, term) != 0; n++)
        {
            T inverse = 1.0 / (a + n);
            term *= x * inverse;
            term = T.IfLess(1e-18, term, term, 0.0);
            harmonic += inverse;
            sum += term;
            weighted = T.MultiplyAdd(term, harmonic, weighted);
        }

        slope = -weighted;
        return sum;
    }

    /// <summary>(1 - P)/E by Legendre's continued fraction, from the given depth upwards.</summary>
    [MethodImpl(Call)]
    private static T GammaFraction<T>(T a, T x, T depth, out T slope) where T : unmanaged, ILanes<T>
    {
        double deepest = 0;
        while (T.LessMask(deepest, depth) != 0)
        {
            deepest += 4;
        }

        // Each denominator is x - a + 2n - 1 + n(a - n) over the one below.
        T excess = x - a, inverse = 0.0, change = 0.0;
        for (double n = deepest; n > 0; n--)
        {
            T share = (a - n) * n * inverse;
            change = T.Horner(n - share * change, inverse, -1.0);
            inverse = T.IfLess(n, depth, 1.0 / (excess + (2 * n - 1) + share), 0.0);
        }

        slope = inverse * (1.0 - a * change * inverse);
        return a * inverse;
    }

    /// <summary>The tail over E as a·∫ exp(as - x(e^s - 1)) ds, from 0 in the direction of that tail.</summary>
    [MethodImpl(Call)]
    private static T GammaIntegral<T>(T a, T x, out T slope) where T : unmanaged, ILanes<T>
    {
        // The integrand falls to about e^-44 within this length, which stays in the range of the polynomial of exp.
        T excess = x - a, half = T.Abs(excess) * 0.5, length = 44.0 / (half + Hypot(half, T.Sqrt(x) * Math.Sqrt(22)));
        T end = T.IfLess(excess, 1.0, -length, length), sum = 0.0, moment = 0.0;
        for (int k = 0; k < Coefficients.LegendreNodes.Length; k++)
        {
            T s = end * Coefficients.LegendreNodes[k];
            T exponent = -s * T.MultiplyAdd(x * s, Polynomials.Exp(s, s * s), excess);
            T term = Exp(exponent) * Coefficients.LegendreWeights[k];
            sum += term;
            moment = T.MultiplyAdd(term, s, moment);
        }

        slope = length * T.MultiplyAdd(a, moment, sum);
        return a * length * sum;
    }
}
