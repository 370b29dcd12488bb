using System.Reflection.Emit;
using ModelDsl.Language.Kernels;
using ModelDsl.Models;
using Node = ModelDsl.Language.Algebra.Node;

namespace ModelDsl.Dynamic.Emit;

/// <summary>Prints one stage of a kernel as IL, with the arguments of <see cref="StageCode"/>.</summary>
internal sealed class StageEmitter
{
    // Argument 0 is a target that is never used: a delegate with one is called without shuffling the others.
    private const byte Invariants = 1, Output = 2, Scratch = 3, Columns = 4, Count = 5;

    private readonly KernelProgram _program;
    private readonly ILGenerator _il;
    private readonly VectorMethods _methods;
    private readonly Dictionary<Node, LocalBuilder> _locals = [];
    private readonly Dictionary<int, LocalBuilder> _columns = [];
    private readonly LocalBuilder _offset;

    private StageEmitter(KernelProgram program, ILGenerator il, VectorMethods methods) =>
        (_program, _il, _methods, _offset) = (program, il, methods, il.DeclareLocal(typeof(nint)));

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
        var emitter = new StageEmitter(program, method.GetILGenerator(), methods);
        if (routine == program.Prepare)
        {
            stage.Body.ForEach(emitter.EmitStep);
        }
        else
        {
            emitter.EmitLoop(stage, routine.Results.Length);
        }

        emitter._il.Emit(OpCodes.Ret);
        return (StageCode)method.CreateDelegate(typeof(StageCode), methods);
    }

    /// <summary>Prints the <see cref="RowProgram"/> instead, with the arguments of <see cref="RowCode"/>.</summary>
    public static RowCode EmitRow(KernelProgram program, int inputs, int equation, VectorMethods methods)
    {
        Type numbers = typeof(double).MakeByRefType();
        var method = new DynamicMethod(
            "Row", methods.Vector, [typeof(object), numbers, numbers], typeof(StageEmitter).Module, true);
        var emitter = new StageEmitter(program, method.GetILGenerator(), methods);
        foreach (Step step in RowProgram.Steps(program).Where(step => step.Kind != StepKind.Store))
        {
            emitter.EmitRowStep(step, inputs);
        }

        emitter.Push(program.Evaluate.Results[equation]);
        emitter._il.Emit(OpCodes.Ret);
        return (RowCode)method.CreateDelegate(typeof(RowCode), methods);
    }

    private void EmitRowStep(Step step, int inputs)
    {
        if (step.Kind != StepKind.Load)
        {
            EmitStep(step);
            return;
        }

        if (step.Place == Place.Column && step.Index >= inputs)
        {
            _il.Emit(OpCodes.Ldc_R8, 0.0);
        }
        else
        {
            _il.Emit(step.Place == Place.Column ? OpCodes.Ldarg_1 : OpCodes.Ldarg_2);
            Offset(step.Index * sizeof(double));
            _il.Emit(OpCodes.Ldind_R8);
        }

        _il.Emit(OpCodes.Call, _methods.Broadcast);
        _il.Emit(OpCodes.Stloc, Declare(step.Node));
    }

    private void EmitLoop(Stage stage, int outputs)
    {
        stage.Setup.ForEach(EmitStep);
        foreach (int column in _program.ColumnsOf(stage))
        {
            _il.Emit(OpCodes.Ldarg_S, Columns);
            Offset(column * nint.Size);
            _il.Emit(OpCodes.Ldind_I);
            _il.Emit(OpCodes.Stloc, _columns[column] = _il.DeclareLocal(typeof(nint)));
        }

        Label next = _il.DefineLabel(), test = _il.DefineLabel();
        _il.Emit(OpCodes.Ldc_I4_0);
        _il.Emit(OpCodes.Conv_I);
        _il.Emit(OpCodes.Stloc, _offset);
        _il.Emit(OpCodes.Br, test);

        _il.MarkLabel(next);
        stage.Body.ForEach(EmitStep);
        Advance(Output, outputs * _methods.Bytes);
        Advance(Scratch, _program.Scratch * _methods.Bytes);
        Advance(Count, -1);
        Advance(_offset, _methods.Bytes);
        foreach (int column in _program.Records is null ? [] : _program.ColumnsOf(stage))
        {
            Advance(_columns[column], _program.Records![column] * _methods.Bytes);
        }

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
            (int column, int place) = _program.Locate(step.Index);
            _il.Emit(OpCodes.Ldloc, _columns[column]);
            if (_program.Records is null)
            {
                _il.Emit(OpCodes.Ldloc, _offset);
                _il.Emit(OpCodes.Add);
            }

            Offset(place * _methods.Bytes);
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

    private void Advance(LocalBuilder cursor, int amount)
    {
        _il.Emit(OpCodes.Ldloc, cursor);
        Offset(amount);
        _il.Emit(OpCodes.Stloc, cursor);
    }

    private void Offset(int amount)
    {
        _il.Emit(OpCodes.Ldc_I4, amount);
        _il.Emit(OpCodes.Conv_I);
        _il.Emit(OpCodes.Add);
    }
}
