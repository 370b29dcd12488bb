using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ModelDsl.Catalog;

namespace ModelDsl.Losses;

/// <summary>A user's loss. Where it overflows, as log(cosh(u)) does, it goes on along its last tangent.</summary>
internal sealed class OwnLoss : LossFunction
{
    /// <summary>ρ′(u)/u is 0/0 at zero, so it is taken here, where a smooth loss has its limit to 16 digits.</summary>
    private const double Least = 1e-8;

    /// <summary>A formula may overflow beyond this u, but not before.</summary>
    private const double LeastReach = 20;

    private const int PointsPerDecade = 16;

    private readonly Kernel _kernel;
    private readonly double[] _arguments;
    private readonly double _reach;

    private OwnLoss(string name, Kernel kernel, double[] arguments)
    {
        (_kernel, _arguments) = (kernel, arguments);
        _reach = CheckedReach(name);
    }

    public override bool CallsUser => _kernel is FunctionLoss;

    public static OwnLoss FromKernel(string name, Kernel kernel, double[] arguments) =>
        arguments.Length == kernel.ParameterCount
            ? new(name, kernel, arguments)
            : throw Refusal.Of($"The loss {name} takes {kernel.ParameterCount} arguments, not {arguments.Length}.");

    public static OwnLoss FromFunction(string name, ILossFunction function)
    {
        var loss = new OwnLoss(name, new FunctionLoss(function), []);

        // One miss of the slope is let through, as a corner causes it.
        int misses = 0;
        for (double u = 0.0517; u < LeastReach; u *= 1.37)
        {
            double slope = function.Slope(u);
            double difference = (function.Value(u * (1 + 1e-5)) - function.Value(u * (1 - 1e-5))) / (2e-5 * u);
            double allowed = (1e-4 * Math.Abs(difference)) + (1e-7 * function.Value(u) / u);
            if (Math.Abs(slope - difference) > allowed && ++misses > 1)
            {
                throw Refusal.Of($"The slope of {name} is wrong: at u = {u:G3} it is {slope:G6}, but the value rises by {difference:G6}.");
            }
        }

        return loss;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override unsafe T WeighLanes<T>(LossBlock<T> block, int vectors, T scale)
    {
        using var arena = new Arena<T>(4 * vectors);
        T* inside = arena.Take(vectors);
        T* values = arena.Take(3 * vectors);
        T inverse = 1.0 / scale;
        for (int i = 0; i < vectors; i++)
        {
            inside[i] = T.MinNative(_reach, T.MaxNative(Least, T.Sqrt(block.Squares[i]) * inverse));
        }

        Evaluate(inside, values, vectors);
        T sum = 0.0;
        for (int i = 0; i < vectors; i++, values += 3)
        {
            T u = T.Sqrt(block.Squares[i]) * inverse;
            T slope = T.MaxNative(0.0, values[1]);
            sum += T.IfLess(u, Least, values[0] * (u * (1 / Least)), T.MultiplyAdd(slope, u - inside[i], values[0]));
            block.Weights[i] = slope / T.MaxNative(Least, u);
            block.Curvatures[i] = T.IfLess(_reach, u, 0.0, values[2]);
        }

        return sum;
    }

    /// <summary>Writes ρ, ρ′ and ρ″ for each vector of u.</summary>
    private unsafe void Evaluate<T>(T* u, T* values, int vectors)
        where T : unmanaged, ILanes<T>
    {
        (int count, int scratch) = (_kernel.InvariantCount, vectors * _kernel.ScratchCount);
        using var arena = new Arena<T>(_arguments.Length + count + scratch);
        var arguments = new Span<T>(arena.Take(_arguments.Length), _arguments.Length);
        var invariants = new Span<T>(arena.Take(count), count);
        for (int j = 0; j < arguments.Length; j++)
        {
            arguments[j] = _arguments[j];
        }

        _kernel.Prepare(arguments, invariants);
        _kernel.Evaluate(
            new Block<T>(vectors, [(nint)u], invariants, new(values, 3 * vectors), new(arena.Take(scratch), scratch)));
    }

    /// <summary>Checks it at 0 and from 1e-8 to 1e12, and returns the largest u that it can take.</summary>
    private unsafe double CheckedReach(string name)
    {
        double[] grid = [0, .. Enumerable.Range(0, (20 * PointsPerDecade) + 1).Select(i =>
            Math.Pow(10, ((double)i / PointsPerDecade) - 8))];
        var all = new double[3 * grid.Length];
        fixed (double* u = grid, values = all)
        {
            Evaluate((Lanes1*)u, (Lanes1*)values, grid.Length);
        }

        double[] rho =
            [.. all.Chunk(3).Select((three, i) => i == 0 || double.IsFinite(three.Sum()) ? three[0] : double.NaN)];
        int end =
            Array.FindIndex(rho, double.IsNaN) is >= 0 and int first && grid[first] >= LeastReach ? first : rho.Length;
        (LossFault fault, int at) = LossCheck.Find(rho[..end], rho[1 + (8 * PointsPerDecade)]);
        FormattableString? reason = (double.IsNaN(rho[0]) ? LossFault.NotZeroAtZero : fault) switch
        {
            LossFault.NotZeroAtZero => $"it must be zero at zero, but is {rho[0]:G4}",
            LossFault.Undefined => $"it or a derivative is not finite at u = {grid[at]:G3}",
            LossFault.Negative => $"it is negative at u = {grid[at]:G3}, where it is {rho[at]:G4}",
            LossFault.Falls => $"it is decreasing between u = {grid[at - 1]:G3} and {grid[at]:G3}",
            LossFault.ZeroEverywhere => $"it is zero everywhere",
            _ => (FormattableString?)null,
        };
        return reason is not null ? throw Refusal.Of($"{name} is not a loss: {reason}.")
            : end == rho.Length ? double.MaxValue
            : grid[end - 1];
    }

    private sealed class FunctionLoss(ILossFunction function) : Kernel(0, 1, 3, 0, 0)
    {
        public override void Prepare<T>(ReadOnlySpan<T> parameters, Span<T> invariants)
        {
        }

        public override void Evaluate<T>(in Block<T> block)
        {
            ReadOnlySpan<double> u = MemoryMarshal.Cast<T, double>(block.Column(0));
            Span<double> output = MemoryMarshal.Cast<T, double>(block.Output);
            for (int i = 0; i < u.Length; i++)
            {
                int at = (i / T.Count * 3 * T.Count) + (i % T.Count);
                output[at] = function.Value(u[i]);
                output[at + T.Count] = function.Slope(u[i]);
                output[at + (2 * T.Count)] = function.Curvature(u[i]);
            }
        }

        public override void Differentiate<T>(in Block<T> block) => Evaluate(in block);
    }
}
