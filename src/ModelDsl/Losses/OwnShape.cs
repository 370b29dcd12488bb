using System.Runtime.CompilerServices;
using ModelDsl.Models;
using ModelDsl.Passes;
using ModelDsl.Vectors;

namespace ModelDsl.Losses;

/// <summary>
/// A user's loss. Where its formula overflows, as log(cosh(u)) does, it goes on along its last tangent.
/// </summary>
internal sealed class OwnShape : Shape
{
    /// <summary>ρ′(u)/u is 0/0 at zero, so it is taken here, where a smooth loss has its limit to 16 digits.</summary>
    private const double Least = 1e-8;

    private readonly Kernel _kernel;
    private readonly double[] _arguments;
    private readonly double _reach;

    private OwnShape(string name, Kernel kernel, double[] arguments)
    {
        (_kernel, _arguments) = (kernel, arguments);
        double[] grid = LossCheck.Grid();
        _reach = LossCheck.Reach(name, grid, Engine.Widest.Outputs(kernel, new([grid], grid.Length), arguments, false));
    }

    public override bool CallsUser => _kernel is FunctionLoss;

    public static OwnShape FromKernel(string name, Kernel kernel, double[] arguments) =>
        arguments.Length == kernel.ParameterCount
            ? new(name, kernel, arguments)
            : throw Refusal.Of($"The loss {name} takes {kernel.ParameterCount} arguments, not {arguments.Length}.");

    public static OwnShape FromFunction(string name, ILossFunction function)
    {
        var shape = new OwnShape(name, new FunctionLoss(function), []);
        LossCheck.Derivatives(name, function);
        return shape;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override unsafe double Weigh<T>(Weighed<T> block, int vectors, double scale)
    {
        (int count, int scratch) = (_kernel.InvariantCount, vectors * _kernel.ScratchCount);
        using var arena = new Arena<T>(_arguments.Length + count + scratch + (4 * vectors));
        var arguments = new Span<T>(arena.Take(_arguments.Length), _arguments.Length);
        var invariants = new Span<T>(arena.Take(count), count);
        for (int j = 0; j < arguments.Length; j++)
        {
            arguments[j] = _arguments[j];
        }

        T* inside = arena.Take(vectors);
        T* values = arena.Take(3 * vectors);
        T inverse = 1 / scale;
        for (int i = 0; i < vectors; i++)
        {
            inside[i] = T.MinNative(_reach, T.MaxNative(Least, T.Sqrt(block.Squares[i]) * inverse));
        }

        _kernel.Prepare(arguments, invariants);
        _kernel.Evaluate(
            new Block<T>(
                vectors, [(nint)inside], invariants, new(values, 3 * vectors), new(arena.Take(scratch), scratch)));
        T sum = 0.0;
        for (int i = 0; i < vectors; i++, values += 3)
        {
            T u = T.Sqrt(block.Squares[i]) * inverse;
            T slope = T.MaxNative(0.0, values[1]);
            sum += T.IfLess(u, Least, values[0] * (u * (1 / Least)), T.MultiplyAdd(slope, u - inside[i], values[0]));
            block.Weights[i] = slope / T.MaxNative(Least, u);
            block.Curvatures[i] = T.IfLess(_reach, u, 0.0, values[2]);
        }

        return T.Sum(sum);
    }

    private sealed class FunctionLoss(ILossFunction function) : Kernel(0, 1, 3, 0, 0)
    {
        public override void Prepare<T>(ReadOnlySpan<T> parameters, Span<T> invariants)
        {
        }

        public override void Evaluate<T>(in Block<T> block)
        {
            ReadOnlySpan<double> u = System.Runtime.InteropServices.MemoryMarshal.Cast<T, double>(block.Column(0));
            Span<double> output = System.Runtime.InteropServices.MemoryMarshal.Cast<T, double>(block.Output);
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
