namespace ModelDsl.Vectors;

/// <summary>
/// A vector of doubles of any width. Kernels are written once against it; the library picks the width.
/// Only the library implements it.
/// </summary>
/// <typeparam name="T">The vector type itself.</typeparam>
public interface ILanes<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>How many doubles a vector holds.</summary>
    internal static abstract int Count { get; }

    /// <summary>Puts one number in every lane.</summary>
    static abstract implicit operator T(double value);

    /// <summary>Adds lane by lane.</summary>
    static abstract T operator +(T left, T right);

    /// <summary>Subtracts lane by lane.</summary>
    static abstract T operator -(T left, T right);

    /// <summary>Multiplies lane by lane.</summary>
    static abstract T operator *(T left, T right);

    /// <summary>Divides lane by lane.</summary>
    static abstract T operator /(T left, T right);

    /// <summary>Negates every lane.</summary>
    static abstract T operator -(T value);

    /// <summary>a*b + c with one rounding, or with two where <see cref="Fusion"/> is not at hand.</summary>
    internal static abstract T MultiplyAdd(T a, T b, T c);

    // The JIT stops inlining once a method has about a thousand temporaries, and every call here costs a few.
    // Taking constants as doubles, several at a time, lets a kernel hold many more functions without a call.

    /// <summary>One fused step of Horner's rule: p*x + c.</summary>
    internal static abstract T Horner(T p, T x, double c);

    /// <summary>Four fused steps of Horner's rule: (((p*x + c3)*x + c2)*x + c1)*x + c0.</summary>
    internal static abstract T Horner(T p, T x, double c3, double c2, double c1, double c0);

    /// <summary>The same as <see cref="MultiplyAdd"/>, for a constant factor.</summary>
    internal static abstract T AddScaled(T a, double b, T c);

    internal static abstract T Sqrt(T x);

    internal static abstract T Abs(T x);

    /// <summary>The nearest whole number, ties to even.</summary>
    internal static abstract T Round(T x);

    internal static abstract T Min(T a, T b);

    internal static abstract T Max(T a, T b);

    /// <summary>One instruction. A NaN in b comes through; one in a may not.</summary>
    internal static abstract T MinNative(T a, T b);

    /// <inheritdoc cref="MinNative"/>
    internal static abstract T MaxNative(T a, T b);

    internal static abstract T IfLess(T a, T b, T p, T q);

    internal static abstract T IfLessOrEqual(T a, T b, T p, T q);

    internal static abstract T IfEqual(T a, T b, T p, T q);

    /// <summary>a*b, but 0 where either is 0.</summary>
    internal static abstract T Chain(T a, T b);

    /// <summary>Keeps the bits of each lane that are set in <paramref name="bits"/>.</summary>
    internal static abstract T And(T x, ulong bits);

    internal static abstract T Xor(T a, T b);

    internal static abstract T ShiftLeft(T x, int count);

    /// <summary>Shifts the bits of each lane right, filling with zeros.</summary>
    internal static abstract T ShiftRight(T x, int count);

    /// <summary>Adds to the bits of each lane, read as an integer.</summary>
    internal static abstract T AddBits(T x, ulong bits);

    /// <summary>x·2ⁿ with one rounding, for x within 2^±100 and a whole n within ±1600.</summary>
    internal static abstract T Scale(T x, T n);

    /// <summary>p where the sign bit of x is set, else q.</summary>
    internal static abstract T IfNegative(T x, T p, T q);

    internal static abstract double Sum(T x);

    /// <summary>Bit i is set where lane i of a is less than that of b.</summary>
    internal static abstract uint LessMask(T a, T b);

    /// <summary>Lane 0.</summary>
    internal static abstract double First(T x);

    /// <summary>Lane 0 of <paramref name="first"/>, and the other lanes of <paramref name="rest"/>.</summary>
    internal static abstract T Join(T first, T rest);
}
