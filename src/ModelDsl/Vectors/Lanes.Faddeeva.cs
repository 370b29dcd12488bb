using System.Runtime.CompilerServices;

namespace ModelDsl.Vectors;

// The Faddeeva function w(z) = exp(-z²) erfc(-iz), for z = x + iy with y ≥ 0 and a size below 1e150. The wings take
// its asymptotic series and the core Weideman's series. The real part of that is a difference which loses digits as y
// goes to 0, so near the axis a slower quadrature takes over. Each has a form of its own for w′, since 2i/√π - 2zw
// would cancel.
public static partial class Lanes
{
    private const double WingsFrom = 8, NearAxis = 1.0 / 32;

    /// <summary>The real part of the Faddeeva function w(x + iy), for y ≥ 0.</summary>
    [MethodImpl(Inline)]
    public static T FaddeevaRe<T>(T x, T y) where T : unmanaged, ILanes<T> => Faddeeva(x, y, slope: false, out _);

    /// <summary>The imaginary part of w(x + iy).</summary>
    [MethodImpl(Inline)]
    public static T FaddeevaIm<T>(T x, T y) where T : unmanaged, ILanes<T>
    {
        _ = Faddeeva(x, y, slope: false, out T im);
        return im;
    }

    /// <summary>The real part of w′(x + iy).</summary>
    [MethodImpl(Inline)]
    public static T FaddeevaSlopeRe<T>(T x, T y) where T : unmanaged, ILanes<T> => Faddeeva(x, y, slope: true, out _);

    /// <summary>The imaginary part of w′(x + iy).</summary>
    [MethodImpl(Inline)]
    public static T FaddeevaSlopeIm<T>(T x, T y) where T : unmanaged, ILanes<T>
    {
        _ = Faddeeva(x, y, slope: true, out T im);
        return im;
    }

    /// <summary>Both parts of w′(x + iy).</summary>
    [MethodImpl(Inline)]
    public static void FaddeevaSlope<T>(T x, T y, out T re, out T im) where T : unmanaged, ILanes<T> =>
        re = Faddeeva(x, y, slope: true, out im);

    /// <summary>A Voigt profile over its Lorentzian, for a small p = σ²/(x² + γ²) and s = γ²/(x² + γ²).</summary>
    [MethodImpl(Inline)]
    public static T VoigtWing<T>(T p, T s) where T : unmanaged, ILanes<T>
    {
        T third = T.Horner(T.Horner(T.Horner(s, -960.0, 1680), s, -840), s, 105);
        T second = T.MultiplyAdd(third, p, T.Horner(T.Horner(s, 48.0, -60), s, 15));
        return T.Horner(T.MultiplyAdd(second, p, T.Horner(s, -4.0, 3)), p, 1);
    }

    [MethodImpl(Call)]
    private static T Faddeeva<T>(T x, T y, bool slope, out T im) where T : unmanaged, ILanes<T>
    {
        // On the axis itself the real part is exp(-x²), which the asymptotic series lacks.
        T size = T.MultiplyAdd(x, x, y * y), edge = T.IfLess(y, 1e-7, 28.0 * 28, WingsFrom * WingsFrom);
        uint every = (1u << T.Count) - 1, inside = T.LessMask(size, edge), low = inside & T.LessMask(y, NearAxis);
        if (inside == 0)
        {
            return FaddeevaWing(x, y, slope, out im);
        }

        T re = inside == low ? FaddeevaNearAxis(x, y, slope, out im) : FaddeevaCore(x, y, slope, out im);
        if (low != 0 && low != inside)
        {
            re = T.IfLess(y, NearAxis, FaddeevaNearAxis(x, y, slope, out T lowIm), re);
            im = T.IfLess(y, NearAxis, lowIm, im);
        }

        if (inside != every)
        {
            re = T.IfLess(size, edge, re, FaddeevaWing(x, y, slope, out T wingIm));
            im = T.IfLess(size, edge, im, wingIm);
        }

        return re;
    }

    [MethodImpl(Call)]
    private static T FaddeevaWing<T>(T x, T y, bool slope, out T im) where T : unmanaged, ILanes<T>
    {
        // 1/z = p - iq, and 1/z² = a + ib.
        T inverse = 1.0 / T.MultiplyAdd(x, x, y * y), p = x * inverse, q = y * inverse;
        T a = (p - q) * (p + q), b = -2.0 * p * q;
        T re = ComplexPolynomial(slope ? Coefficients.FaddeevaSlopeWing : Coefficients.FaddeevaWing, a, b, out T sum);
        return slope ? ComplexProduct(re, sum, b, -a, out im) : ComplexProduct(re, sum, q, p, out im);
    }

    [MethodImpl(Call)]
    private static T FaddeevaCore<T>(T x, T y, bool slope, out T im) where T : unmanaged, ILanes<T>
    {
        // 1/(5.5 - iz) = p + iq, and Z is 11 times that, less 1.
        T shifted = y + 5.5, inverse = 1.0 / T.MultiplyAdd(x, x, shifted * shifted);
        T p = shifted * inverse, q = x * inverse;
        ReadOnlySpan<double> terms = slope ? Coefficients.FaddeevaSlopeCore : Coefficients.FaddeevaCore;
        T re = ComplexPolynomial(terms, T.Horner(p, 11.0, -1.0), q * 11.0, out T sum);
        re = ComplexProduct(re, sum, p, q, out T once);
        return slope ? ComplexProduct(re, once, -q, p, out im) : ComplexProduct(re + InverseRootPi, once, p, q, out im);
    }

