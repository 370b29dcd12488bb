using System.Runtime.CompilerServices;

namespace ModelDsl.Vectors;

// Winitzki's approximation is within 4% of W from -¼ on, and two steps of Fritsch's fourth-order iteration finish it.
// Nearer the branch point at -1/e, W is a polynomial in the root of the distance.
public static partial class Lanes
{
    /// <summary>1/e rounded up, and what that adds.</summary>
    private const double InverseE = 0.36787944117144233, InverseEExcess = 1.2428753672788363e-17;

    /// <summary>The principal branch of Lambert's W: the w ≥ -1 with w·e^w = x.</summary>
    [MethodImpl(Call)]
    public static T Lambertw<T>(T x) where T : unmanaged, ILanes<T> => ShiftedLambertw<T>(x, 0.0);

    /// <summary>W(c·e^u), where the product may overflow.</summary>
    [MethodImpl(Call)]
    public static T LambertwExp<T>(T c, T u) where T : unmanaged, ILanes<T>
    {
        T root = Exp(u * 0.5), x = T.IfEqual(c, 0.0, T.IfEqual(u, u, c, u), c * root * root);
        if (T.LessMask(double.MaxValue, x) == 0)
        {
            return Lambertw(x);
        }

        return ShiftedLambertw(
            T.IfLess(double.MaxValue, x, 1.0, x), T.IfLess(double.MaxValue, x, Log(c) + u, 0.0));
    }

    /// <summary>W(x·e^shift), where the shift is 0, or is large and x is 1.</summary>
    [MethodImpl(Call)]
    private static T ShiftedLambertw<T>(T x, T shift) where T : unmanaged, ILanes<T>
    {
        T log = Log1p(x) + shift;
        T w = log * (1.0 - Log1p(log) / (log + 2.0));
        for (int step = 0; step < 2; step++)
        {
            T miss = Log(x / w) + (shift - w), newton = miss / (w + 1.0);
            T bend = T.AddScaled(miss, 2.0 / 3, w + 1.0);
            w = T.MultiplyAdd(w, newton * (T.AddScaled(newton, -0.5, bend) / (bend - newton)), w);
        }

        if (T.LessMask(x, -0.25) != 0)
        {
            // The double nearest to -1/e lies just outside the domain, and counts as its end.
            T distance = T.IfEqual(x, -InverseE, 0.0, x + InverseE - InverseEExcess);
            T root = T.Sqrt(distance * (2 * Math.E));
            w = T.IfLess(x, -0.25, T.Horner(Polynomials.Lambertw(root), root, -1.0), w);
        }

        return T.IfLess(T.Abs(x), 1e-20, x, T.IfEqual(log, double.PositiveInfinity, log, w));
    }
}
