using ModelDsl.Calculus;
using ModelDsl.Evaluation;
using ModelDsl.Language.Kernels;
using ModelDsl.Models;

namespace ModelDsl.Dynamic.Emit;

/// <summary>Makes a kernel of any program, joining its pieces as generated code does.</summary>
internal static class Assembler
{
    public static Kernel Of(KernelProgram program) =>
        program.Piece is null ? new DynamicKernel(program) : Composition.Whole(Piece(program));

    /// <summary>The value of a program without parameters at each row.</summary>
    public static double[] Run(KernelProgram program, double[][] columns, int rows) =>
        Evaluator.Widest.Outputs(Of(program), new([.. columns], rows), [], derivatives: false);

    private static Kernel Piece(KernelProgram program)
    {
        Kernel joined = new DynamicKernel(program);
        foreach (InnerProgram inner in Enumerable.Reverse(program.Piece!.Inners))
        {
            (Kernel body, Kernel ends) = (Piece(inner.Body), Piece(inner.Ends));
            joined = Composition.With(joined, inner.IsRoot
                ? Composition.Root(body, ends, inner.Variable)
                : Composition.Integral(body, ends, inner.Variable));
        }

        return program.Piece.Flow is { } flow
            ? Composition.With(joined, Composition.States(Of(flow), joined.ColumnCount - flow.Shown.Length))
            : joined;
    }

    private static Dynamics Of(FlowProgram flow)
    {
        var events = flow.Events.Distinct().ToDictionary(program => program, Of);
        return new()
        {
            States = flow.System.States,
            Shown = flow.Shown,
            Inputs = flow.System.Inputs,
            Signals = flow.System.Signals,
            Start = flow.System.Start,
            Initial = Of(flow.Initial),
            Rates = Of(flow.Rates),
            Jacobian = Of(flow.Jacobian),
            Switches = flow.Switches is null ? null : Of(flow.Switches),
            Events = flow.Events.ConvertAll(program => events[program]),
        };
    }
}