    /// <summary>
    /// w = (i/π) ∫ exp(-t²)/(z - t) dt, and w′ is the same integral of -2t exp(-t²). The trapezoidal rule with the step
    /// ½ is within exp(-4π²) of either, once the residue of the pole at t = z is added. No term of Re w is negative.
    /// </summary>
    [MethodImpl(Call)]
    private static T FaddeevaNearAxis<T>(T x, T y, bool slope, out T im) where T : unmanaged, ILanes<T>
    {
        // To keep off the pole, the nodes are the odd multiples of ¼ where the nearest is even, and the reverse.
        T quarters = T.Round(x * 4.0);
        T residue = FaddeevaResidue(x, y, T.AddScaled(quarters, -0.25, x), out T residueIm);
        T parity = HalfIfOdd(quarters), t = T.Horner(parity, -0.5, 0.25);
        T height = y * y, cross = 2.0 * x * y, crossSquare = cross * cross;
        T plain = 0.0, second = 0.0, mixed = 0.0;
        ReadOnlySpan<double> bell = Coefficients.Bell;
        for (int k = 0; k < bell.Length - 1; k += 2)
        {
            // The nodes ±t together give 1/(z² - t²), where z² - t² = gap + i·cross.
            T square = t * t, gap = T.MultiplyAdd(x, x, -square) - height;
            T term = T.IfEqual(parity, 0.0, bell[k + 1], bell[k]) / T.MultiplyAdd(gap, gap, crossSquare);
            plain += term;
            second = T.MultiplyAdd(term, square, second);
            mixed = T.MultiplyAdd(term * square, gap, mixed);
            t += 0.5;
        }

        plain *= T.MultiplyAdd(x, x, height);
        T turned = ComplexProduct(x, y, residue, residueIm, out T turnedIm);
        im = slope ? -2.0 * (mixed + turnedIm) : T.MultiplyAdd(x, plain - second, residueIm);
        return slope ? -2.0 * T.MultiplyAdd(cross, second, turned) : T.MultiplyAdd(y, plain + second, residue);
    }

    /// <summary>2 exp(-z²)/(1 + exp(4π(y - i·offset))), where x is that far from the middle of two nodes.</summary>
    [MethodImpl(Call)]
    private static T FaddeevaResidue<T>(T x, T y, T offset, out T im) where T : unmanaged, ILanes<T>
    {
        T exponent = AddExactly(-(x * x), y * y, out T low);
        T bell = Exp(exponent), fade = Exp(y * (-4 * Math.PI));
        bell = T.MultiplyAdd(bell, low - ProductError(x, x), bell);
        SinCos(offset * (4 * Math.PI), out T sin, out T cos);
        SinCos(2.0 * x * y, out T turnSin, out T turnCos);
        T shifted = fade + cos, size = bell * (2.0 * fade / T.MultiplyAdd(shifted, shifted, sin * sin));
        return ComplexProduct(size * shifted, size * sin, turnCos, -turnSin, out im);
    }

    /// <summary>(a + ib)(c + id).</summary>
    [MethodImpl(Inline)]
    private static T ComplexProduct<T>(T a, T b, T c, T d, out T im) where T : unmanaged, ILanes<T>
    {
        im = T.MultiplyAdd(a, d, b * c);
        return T.MultiplyAdd(a, c, -(b * d));
    }

    /// <summary>A polynomial at z = a + ib. Its terms are real, lowest first, and a multiple of 4 in number.</summary>
    [MethodImpl(Inline)]
    private static T ComplexPolynomial<T>(ReadOnlySpan<double> terms, T a, T b, out T im) where T : unmanaged, ILanes<T>
    {
        // The even and the odd terms are two chains. Each is divided by the real quadratic that has the root z², which
        // leaves a remainder high·z² + low and takes half the products of Horner's rule.
        T squareRe = (a - b) * (a + b), squareIm = 2.0 * a * b, size = T.MultiplyAdd(a, a, b * b);
        T trace = squareRe + squareRe, norm = -(size * size);
        T evenHigh = 0.0, evenLow = 0.0, oddHigh = 0.0, oddLow = 0.0;
        for (int k = terms.Length - 1; k >= 3; k -= 4)
        {
            T odd = T.MultiplyAdd(trace, oddHigh, oddLow), even = T.MultiplyAdd(trace, evenHigh, evenLow);
            oddHigh = T.MultiplyAdd(trace, odd, T.Horner(norm, oddHigh, terms[k]));
            evenHigh = T.MultiplyAdd(trace, even, T.Horner(norm, evenHigh, terms[k - 1]));
            oddLow = T.Horner(norm, odd, terms[k - 2]);
            evenLow = T.Horner(norm, even, terms[k - 3]);
        }

        T re = ComplexProduct(T.MultiplyAdd(oddHigh, squareRe, oddLow), oddHigh * squareIm, a, b, out T oddIm);
        im = T.MultiplyAdd(evenHigh, squareIm, oddIm);
        return T.MultiplyAdd(evenHigh, squareRe, evenLow) + re;
    }
}
