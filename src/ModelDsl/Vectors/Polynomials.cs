// Written by polynomials.py. Change that script and run it, rather than editing this file.
using System.Runtime.CompilerServices;

namespace ModelDsl.Vectors;

/// <summary>The polynomial P of each function in <see cref="Lanes"/>.</summary>
internal static class Polynomials
{
    /// <summary>e^x = 1 + x + x² P(x).</summary>
    /// <remarks>For -0.3466 ≤ x ≤ 0.3466, with an error of 1.9e-17.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Exp<T>(T x, T square) where T : unmanaged, ILanes<T>
    {
        T even = 2.7626265599350004e-07;
        even = T.Horner(even, square,
            2.4801504596293577e-05, 0.0013888888932263306, 0.04166666666657389, 0.5000000000000006);
        T odd = 2.505712100078054e-08;
        odd = T.Horner(odd, square,
            2.7557396633859206e-06, 0.00019841269731650223, 0.00833333333338349, 0.166666666666666);
        return T.MultiplyAdd(odd, x, even);
    }

    /// <summary>2 atanh s = 2s + s³ P(s²).</summary>
    /// <remarks>For 0 ≤ x ≤ 0.02944, with an error of 1.3e-18.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Log<T>(T x) where T : unmanaged, ILanes<T>
    {
        T p = 0.14797464964876322;
        p = T.Horner(p, x,
            0.15313886675602248, 0.1818357136433957, 0.22222198421269884, 0.28571428744097693);
        p = T.Horner(p, x, 0.3999999999940539);
        p = T.Horner(p, x, 0.6666666666666736);
        return p;
    }

    /// <summary>2 atanh s = 2s + 2s³/3 + s⁵ P(s²).</summary>
    /// <remarks>For 0 ≤ x ≤ 0.02944, with an error of 8.9e-23.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T LogExtended<T>(T x) where T : unmanaged, ILanes<T>
    {
        T p = 0.1199856888229398;
        p = T.Horner(p, x,
            0.1167355852602356, 0.13336386262319333, 0.1538455486183784, 0.18181818903897076);
        p = T.Horner(p, x, 0.22222222217218018);
        p = T.Horner(p, x, 0.2857142857144668);
        p = T.Horner(p, x, 0.39999999999999974);
        return p;
    }

    /// <summary>sin r = r + r³ P(r²).</summary>
    /// <remarks>For 0 ≤ x ≤ 0.735, with an error of 1.3e-17.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Sin<T>(T x) where T : unmanaged, ILanes<T>
    {
        T p = 1.5864776040532356e-10;
        p = T.Horner(p, x,
            -2.505016887103285e-08, 2.7557309672896386e-06, -0.0001984126981742014, 0.008333333333305834);
        p = T.Horner(p, x, -0.1666666666666656);
        return p;
    }

    /// <summary>cos r = 1 + r² P(r²).</summary>
    /// <remarks>For 0 ≤ x ≤ 0.735, with an error of 2.5e-19.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Cos<T>(T x) where T : unmanaged, ILanes<T>
    {
        T p = -1.1336420678343251e-11;
        p = T.Horner(p, x,
            2.087524089166213e-09, -2.7557310525783584e-07, 2.480158727515387e-05, -0.0013888888888849205);
        p = T.Horner(p, x, 0.04166666666666644);
        p = T.Horner(p, x, -0.5);
        return p;
    }

    /// <summary>atan t = t + t³ P(t²).</summary>
    /// <remarks>For 0 ≤ x ≤ 0.1716, with an error of 1.4e-18.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Atan<T>(T x) where T : unmanaged, ILanes<T>
    {
        T p = -0.017880217137586814;
        p = T.Horner(p, x,
            0.03803835907480119, -0.050382036226465775, 0.05847627010038334, -0.06663065101485637);
        p = T.Horner(p, x,
            0.07692056482223208, -0.09090897526694505, 0.11111110774487824, -0.1428571427999201);
        p = T.Horner(p, x, 0.19999999999951196);
        p = T.Horner(p, x, -0.33333333333333187);
        return p;
    }

    /// <summary>sinc′ t = t P(t²).</summary>
    /// <remarks>For 0 ≤ x ≤ 4, with an error of 7.3e-17.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T SincSlope<T>(T x) where T : unmanaged, ILanes<T>
    {
        T p = 8.870772477946887e-19;
        p = T.Horner(p, x,
            -1.8252760058280378e-17, 1.9804737285989722e-17, 4.4138353204129663e-14, -1.070342029317528e-11);
        p = T.Horner(p, x,
            1.9270801743116645e-09, -2.505210776402584e-07, 2.2045855374625558e-05, -0.0011904761904743492);
        p = T.Horner(p, x, 0.03333333333333299);
        p = T.Horner(p, x, -0.3333333333333333);
        return p;
    }

