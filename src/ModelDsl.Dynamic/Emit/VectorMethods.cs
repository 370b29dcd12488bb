using System.Reflection;
using ModelDsl.Language.Algebra;
using ModelDsl.Vectors;

namespace ModelDsl.Dynamic.Emit;

/// <summary>Finds, for one vector type, the methods that generated C# calls, so that both give the same bits.</summary>
internal sealed class VectorMethods(Type vector, int lanes)
{
    private const BindingFlags PublicStatic = BindingFlags.Public | BindingFlags.Static;

    private readonly Dictionary<string, MethodInfo> _found = [];

    public Type Vector { get; } = vector;

    public int Bytes { get; } = lanes * sizeof(double);

    public MethodInfo Broadcast => Find("op_Implicit");

    public MethodInfo For(Operation operation) => Find(
        operation == Operation.Add ? "op_Addition"
        : operation == Operation.Subtract ? "op_Subtraction"
        : operation == Operation.Multiply ? "op_Multiply"
        : operation == Operation.Divide ? "op_Division"
        : operation == Operation.Negate ? "op_UnaryNegation"
        : operation.Method);

    public MethodInfo Find(string name)
    {
        if (!_found.TryGetValue(name, out var method))
        {
            _found[name] = method = name.StartsWith("op_", StringComparison.Ordinal)
                ? Vector.GetMethod(name, PublicStatic)!
                : typeof(Lanes).GetMethod(name, PublicStatic)!.MakeGenericMethod(Vector);
        }

        return method;
    }
}
