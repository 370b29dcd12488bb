using System.Runtime.CompilerServices;

namespace ModelDsl.Vectors;

// Every exponential writes x = n ln 2 + r with |r| ≤ ½ ln 2, so that e^x = 2ⁿ e^r. Arguments are clamped just past
// the ends of the doubles, where the scaling by 2ⁿ overflows or underflows by itself: no lane needs a branch.
public static partial class Lanes
{
    /// <summary>1.5·2⁵². Adding it rounds to a whole number, and leaves that number in the lowest bits.</summary>
    private const double Rounder = 6755399441055744;

    private const double Ln2 = 0.6931471805599453;

    /// <summary>The first 42 bits of ln 2, whose product with any exponent is exact.</summary>
    private const double Ln2High = 0.6931471805598903;

    private const double Ln2Low = 5.497923018708371e-14;
    private const double Log2E = 1.4426950408889634;

    /// <summary>e to the power x.</summary>
    [MethodImpl(Inline)]
    public static T Exp<T>(T x) where T : unmanaged, ILanes<T>
    {
        T rest = ReducedExpm1(T.MinNative(711.0, T.MaxNative(-760.0, x)), out T n);
        return T.Scale(rest + 1.0, n);
    }

    /// <summary>e^x - 1, accurate near 0.</summary>
    [MethodImpl(Inline)]
    public static T Expm1<T>(T x) where T : unmanaged, ILanes<T>
    {
        T rest = ReducedExpm1(T.MinNative(710.0, T.MaxNative(-40.0, x)), out T n);

        // 2ⁿ(1 + rest) - 1, in halves because 2¹⁰²⁴ is not a double.
        T power = PowerOfTwo(n + (Rounder + 1022));
        T half = T.MultiplyAdd(power, rest, power - 0.5);
        return T.IfLess(T.Abs(x), 1e-20, x, half + half);
    }

    /// <summary>The logistic function 1/(1 + e^-x).</summary>
    [MethodImpl(Inline)]
    public static T Sigmoid<T>(T x) where T : unmanaged, ILanes<T>
    {
        T small = Exp(-T.Abs(x));
        return T.IfLess(x, 0.0, small, 1.0) / (small + 1.0);
    }

    /// <summary>x to the power y, with the special cases of <see cref="Math.Pow"/>.</summary>
    [MethodImpl(Call)]
    public static T Pow<T>(T x, T y) where T : unmanaged, ILanes<T>
    {
        // y log x reaches 709, which would multiply the rounding error of a plain logarithm by as much.
        T size = T.Abs(x);
        T log = LogEdges(size, LogExtended(size, out T logLow));
        T low = T.MultiplyAdd(y, logLow, ProductError(y, log));
        T power = ExpExtended(T.Chain(y, log), T.IfLess(T.Abs(y * log), 1000.0, low, 0.0), 1.0);

        T wholePower = T.IfEqual(HalfIfOdd(y), 0.5, FlipSign(power, x), power);
        T fractionalPower = T.IfLess(x, 0.0, T.IfLess(size, double.PositiveInfinity, double.NaN, power), power);
        return T.IfEqual(T.Round(y), y, wholePower, fractionalPower);
    }

    /// <summary>The cube root.</summary>
    [MethodImpl(Call)]
    public static T Cbrt<T>(T x) where T : unmanaged, ILanes<T>
    {
        T size = T.Abs(x);
        T fraction = Decompose(size, out T exponent);
        T third = T.Round(exponent * (1.0 / 3));
        T cube = T.Scale(fraction, T.AddScaled(third, -3, exponent));
        T root = Exp(Log(cube) * (1.0 / 3));

        // A Newton step on the exact residual makes the root of a perfect cube exact.
        T square = root * root;
        T residual = T.MultiplyAdd(ProductError(root, root), root, Fusion.Cancel(square, root, -cube));
        root = FlipSign(T.Scale(root - residual / (square * 3.0), third), x);
        return T.IfLess(0.0, size, T.IfLess(size, double.PositiveInfinity, root, x), x);
    }

