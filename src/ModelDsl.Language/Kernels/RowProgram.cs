using ModelDsl.Language.Algebra;

namespace ModelDsl.Language.Kernels;

/// <summary>
/// A kernel's own steps for the outputs of one row, joined into one method. They round as the kernel does.
/// </summary>
internal static class RowProgram
{
    /// <summary>Whether the formula is closed, and small enough for the JIT to inline all that it calls.</summary>
    public static bool Suits(KernelProgram program) =>
        program.Piece is null && Staging.FitInOneStage(program.Evaluate.Results);

    /// <summary>Loads of parameters and columns, what the outputs need, and the stores of those.</summary>
    public static IEnumerable<Step> Steps(KernelProgram program)
    {
        var needed = new HashSet<Node>(Graph.Sort(program.Evaluate.Results));
        return program.Prepare.Stages.Concat(program.Evaluate.Stages).SelectMany(stage => stage.Body).Where(
            step => step.Kind switch
            {
                StepKind.Load => step.Place is Place.Parameter or Place.Column && needed.Remove(step.Node),
                StepKind.Store => step.Place == Place.Output,
                _ => needed.Contains(step.Node) || (step.Partner is { } partner && needed.Contains(partner)),
            });
    }
}
