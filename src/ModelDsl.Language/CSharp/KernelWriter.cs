using ModelDsl.Language.Algebra;
using ModelDsl.Language.Kernels;
using static ModelDsl.Language.CSharp.CodeText;

namespace ModelDsl.Language.CSharp;

/// <summary>The user's words for what a kernel reads and writes.</summary>
internal sealed class KernelLabels(
    IReadOnlyList<string> parameters, IReadOnlyList<string> columns, IReadOnlyList<string> outputs)
{
    public IReadOnlyList<string> Parameters { get; } = parameters;

    public IReadOnlyList<string> Columns { get; } = columns;

    public IReadOnlyList<string> Outputs { get; } = outputs;
}

/// <summary>Prints a kernel as a C# class, generic over the vector type.</summary>
internal sealed class KernelWriter(CodeText code, KernelProgram program, KernelLabels labels)
{
    private const int Sum = 0, Product = 1, Unary = 2, Atom = 3;

    private readonly Identifiers _identifiers = new(
        "T", "Lanes", "Unsafe", "MemoryMarshal", "block", "i", "count", "parameters", "invariants", "output",
        "scratch");

    private readonly Dictionary<Node, string> _names = [];
    private readonly Dictionary<Node, string> _wishes = [];
    private readonly Dictionary<int, string> _columns = [];
    private readonly HashSet<Node> _declared = [];
    private int _invariants, _temporaries;

    public void Write(string className, IEnumerable<string> formulas)
    {
        ChooseNames();
        code.Gap();
        foreach (string formula in formulas)
        {
            code.Line("// " + Comment(formula));
        }

        code.Line($"file sealed class {className}() : Kernel(");
        code.Line($"    parameters: {Digits(program.Parameters)}, columns: {Digits(program.Columns)}, "
            + $"outputs: {Digits(program.Outputs)}, invariants: {Digits(program.Invariants)}, "
            + $"scratch: {Digits(program.Scratch)})");
        code.Open();
        WriteRoutine("Prepare", program.Prepare);
        WriteRoutine("Evaluate", program.Evaluate);
        if (program.Differentiate is { } differentiate)
        {
            WriteRoutine("Differentiate", differentiate);
        }
        else
        {
            code.Gap();
            code.Line("public override void Differentiate<T>(in Block<T> block) =>");
            code.Line("    throw new NotSupportedException(\"This kernel has no derivatives.\");");
        }

        code.Close();
    }

    /// <summary>Prints the <see cref="RowProgram"/>, for equations that each read "observed = formula".</summary>
    public void WriteRow(string structName, int inputCount)
    {
        ChooseNames();
        string inputs = _identifiers.Claim("inputs");
        code.Gap();
        code.Line("// One row. An observed value is minus its residual at 0.");
        code.Line($"file struct {structName} : IRowFormula");
        code.Open();
        code.Line("[MethodImpl(MethodImplOptions.AggressiveOptimization)]");
        code.Line($"public static void Evaluate<T>(ReadOnlySpan<double> {inputs}, ReadOnlySpan<double> parameters, "
            + "Span<T> output)");
        code.Line("    where T : unmanaged, ILanes<T>");
        code.Open();
        foreach (var step in RowProgram.Steps(program))
        {
            string index = Digits(step.Index);
            if (step.Kind == StepKind.Store)
            {
                code.Line($"output[{index}] = 0.0 - {Expression(step.Node, Atom)};");
                continue;
            }

            WriteStep(step, step.Place == Place.Parameter ? $"parameters[{index}]"
                : step.Index < inputCount ? $"{inputs}[{index}]"
                : "0.0");
        }

        code.Close();
        code.Close();
    }

    /// <summary>The user's own names are claimed first, so that no temporary takes one.</summary>
    private void ChooseNames()
    {
        var jacobian = program.Differentiate?.Results ?? [];
        foreach (var node in Graph.Sort([.. program.Evaluate.Results, .. jacobian]))
        {
            string? name = node.Operation == Operation.Parameter ? labels.Parameters[node.Index]
                : node.Operation == Operation.Column ? labels.Columns[node.Index]
                : program.Names.TryGetValue(node, out string? own) ? own
                : null;
            if (name is not null)
            {
                _names[node] = _identifiers.Claim(name);
            }
        }

        for (int slot = 0; slot < jacobian.Length && program.IsOrdinary; slot++)
        {
            int parameter = slot % (program.Parameters + 1), output = slot / (program.Parameters + 1);
            if (parameter < program.Parameters)
            {
                _wishes[jacobian[slot]] = "d" + Identifiers.PascalCase(labels.Parameters[parameter])
                    + (program.Outputs > 1 ? "_" + Digits(output + 1) : "");
            }
        }

        for (int output = 0; output < program.Outputs; output++)
        {
            _wishes[program.Evaluate.Results[output]] = labels.Outputs[output];
        }
    }

