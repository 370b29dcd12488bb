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
}
