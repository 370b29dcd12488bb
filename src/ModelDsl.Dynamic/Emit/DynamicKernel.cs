using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ModelDsl.Language.Kernels;
using ModelDsl.Models;
using ModelDsl.Vectors;

namespace ModelDsl.Dynamic.Emit;

/// <summary>
/// One stage, compiled for one vector type. It is not generic, so that no more code is compiled for that type than
/// the stage itself. In Prepare, <paramref name="output"/> is the parameters and the rest is unused.
/// </summary>
internal delegate void StageCode(ref byte invariants, ref byte output, ref byte scratch, ref nint columns, nint count);

/// <summary>A kernel that is compiled to IL, each method at each vector width when it is first used.</summary>
internal sealed class DynamicKernel(KernelProgram program)
    : Kernel(program.Parameters, program.Columns, program.Outputs, program.Invariants, program.Scratch)
{
    private const int Widths = 4;

    private readonly StageCode[]?[] _code = new StageCode[]?[3 * Widths];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Prepare<T>(ReadOnlySpan<T> parameters, Span<T> invariants)
    {
        foreach (var stage in Code(0, T.Count, typeof(T)))
        {
            stage(
                ref Start<T>(invariants),
                ref Start(parameters),
                ref Unsafe.NullRef<byte>(),
                ref Unsafe.NullRef<nint>(),
                1);
        }
    }

    public override void Evaluate<T>(in Block<T> block) => Run(1, block);

    public override void Differentiate<T>(in Block<T> block) => Run(2, block);

    internal override RowCode? CompileRow(int inputs, int equation) =>
        RowProgram.Suits(program) ? StageEmitter.EmitRow(program, inputs, equation, new(typeof(Lanes1), 1)) : null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref byte Start<T>(ReadOnlySpan<T> span) =>
        ref Unsafe.As<T, byte>(ref MemoryMarshal.GetReference(span));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run<T>(int routine, in Block<T> block)
        where T : unmanaged, ILanes<T>
    {
        foreach (var stage in Code(routine, T.Count, typeof(T)))
        {
            stage(
                ref Start(block.Invariants),
                ref Start<T>(block.Output),
                ref Start<T>(block.Scratch),
                ref MemoryMarshal.GetReference(block.Columns),
                block.Count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private StageCode[] Code(int routine, int lanes, Type vector)
    {
        int slot = (routine * Widths) + BitOperations.Log2((uint)lanes);
        return Volatile.Read(ref _code[slot]) ?? Compile(slot, lanes, vector);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private StageCode[] Compile(int slot, int lanes, Type vector)
    {
        var routine = (slot / Widths) switch
        {
            0 => program.Prepare,
            1 => program.Evaluate,
            _ => program.Differentiate ?? throw new NotSupportedException("This kernel has no derivatives."),
        };
        lock (routine)
        {
            if (_code[slot] is null)
            {
                var methods = new VectorMethods(vector, lanes);
                StageCode[] stages =
                    [.. routine.Stages.ConvertAll(stage => StageEmitter.Emit(program, routine, stage, methods))];
                Volatile.Write(ref _code[slot], stages);
            }

            return _code[slot]!;
        }
    }
}
