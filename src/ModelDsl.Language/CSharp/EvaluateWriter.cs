using ModelDsl.Language.Algebra;
using ModelDsl.Language.Binding;
using ModelDsl.Language.Diagnostics;
using ModelDsl.Language.Kernels;
using static ModelDsl.Language.CSharp.CodeText;

namespace ModelDsl.Language.CSharp;

/// <summary>Prints a model's Evaluate methods: for one row, and for spans of rows.</summary>
/// <param name="code">Where they go.</param>
/// <param name="model">The model.</param>
/// <param name="className">The name of its class.</param>
/// <param name="inputs">The C# names of its inputs.</param>
/// <param name="numbers">The numbers of the argument <c>parameters</c>, in the model's order.</param>
internal sealed class EvaluateWriter(CodeText code, BoundModel model, string className, string[] inputs, string numbers)
{
    private const string Runner = "global::ModelDsl.Models.RowFormula";

    private readonly Identifiers _locals = new([.. inputs.Select(name => name.TrimStart('@'))]);

    /// <summary>Whether one row is evaluated by straight-line code of its own.</summary>
    public static bool HasRowFormula(BoundModel model) =>
        model.Kernel is { } kernel && IsExplicit(model) && RowProgram.Suits(kernel);

    public void Write()
    {
        int count = model.Observed.Count;
        if (count == 0 || !(IsExplicit(model) || model.Kernel is null))
        {
            return;
        }

        WriteForRow(count);
        if (count == 1 && inputs.Length > 0)
        {
            WriteForSpans();
        }
    }

    /// <summary>Each equation has an observed value of its own on the left, and none on the right.</summary>
    private static bool IsExplicit(BoundModel model)
    {
        int count = model.Observed.Count;
        bool IsObserved(Node node) => node.Operation == Operation.Column && node.Index >= model.Inputs.Count;
        return model.Equations.Count == count
            && model.Equations.Select(e => e.Left).Distinct().Count(IsObserved) == count
            && !Graph.Sort([.. model.Equations.Select(e => e.Right)]).Exists(IsObserved);
    }

    private void WriteForRow(int count)
    {
        code.Gap();
        code.Line("/// <summary>What the model gives for one row.</summary>");
        Describe("An input.");
        string formals = Commas(inputs.Select(name => "double " + name).Append("Parameters parameters"));
        string row = $"[{Commas(inputs)}]";
        string? formula = HasRowFormula(model) ? FileWriter.KernelType(className, "Row") : null;
        if (count == 1)
        {
            code.Line($"public static double Evaluate({formals}) =>");
            code.Line(formula is null
                ? $"    Compiled.Evaluate({row}, [{numbers}], 0);"
                : $"    {Runner}.Value<{formula}>({row}, [{numbers}]);");
            return;
        }

        string values = _locals.Claim("values");
        string[] equations = [.. Enumerable.Range(0, count).Select(Digits)];
        code.Line($"public static ({Commas(TupleNames().Select(name => "double " + name))}) Evaluate({formals})");
        code.Open();
        if (formula is null)
        {
            code.Line($"{ModelWriter.Span} {values} = [{numbers}];");
            code.Line($"return ({Commas(equations.Select(e => $"Compiled.Evaluate({row}, {values}, {e})"))});");
        }
        else
        {
            code.Line($"global::System.Span<double> {values} = [{Commas(equations.Select(_ => "0"))}];");
            code.Line($"{Runner}.Values<{formula}>({row}, [{numbers}], {values});");
            code.Line($"return ({Commas(equations.Select(e => $"{values}[{e}]"))});");
        }

        code.Close();
    }

    private string[] TupleNames()
    {
        var sides = IsExplicit(model)
            ? model.Equations.ConvertAll(e => model.Observed[e.Left.Index - inputs.Length])
            : model.Observed;
        var items = Enumerable.Range(1, Limits.Columns).Select(position => "Item" + Digits(position));
        return new Identifiers([.. Identifiers.InheritedMembers, .. items]).ClaimPascalCase(sides);
    }

    private void WriteForSpans()
    {
        bool asSpans = inputs.Length <= ModelWriter.SpanColumns;
        string destination = _locals.Claim("destination");
        code.Gap();
        code.Line("/// <summary>What the model gives for each row.</summary>");
        Describe("An input, row by row.");
        code.Describe(destination, "Takes a value for each row. It may be an input.");
        code.Line("/// <exception cref=\"global::System.ArgumentException\">"
            + "The lengths differ, or the destination overlaps part of an input.</exception>");
        code.Line("public static void Evaluate(");
        Array.ForEach(inputs, name => code.Line($"    {(asSpans ? ModelWriter.Span : ModelWriter.Memory)} {name},"));
        code.Line("    Parameters parameters,");
        code.Line($"    global::System.Span<double> {destination}) =>");
        code.Line(asSpans
            ? $"    Compiled.EvaluateSpans([{numbers}], {destination}, {Commas(inputs)});"
            : $"    Compiled.Evaluate([{Commas(inputs)}], [{numbers}], {destination});");
    }

    private void Describe(string input)
    {
        Array.ForEach(inputs, name => code.Describe(name, input));
        code.Describe("parameters", "The values of the parameters.");
    }
}