    /// <summary>√(x² + y²), without overflow or underflow on the way.</summary>
    [MethodImpl(Inline)]
    public static T Hypot<T>(T x, T y) where T : unmanaged, ILanes<T>
    {
        x = T.Abs(x);
        y = T.Abs(y);
        T scale = SafeScale(T.MaxNative(x, y));
        T a = x * scale, b = y * scale;

        // The bits of 2^-k are those of 2^k with the exponent field mirrored.
        T inverse = T.AddBits(T.Xor(scale, double.PositiveInfinity), unchecked(0 - (1UL << 52)));
        T length = T.Sqrt(T.MultiplyAdd(a, a, b * b)) * inverse;
        return T.IfEqual(x, double.PositiveInfinity, x, T.IfEqual(y, double.PositiveInfinity, y, length));
    }

    /// <summary><see cref="ILanes{T}.Scale"/> for processors that have no instruction for it.</summary>
    [MethodImpl(Inline)]
    internal static T ScaleInSteps<T>(T x, T n) where T : unmanaged, ILanes<T>
    {
        // Half of an odd n rounds up in one factor and down in the other.
        T bias = Rounder + 1023;
        return x * PowerOfTwo(T.AddScaled(n, 0.499999, bias)) * PowerOfTwo(T.AddScaled(n, 0.500001, bias));
    }

    /// <summary>2ⁿ, from n + 1023 + <see cref="Rounder"/>.</summary>
    [MethodImpl(Inline)]
    private static T PowerOfTwo<T>(T biased) where T : unmanaged, ILanes<T> => T.ShiftLeft(biased, 52);

    /// <summary>A power of two that brings a size to where its square is a normal number.</summary>
    [MethodImpl(Inline)]
    private static T SafeScale<T>(T size) where T : unmanaged, ILanes<T>
    {
        const double TwoTo600 = 4.149515568880993e180;
        return T.IfLess(size, 1e-135, TwoTo600, T.IfLess(1e135, size, 1 / TwoTo600, 1.0));
    }

    /// <summary>e^r - 1, where x = n ln 2 + r.</summary>
    [MethodImpl(Inline)]
    private static T ReducedExpm1<T>(T x, out T n) where T : unmanaged, ILanes<T>
    {
        n = T.Horner(x, Log2E, Rounder) - Rounder;
        T r = T.AddScaled(n, -Ln2Low, T.AddScaled(n, -Ln2High, x));
        T square = r * r;
        return T.MultiplyAdd(square, Polynomials.Exp(r, square), r);
    }

    /// <summary>factor·e^(high + low), where the power alone may lie outside the doubles.</summary>
    [MethodImpl(Inline)]
    private static T ExpExtended<T>(T high, T low, T factor) where T : unmanaged, ILanes<T>
    {
        high = T.MinNative(1000.0, T.MaxNative(-1000.0, high));
        T n = T.Round(high * Log2E);
        T r = AddExactly(T.AddScaled(n, -Ln2High, high), T.AddScaled(n, -Ln2Low, low), out T rLow);
        T head = AddExactly(1.0, r, out T headLow);
        T square = r * r;
        T tail = T.MultiplyAdd(square, Polynomials.Exp(r, square), T.MultiplyAdd(rLow, head, headLow));
        return T.Scale(T.MultiplyAdd(factor, head, factor * tail), n);
    }

    /// <summary>a + b and its rounding error, for |a| ≥ |b| or a = 0.</summary>
    [MethodImpl(Inline)]
    private static T AddExactly<T>(T a, T b, out T error) where T : unmanaged, ILanes<T>
    {
        T sum = a + b;
        error = a - sum + b;
        return sum;
    }

    /// <summary>What rounding takes from a*b.</summary>
    [MethodImpl(Inline)]
    private static T ProductError<T>(T a, T b) where T : unmanaged, ILanes<T> => Fusion.Cancel(a, b, -(a * b));

    /// <summary>½ for an odd number, 0 for an even one.</summary>
    [MethodImpl(Inline)]
    private static T HalfIfOdd<T>(T whole) where T : unmanaged, ILanes<T>
    {
        T half = whole * 0.5;
        return T.Abs(half - T.Round(half));
    }
}
