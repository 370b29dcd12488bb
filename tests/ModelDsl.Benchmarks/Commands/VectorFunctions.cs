using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;
using ModelDsl.Vectors;

namespace ModelDsl.Benchmarks.Commands;

internal static class VectorFunctions
{
    private const int Count = 1024, Passes = 100;

    /// <summary>As a type argument, it puts the function inside the timed loop, as a kernel has it.</summary>
    private interface IFunction
    {
        static abstract T Vector<T>(T x) where T : unmanaged, ILanes<T>;

        static abstract double Scalar(double x);
    }

    public static bool Run(Settings _) =>
        Vector512.IsHardwareAccelerated ? Run<Lanes512>()
        : Vector256.IsHardwareAccelerated ? Run<Lanes256>()
        : Run<Lanes128>();

    private static bool Run<T>() where T : unmanaged, ILanes<T>
    {
        var table = new MarkdownTable("function", "arguments       ", "vector, ns", "scalar, ns", "speed-up");
        return Measure<T, Exp>(table, -20, 20)
            & Measure<T, Exp>(table, -5000, 0)
            & Measure<T, Exp>(table, -745, -709)
            & Measure<T, SinCos>(table, 0, 100)
            & Measure<T, SinCos>(table, 1e9, 1e15)
            & Measure<T, Log>(table, 0.01, 100)
            & Measure<T, Pow>(table, 0.01, 100)
            & Measure<T, Atan>(table, -5, 5)
            & Measure<T, Tanh>(table, -5, 5)
            & Measure<T, Erf>(table, -5, 5);
    }

    private static bool Measure<T, TFunction>(MarkdownTable table, double low, double high)
        where T : unmanaged, ILanes<T>
        where TFunction : struct, IFunction
    {
        double[] x = Generate.LinearSpaced(Count, low, high), vector = new double[Count], scalar = new double[Count];
        double[] times = Timing.Medians(
            () => MapVectors<T, TFunction>(x, vector), () => MapScalars<TFunction>(x, scalar));
        const double ToNanoseconds = 1e6 / (Count * Passes);
        table.Row(
            typeof(TFunction).Name, $"{low:G4}..{high:G4}",
            times[0] * ToNanoseconds, times[1] * ToNanoseconds, times[1] / times[0]);
        return vector.Zip(scalar).All(pair => Math.Abs(pair.First - pair.Second) <= 1e-9 * (1 + Math.Abs(pair.Second)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MapVectors<T, TFunction>(Span<double> x, Span<double> y)
        where T : unmanaged, ILanes<T>
        where TFunction : struct, IFunction
    {
        Span<T> inputs = MemoryMarshal.Cast<double, T>(x), outputs = MemoryMarshal.Cast<double, T>(y);
        for (int pass = 0; pass < Passes; pass++)
        {
            for (int i = 0; i < inputs.Length; i++)
            {
                outputs[i] = TFunction.Vector(inputs[i]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MapScalars<TFunction>(double[] x, double[] y) where TFunction : struct, IFunction
    {
        for (int i = 0; i < Count * Passes; i++)
        {
            y[i % Count] = TFunction.Scalar(x[i % Count]);
        }
    }

    private readonly struct Exp : IFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Vector<T>(T x) where T : unmanaged, ILanes<T> => Lanes.Exp(x);

        public static double Scalar(double x) => Math.Exp(x);
    }

    private readonly struct SinCos : IFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Vector<T>(T x) where T : unmanaged, ILanes<T>
        {
            Lanes.SinCos(x, out T sin, out T cos);
            return sin + cos;
        }

        public static double Scalar(double x)
        {
            (double sin, double cos) = Math.SinCos(x);
            return sin + cos;
        }
    }

    private readonly struct Log : IFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Vector<T>(T x) where T : unmanaged, ILanes<T> => Lanes.Log(x);

        public static double Scalar(double x) => Math.Log(x);
    }

    private readonly struct Pow : IFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Vector<T>(T x) where T : unmanaged, ILanes<T> => Lanes.Pow<T>(x, 1.7);

        public static double Scalar(double x) => Math.Pow(x, 1.7);
    }

    private readonly struct Atan : IFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Vector<T>(T x) where T : unmanaged, ILanes<T> => Lanes.Atan(x);

        public static double Scalar(double x) => Math.Atan(x);
    }

    private readonly struct Tanh : IFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Vector<T>(T x) where T : unmanaged, ILanes<T> => Lanes.Tanh(x);

        public static double Scalar(double x) => Math.Tanh(x);
    }

    private readonly struct Erf : IFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Vector<T>(T x) where T : unmanaged, ILanes<T> => Lanes.Erf(x);

        public static double Scalar(double x) => SpecialFunctions.Erf(x);
    }
}
