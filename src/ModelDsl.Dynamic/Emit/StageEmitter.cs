using System.Reflection.Emit;
using ModelDsl.Language.Kernels;
using Node = ModelDsl.Language.Algebra.Node;

namespace ModelDsl.Dynamic.Emit;

/// <summary>Prints one stage of a kernel as IL, with the arguments of <see cref="StageCode"/>.</summary>
internal sealed class StageEmitter
{
    // Argument 0 is a target that is never used: a delegate with one is called without shuffling the others.
    private const byte Invariants = 1, Output = 2, Scratch = 3, Columns = 4, Count = 5;

    private readonly ILGenerator _il;
    private readonly VectorMethods _methods;
    private readonly Dictionary<Node, LocalBuilder> _locals = [];
    private readonly Dictionary<Node, LocalBuilder> _columns = [];
    private readonly LocalBuilder _offset;

    private StageEmitter(ILGenerator il, VectorMethods methods) =>
        (_il, _methods, _offset) = (il, methods, il.DeclareLocal(typeof(nint)));

    public static StageCode Emit(KernelProgram program, Routine routine, Stage stage, VectorMethods methods)
    {
        Type bytes = typeof(byte).MakeByRefType();
        Type[] arguments = [typeof(object), bytes, bytes, bytes, typeof(nint).MakeByRefType(), typeof(nint)];
        string name = routine == program.Prepare ? "Prepare"
            : routine == program.Evaluate ? "Evaluate"
            : "Differentiate";
        var method = new DynamicMethod(name, null, arguments, typeof(StageEmitter).Module, skipVisibility: true)
        {
            InitLocals = false,
        };
        var emitter = new StageEmitter(method.GetILGenerator(), methods);
        if (routine == program.Prepare)
        {
            stage.Body.ForEach(emitter.EmitStep);
        }
        else
        {
            emitter.EmitLoop(stage, routine.Results.Length, program.Scratch);
        }

        emitter._il.Emit(OpCodes.Ret);
        return (StageCode)method.CreateDelegate(typeof(StageCode), methods);
    }

    private void EmitLoop(Stage stage, int outputs, int scratch)
    {
        stage.Setup.ForEach(EmitStep);
        foreach (var load in stage.Body.FindAll(step => step is { Kind: StepKind.Load, Place: Place.Column }))
        {
            _il.Emit(OpCodes.Ldarg_S, Columns);
            Offset(load.Index * nint.Size);
            _il.Emit(OpCodes.Ldind_I);
            _il.Emit(OpCodes.Stloc, _columns[load.Node] = _il.DeclareLocal(typeof(nint)));
        }

        Label next = _il.DefineLabel(), test = _il.DefineLabel();
        _il.Emit(OpCodes.Ldc_I4_0);
        _il.Emit(OpCodes.Conv_I);
        _il.Emit(OpCodes.Stloc, _offset);
        _il.Emit(OpCodes.Br, test);

        _il.MarkLabel(next);
        stage.Body.ForEach(EmitStep);
        Advance(Output, outputs * _methods.Bytes);
        Advance(Scratch, scratch * _methods.Bytes);
        Advance(Count, -1);
        _il.Emit(OpCodes.Ldloc, _offset);
        Offset(_methods.Bytes);
        _il.Emit(OpCodes.Stloc, _offset);

        _il.MarkLabel(test);
        _il.Emit(OpCodes.Ldarg_S, Count);
        _il.Emit(OpCodes.Brtrue, next);
    }

    private void EmitStep(Step step)
    {
        switch (step.Kind)
        {
            case StepKind.Load:
                Address(step);
                _il.Emit(OpCodes.Ldobj, _methods.Vector);
                _il.Emit(OpCodes.Stloc, Declare(step.Node));
                break;
            case StepKind.Compute:
                Push(step.Node);
                _il.Emit(OpCodes.Stloc, Declare(step.Node));
                break;
            case StepKind.Twins:
                Array.ForEach(step.Node.Operands, Push);
                _il.Emit(OpCodes.Ldloca, Declare(step.Node));
                _il.Emit(OpCodes.Ldloca, Declare(step.Partner!));
                _il.Emit(OpCodes.Call, _methods.Find(Twins.Method(step.Node.Operation)!));
                break;
            default:
                Address(step);
                Push(step.Node);
                _il.Emit(OpCodes.Stobj, _methods.Vector);
                break;
        }
    }

    private LocalBuilder Declare(Node node) => _locals[node] = _il.DeclareLocal(_methods.Vector);

    private void Push(Node node)
    {
        if (_locals.TryGetValue(node, out var local))
        {
            _il.Emit(OpCodes.Ldloc, local);
        }
        else if (node.IsConstant)
        {
            _il.Emit(OpCodes.Ldc_R8, node.Value);
            _il.Emit(OpCodes.Call, _methods.Broadcast);
        }
        else
        {
            Array.ForEach(node.Operands, Push);
            _il.Emit(OpCodes.Call, _methods.For(node.Operation));
        }
    }

    private void Address(Step step)
    {
        if (step.Place == Place.Column)
        {
            _il.Emit(OpCodes.Ldloc, _columns[step.Node]);
            _il.Emit(OpCodes.Ldloc, _offset);
            _il.Emit(OpCodes.Add);
            return;
        }

        _il.Emit(
            OpCodes.Ldarg_S,
            step.Place switch { Place.Invariant => Invariants, Place.Scratch => Scratch, _ => Output });
        Offset(step.Index * _methods.Bytes);
    }

    private void Advance(byte argument, int amount)
    {
        _il.Emit(OpCodes.Ldarg_S, argument);
        Offset(amount);
        _il.Emit(OpCodes.Starg_S, argument);
    }

    private void Offset(int amount)
    {
        _il.Emit(OpCodes.Ldc_I4, amount);
        _il.Emit(OpCodes.Conv_I);
        _il.Emit(OpCodes.Add);
    }
}
