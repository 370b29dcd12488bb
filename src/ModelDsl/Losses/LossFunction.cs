using System.Runtime.CompilerServices;

namespace ModelDsl.Losses;

/// <summary>Which estimator minimises a loss.</summary>
internal enum LossKind
{
    Squares,
    Smooth,
    Trimmed,
    MM,
    Absolute,
}

/// <summary>A smooth function ρ(u), on vectors.</summary>
internal abstract class LossFunction
{
    /// <summary>Whether it calls a user's C#, which may not be safe on several threads.</summary>
    public virtual bool CallsUser => false;

    /// <summary>Whether it is known to bend upward everywhere, and so to add no optimum of its own.</summary>
    public virtual bool IsConvex => false;

    /// <summary>Reads the block's squared residuals, writes its weights and curvatures, and returns Σρ(u).</summary>
    public double Weigh<T>(LossBlock<T> block, int vectors, double scale)
        where T : unmanaged, ILanes<T> => T.Sum(WeighLanes<T>(block, vectors, scale));

    /// <summary>The same with a scale and a sum for each lane.</summary>
    public abstract T WeighLanes<T>(LossBlock<T> block, int vectors, T scale)
        where T : unmanaged, ILanes<T>;
}

/// <summary>A loss with k = 1, as a function of s = u², which spares most losses a square root.</summary>
internal interface IUnitLoss
{
    /// <summary>Returns ρ(u), and gives ρ′(u)/u and ρ″(u).</summary>
    T At<T>(T s, out T weight, out T curvature)
        where T : unmanaged, ILanes<T>;
}

/// <summary>gain · k² · ρ(u/k).</summary>
internal sealed class LossFunction<TUnit>(TUnit unit, double k, double gain = 1) : LossFunction
    where TUnit : struct, IUnitLoss
{
    public override bool IsConvex => unit is Huber or SoftL1 or Fair or Parabola;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override unsafe T WeighLanes<T>(LossBlock<T> block, int vectors, T scale)
    {
        TUnit local = unit;
        T inverse = T.MinNative(double.MaxValue, 1.0 / (k * scale * (k * scale)));
        T factor = gain;
        T sum = 0.0;
        for (int i = 0; i < vectors; i++)
        {
            sum += local.At(block.Squares[i] * inverse, out T weight, out T curvature);
            block.Weights[i] = weight * factor;
            block.Curvatures[i] = curvature * factor;
        }

        return sum * (k * k * gain);
    }
}

/// <summary>Sums over rows, with ψ = ρ′ and w = ψ/u.</summary>
/// <param name="Cost">Σρ.</param>
/// <param name="Weight">Σw.</param>
/// <param name="Spread">Σwu².</param>
/// <param name="SlopeSquared">Σψ².</param>
/// <param name="Curvature">Σψ′.</param>
/// <param name="CurvatureSquared">Σψ′².</param>
internal readonly record struct Moments(
    double Cost, double Weight, double Spread, double SlopeSquared, double Curvature, double CurvatureSquared)
{
    public static Moments operator +(Moments a, Moments b) => new(
        a.Cost + b.Cost,
        a.Weight + b.Weight,
        a.Spread + b.Spread,
        a.SlopeSquared + b.SlopeSquared,
        a.Curvature + b.Curvature,
        a.CurvatureSquared + b.CurvatureSquared);
}
