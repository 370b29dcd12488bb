using ModelDsl.Language.Algebra;
using ModelDsl.Language.Binding;
using ModelDsl.Language.Diagnostics;
using ModelDsl.Language.Kernels;

namespace ModelDsl.Language;

/// <summary>Gives a bound model its structure and its kernels.</summary>
internal static class ModelCompiler
{
    /// <param name="model">The model.</param>
    /// <param name="variables">The name of each variable of a root or an integral.</param>
    /// <param name="budget">Bounds the work.</param>
    public static void Compile(BoundModel model, IReadOnlyList<string> variables, Budget budget)
    {
        int parameters = model.Parameters.Count, columns = model.Inputs.Count + model.Observed.Count;
        Node[] sides = [.. model.Equations.SelectMany(equation => (Node[])[equation.Left, equation.Right])];
        Node[] residuals = [.. model.Equations.ConvertAll(e => Operation.Subtract.Of(e.Left, e.Right))];
        Node[] arguments = [.. model.Equations.SelectMany(equation => equation.Arguments)];
        var shown = model.System is null ? [] : Unknowns.States([.. sides, .. arguments]);
        var flow = model.System is { } system
            ? FlowCompiler.Compile(
                system, [.. shown.Select(state => state.Index)], model.Parameters.ConvertAll(p => p.Name), budget)
            : null;
        bool isClosed = flow is null && !Array.Exists(sides, side => side.DependsOn(Dependence.Unknown));
        model.Structure = isClosed
            ? StructureWriter.Write(sides, [])
            : StructureWriter.Write(sides, [.. shown, .. Unknowns.Outermost(sides)], model.System);
        model.Sketch = isClosed ? null : Sketch.Write(sides, model.System, columns);

        var compiler = new PieceCompiler(parameters, variables, model.Names, budget);
        model.Kernel = compiler.Compile(
            flow is null || residuals.Length == 1
                ? residuals : Array.ConvertAll(residuals, r => WithGaps(r, model)), columns, flow);
        model.DerivedKernel = model.Derived.Count == 0 ? null : compiler.Compile([.. model.Derived], 0);
        model.ArgumentKernel = arguments.Length == 0 ? null : compiler.Compile(arguments, columns, flow);
        model.Spreads.ForEach(spread => spread.Kernel =
            KernelCompiler.CompileValue(spread.Value, columns + model.NoiseColumns.Count + 1, budget));
        model.Slopes = new(() =>
            arguments.Length > 0 || !isClosed ? null : KernelCompiler.CompileSlopes(residuals, parameters, columns));
    }

    /// <summary>The residual, but 0 where one of its observed values is missing.</summary>
    private static Node WithGaps(Node residual, BoundModel model) => Graph.Sort(residual)
        .Where(node => node.Operation == Operation.Column && node.Index >= model.Inputs.Count)
        .Aggregate(residual, (rest, observed) => Operation.IfEqual.Of(observed, observed, rest, rest.Number(0)));
}
