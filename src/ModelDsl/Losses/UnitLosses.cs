using System.Runtime.CompilerServices;

namespace ModelDsl.Losses;

/// <summary>
/// The vector code of the smooth losses. Their formulas stand on the factory methods of <see cref="Loss"/>, and each
/// is arranged here to keep its digits as u goes to 0.
/// </summary>
internal static class UnitLosses
{
    public static LossFunction Stretched(string name, double[] arguments) => (name, arguments) switch
    {
        ("huber", [var k]) => new LossFunction<Huber>(default, k),
        ("soft_l1", [var k]) => new LossFunction<SoftL1>(default, k),
        ("l1l2", []) => new LossFunction<SoftL1>(default, Math.Sqrt(2)),
        ("fair", [var k]) => new LossFunction<Fair>(default, k),
        ("cauchy", [var k]) => new LossFunction<Cauchy>(default, k),
        ("geman_mcclure", [var k]) => new LossFunction<GemanMcClure>(default, k),
        ("welsch", [var k]) => new LossFunction<Welsch>(default, k),
        ("tukey", [var k]) => new LossFunction<Tukey>(default, k),
        ("arctan", [var k]) => new LossFunction<Arctan>(default, k),
        ("barron", [2, var k]) => new LossFunction<Parabola>(default, k),
        ("barron", [0, var k]) => new LossFunction<Cauchy>(default, k * Math.Sqrt(2)),
        ("barron", [double.NegativeInfinity, var k]) => new LossFunction<Welsch>(default, k * Math.Sqrt(2)),
        ("barron", [var alpha, var k]) => new LossFunction<Barron>(new(alpha), k),
        _ => throw new InvalidOperationException($"The loss {name} has no vector code."),
    };
}

internal readonly struct Parabola : IUnitLoss
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T At<T>(T s, out T weight, out T curvature) where T : unmanaged, ILanes<T>
    {
        weight = curvature = 1.0;
        return s * 0.5;
    }
}

internal readonly struct Huber : IUnitLoss
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T At<T>(T s, out T weight, out T curvature) where T : unmanaged, ILanes<T>
    {
        T u = T.Sqrt(s);
        weight = T.IfLessOrEqual(s, 1.0, 1.0, 1.0 / u);
        curvature = T.IfLessOrEqual(s, 1.0, 1.0, 0.0);
        return T.IfLessOrEqual(s, 1.0, s * 0.5, u - 0.5);
    }
}

internal readonly struct SoftL1 : IUnitLoss
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T At<T>(T s, out T weight, out T curvature) where T : unmanaged, ILanes<T>
    {
        T root = T.Sqrt(s + 1.0);
        weight = 1.0 / root;
        curvature = weight * weight * weight;
        return s / (root + 1.0);
    }
}

internal readonly struct Fair : IUnitLoss
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T At<T>(T s, out T weight, out T curvature) where T : unmanaged, ILanes<T>
    {
        T u = T.Sqrt(s);
        weight = 1.0 / (u + 1.0);
        curvature = weight * weight;

        // The difference cancels near 0, where the series takes over.
        T series = s * T.Horner(1.0 / 6, u, -1.0 / 5, 1.0 / 4, -1.0 / 3, 1.0 / 2);
        return T.IfLess(u, 3e-3, series, u - Lanes.Log1p(u));
    }
}

internal readonly struct Cauchy : IUnitLoss
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T At<T>(T s, out T weight, out T curvature) where T : unmanaged, ILanes<T>
    {
        weight = 1.0 / (s + 1.0);
        curvature = (1.0 - s) * weight * weight;
        return Lanes.Log1p(s) * 0.5;
    }
}

internal readonly struct GemanMcClure : IUnitLoss
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T At<T>(T s, out T weight, out T curvature) where T : unmanaged, ILanes<T>
    {
        T inverse = 1.0 / (s + 1.0);
        weight = inverse * inverse;
        curvature = weight * T.AddScaled(inverse, 4, -3.0);
        return s * inverse * 0.5;
    }
}

internal readonly struct Welsch : IUnitLoss
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T At<T>(T s, out T weight, out T curvature) where T : unmanaged, ILanes<T>
    {
        weight = Lanes.Exp(-s);
        curvature = weight * T.AddScaled(s, -2, 1.0);
        return Lanes.Expm1(-s) * -0.5;
    }
}

internal readonly struct Tukey : IUnitLoss
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T At<T>(T s, out T weight, out T curvature) where T : unmanaged, ILanes<T>
    {
        s = T.MinNative(1.0, s);
        T rest = 1.0 - s;
        weight = rest * rest;
        curvature = rest * T.AddScaled(s, -5, 1.0);
        return s * T.Horner(T.AddScaled(s, 1.0 / 6, -0.5), s, 0.5);
    }
}

internal readonly struct Arctan : IUnitLoss
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T At<T>(T s, out T weight, out T curvature) where T : unmanaged, ILanes<T>
    {
        weight = 1.0 / T.MultiplyAdd(s, s, 1.0);
        curvature = weight * T.AddScaled(weight, 4, -3.0);
        return Lanes.Atan(s) * 0.5;
    }
}

internal readonly struct Barron(double alpha) : IUnitLoss
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T At<T>(T s, out T weight, out T curvature) where T : unmanaged, ILanes<T>
    {
        double bend = Math.Abs(alpha - 2);
        T z = s * (1 / bend);
        T logarithm = Lanes.Log1p(z);
        weight = Lanes.Exp(logarithm * ((alpha / 2) - 1));
        curvature = weight * T.AddScaled(z / (z + 1.0), alpha - 2, 1.0);
        return Lanes.Expm1(logarithm * (alpha / 2)) * (bend / alpha);
    }
}