    /// <summary>sinc″ t = P(t²).</summary>
    /// <remarks>For 0 ≤ x ≤ 4, with an error of 7.3e-17.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T SincCurvature<T>(T x) where T : unmanaged, ILanes<T>
    {
        T p = 8.76545739481893e-19;
        p = T.Horner(p, x,
            -1.1332153017395656e-17, -2.34665551668503e-15, 6.73899528872221e-13, -1.3917575543744034e-10);
        p = T.Horner(p, x,
            2.1197932749689182e-08, -2.2546897484427397e-06, 0.00015432098764973606, -0.005952380952379104);
        p = T.Horner(p, x, 0.09999999999999966);
        p = T.Horner(p, x, -0.3333333333333333);
        return p;
    }

    /// <summary>erf a = a + a P(a²).</summary>
    /// <remarks>For 0 ≤ x ≤ 1, with an error of 1.2e-17.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Erf<T>(T x) where T : unmanaged, ILanes<T>
    {
        T p = 6.762801638832501e-11;
        p = T.Horner(p, x,
            -1.1876555591839105e-09, 1.4798357234369911e-08, -1.6372371891698225e-07, 1.6463247307130268e-06);
        p = T.Horner(p, x,
            -1.4925748180206354e-05, 0.00012055338161400656, -0.0008548327199358272, 0.00522397762924565);
        p = T.Horner(p, x,
            -0.026866170645631897, 0.11283791670958783, -0.37612638903183876, 0.1283791670955126);
        return p;
    }

    /// <summary>(1 + 2a) exp(a²) erfc a = 1 + P((a - 4)/(a + 4)).</summary>
    /// <remarks>For -0.78 ≤ x ≤ 0.75, with an error of 9.4e-18.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Erfc<T>(T x) where T : unmanaged, ILanes<T>
    {
        T p = -1.043168359651859e-08;
        p = T.Horner(p, x,
            -1.232343878209658e-08, 1.055252821453256e-07, 6.733521230343279e-08, -8.223334527220428e-07);
        p = T.Horner(p, x,
            2.9914116894767456e-07, 5.70845983809692e-06, -1.122441902525476e-05, -2.4398893773444458e-05);
        p = T.Horner(p, x,
            0.0001506223506281529, -0.00019925674120841792, -0.0007577734065449043, 0.005031969980933405);
        p = T.Horner(p, x,
            -0.01619773404597243, 0.037167515537582345, -0.06633036581275914, 0.09373283499832494);
        p = T.Horner(p, x,
            -0.10103906603630507, 0.06809705425469377, 0.015379652102620451, -0.13962111684056253);
        p = T.Horner(p, x, 0.2329951186255525);
        return p;
    }

    /// <summary>log Γ(2 + x) = x P(x).</summary>
    /// <remarks>For -0.5 ≤ x ≤ 0.5, with an error of 1.0e-17.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Lgamma<T>(T x) where T : unmanaged, ILanes<T>
    {
        T p = -1.1595190543371841e-07;
        p = T.Horner(p, x,
            2.8051021617198687e-07, -4.5193947388707347e-07, 9.180785435386399e-07, -2.034128913546145e-06);
        p = T.Horner(p, x,
            4.3856203684731824e-06, -9.441409209827754e-06, 2.0505362264521255e-05, -4.492587170709751e-05);
        p = T.Horner(p, x,
            9.94577066263653e-05, -0.00022315479781974057, 0.0005096695126216898, -0.001192753909286049);
        p = T.Horner(p, x,
            0.0028905103311645873, -0.0073855510287529486, 0.02058080842777743, -0.06735230105319694);
        p = T.Horner(p, x, 0.32246703342411326);
        p = T.Horner(p, x, 0.42278433509846713);
        return p;
    }

    /// <summary>log Γ(a) = (a - ½) log a - a + ½ log 2π + P(1/a²)/a.</summary>
    /// <remarks>For 0 ≤ x ≤ 0.00182, with an error of 2.5e-20.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Stirling<T>(T x) where T : unmanaged, ILanes<T>
    {
        T p = 0.0008268828962224217;
        p = T.Horner(p, x,
            -0.00059519697223731, 0.0007936507432571226, -0.0027777777777510653, 0.08333333333333333);
        return p;
    }

    /// <summary>ψ(a) = log a - 1/2a + P(1/a²)/a².</summary>
    /// <remarks>For 0 ≤ x ≤ 0.01, with an error of 9.5e-20.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Digamma<T>(T x) where T : unmanaged, ILanes<T>
    {
        T p = 0.01850165197674424;
        p = T.Horner(p, x,
            -0.007541937718824124, 0.004166445407513838, -0.003968253230354962, 0.008333333332195766);
        p = T.Horner(p, x, -0.08333333333333275);
        return p;
    }

    /// <summary>ψ′(a) = 1/a + 1/2a² + P(1/a²)/a³.</summary>
    /// <remarks>For 0 ≤ x ≤ 0.01, with an error of 1.9e-20.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Trigamma<T>(T x) where T : unmanaged, ILanes<T>
    {
        T p = 0.9291711049526088;
        p = T.Horner(p, x,
            -0.2495101492867232, 0.07572837049183788, -0.03333320153522578, 0.023809523488868167);
        p = T.Horner(p, x, -0.03333333333296075);
        p = T.Horner(p, x, 0.16666666666666652);
        return p;
    }
}