    private void WriteRoutine(string name, Routine routine)
    {
        bool isPrepare = routine == program.Prepare;
        string signature = isPrepare ? "<T>(ReadOnlySpan<T> parameters, Span<T> invariants)" : "<T>(in Block<T> block)";
        int operations = routine.Stages.Sum(stage => stage.Operations);
        code.Gap();
        code.Line($"// Operations for each {(isPrepare ? "pass" : "row")}: {Digits(operations)}.");
        code.Line("[MethodImpl(MethodImplOptions.AggressiveOptimization)]");
        code.Line($"public override void {name}{signature}");
        if (routine.Stages.Count == 1)
        {
            WriteStage(routine, routine.Stages[0]);
            return;
        }

        code.Open();
        for (int stage = 1; stage <= routine.Stages.Count; stage++)
        {
            code.Line($"{name}{Digits(stage)}({(isPrepare ? "parameters, invariants" : "block")});");
        }

        code.Close();
        for (int stage = 1; stage <= routine.Stages.Count; stage++)
        {
            code.Gap();
            string effort = routine.IsHuge ? "NoOptimization" : "AggressiveOptimization";
            code.Line($"[MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.{effort})]");
            code.Line($"private static void {name}{Digits(stage)}{signature} where T : unmanaged, ILanes<T>");
            WriteStage(routine, routine.Stages[stage - 1]);
        }
    }

    private void WriteStage(Routine routine, Stage stage)
    {
        _declared.Clear();
        code.Open();
        if (routine == program.Prepare)
        {
            stage.Body.ForEach(step => WriteStep(step, $"{Cursor(step.Place)}[{Digits(step.Index)}]"));
            code.Close();
            return;
        }

        if (stage.Setup.Count > 0)
        {
            code.Line("ref T invariants = ref MemoryMarshal.GetReference(block.Invariants);");
        }

        stage.Setup.ForEach(step => WriteStep(step, Address(step)));
        int[] columns = [.. program.ColumnsOf(stage)];
        foreach (int column in columns)
        {
            code.Line($"ref T {Column(column)} = ref MemoryMarshal.GetReference(block.Column({Digits(column)}));");
        }

        var moving = new List<Place> { Place.Output, Place.Scratch }.FindAll(p => stage.Body.Exists(s => s.Place == p));
        moving.ForEach(place => code.Line($"ref T {Cursor(place)} = ref MemoryMarshal.GetReference(block.{place});"));
        code.Line("for (nint i = 0, count = block.Count; i < count; i++)");
        code.Open();
        stage.Body.ForEach(step => WriteStep(step, Address(step)));
        foreach (var place in moving)
        {
            int stride = place == Place.Output ? routine.Results.Length : program.Scratch;
            code.Line($"{Cursor(place)} = ref Unsafe.Add(ref {Cursor(place)}, {Digits(stride)});");
        }

        foreach (int column in program.Records is null ? [] : columns)
        {
            code.Line($"{Column(column)} = ref Unsafe.Add(ref {Column(column)}, {Digits(program.Records![column])});");
        }

        code.Close();
        code.Close();
    }

    private static string Cursor(Place place) => place switch
    {
        Place.Output => "output",
        Place.Scratch => "scratch",
        Place.Parameter => "parameters",
        _ => "invariants",
    };

    private string Column(int index) => _columns.TryGetValue(index, out string? name)
        ? name
        : _columns[index] = _identifiers.Claim(
            program.Records is null ? labels.Columns[index] + "Column" : "record" + Digits(index + 1));

    private string Address(Step step) => step.Place == Place.Column && program.Locate(step.Index) is var (column, at)
        ? $"Unsafe.Add(ref {Column(column)}, {(program.Records is null ? "i" : Digits(at))})"
        : $"Unsafe.Add(ref {Cursor(step.Place)}, {Digits(step.Index)})";

    private void WriteStep(Step step, string address)
    {
        var node = step.Node;
        string value = step.Kind == StepKind.Load ? address
            : step.Kind == StepKind.Twins ? Commas(node.Operands.Select(operand => Expression(operand, Sum)))
            : Expression(node, Sum);
        code.Line(step.Kind switch
        {
            StepKind.Store => $"{address} = {value};",
            StepKind.Twins =>
                $"Lanes.{Twins.Method(node.Operation)}({value}, out T {Declare(node)}, out T {Declare(step.Partner!)});",
            _ => $"T {Declare(node)} = {value};",
        });
    }

    private string Declare(Node node)
    {
        _declared.Add(node);
        return _names.TryGetValue(node, out string? name)
            ? name
            : _names[node] = _identifiers.Claim(_wishes.TryGetValue(node, out string? wish) ? wish
                : node.IsPerRow ? "t" + Digits(++_temporaries)
                : "k" + Digits(++_invariants));
    }

    /// <summary>The node as an expression, in brackets if it binds less tightly than its place demands.</summary>
    private string Expression(Node node, int demanded)
    {
        var operation = node.Operation;
        string type = Array.TrueForAll(node.Operands, operand => operand.IsConstant) ? "<T>" : "";
        (string text, int binding) =
            _declared.Contains(node) ? (_names[node], Atom)
            : node.IsConstant ? (Number(node.Value), Atom)
            : operation == Operation.Add ? Binary(node, " + ", Sum)
            : operation == Operation.Subtract ? Binary(node, " - ", Sum)
            : operation == Operation.Multiply ? Binary(node, " * ", Product)
            : operation == Operation.Divide ? Binary(node, " / ", Product)
            : operation == Operation.Negate ? ("-" + Expression(node[0], Atom), Unary)
            : ($"Lanes.{operation.Method}{type}({Commas(node.Operands.Select(o => Expression(o, Sum)))})", Atom);
        return binding < demanded ? $"({text})" : text;
    }

    private (string, int) Binary(Node node, string symbol, int binding) =>
        (Expression(node[0], binding) + symbol + Expression(node[1], binding + 1), binding);
}
