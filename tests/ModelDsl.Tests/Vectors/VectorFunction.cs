using System.Runtime.InteropServices;
using ModelDsl.Catalog;
using ModelDsl.Vectors;

namespace ModelDsl.Tests.Vectors;

/// <summary>Runs a function of <see cref="Lanes"/>, chosen by name, over arrays.</summary>
internal static class VectorFunction
{
    /// <summary>The results, after asserting that all four widths give the same bits.</summary>
    public static double[] AtEveryWidth(string name, double[] x, double[]? y = null)
    {
        y ??= new double[x.Length];
        double[] scalar = Map<Lanes1>(name, x, y);
        double[][] vectors = [Map<Lanes128>(name, x, y), Map<Lanes256>(name, x, y), Map<Lanes512>(name, x, y)];
        foreach (double[] wide in vectors)
        {
            for (int i = 0; i < x.Length; i++)
            {
                if (!Identical(scalar[i], wide[i]))
                {
                    Assert.Fail($"{name}({x[i]:R}, {y[i]:R}) is {scalar[i]:R} alone but {wide[i]:R} in a vector");
                }
            }
        }

        return scalar;
    }

    /// <summary>What the catalog gives for the same function.</summary>
    public static double PlainValue(string name, double x, double y) =>
        FunctionTable.Find(char.ToLowerInvariant(name[0]) + name[1..])!.Value(x, y);

    /// <summary>Equality that tells the two zeros apart and takes all NaNs as one.</summary>
    public static bool Identical(double a, double b) =>
        a.Equals(b) && (double.IsNaN(a) || double.IsNegative(a) == double.IsNegative(b));

    /// <summary>The distance from the size of a number to the next double.</summary>
    public static double Ulp(double x) => Math.Max(double.Epsilon, Math.ScaleB(1, Math.Max(-1074, Math.ILogB(x)) - 52));

    private static double[] Map<T>(string name, double[] x, double[] y) where T : unmanaged, ILanes<T>
    {
        double[] padding = new double[T.Count - 1];
        double[] values = [.. x, .. padding], seconds = [.. y, .. padding];
        Span<T> first = MemoryMarshal.Cast<double, T>(values.AsSpan());
        Span<T> second = MemoryMarshal.Cast<double, T>(seconds.AsSpan());
        Func<T, T, T> function = Find<T>(name);
        for (int i = 0; i < first.Length; i++)
        {
            first[i] = function(first[i], second[i]);
        }

        return values[..x.Length];
    }

    private static Func<T, T, T> Find<T>(string name) where T : unmanaged, ILanes<T>
    {
        if (name is "SinOfSinCos" or "CosOfSinCos")
        {
            return (x, _) =>
            {
                Lanes.SinCos(x, out T sin, out T cos);
                return name == "SinOfSinCos" ? sin : cos;
            };
        }

        var method = typeof(Lanes).GetMethod(name)!.MakeGenericMethod(typeof(T));
        if (method.GetParameters().Length == 2)
        {
            return method.CreateDelegate<Func<T, T, T>>();
        }

        var unary = method.CreateDelegate<Func<T, T>>();
        return (x, _) => unary(x);
    }
}
