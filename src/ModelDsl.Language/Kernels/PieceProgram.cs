using ModelDsl.Language.Algebra;

namespace ModelDsl.Language.Kernels;

/// <summary>What gives a kernel its columns beyond the data: first any states, then each root or integral.</summary>
/// <param name="names">Of all those columns, with the variables of the roots and integrals around it.</param>
/// <param name="flow">The differential equations, for the outermost piece of a model that has some.</param>
internal sealed class PieceProgram(string[] names, FlowProgram? flow)
{
    public string[] Names { get; } = names;

    public FlowProgram? Flow { get; } = flow;

    public List<InnerProgram> Inners { get; } = [];
}

/// <summary>A root or an integral.</summary>
internal sealed class InnerProgram(bool isRoot, string variable, KernelProgram body, KernelProgram ends)
{
    public bool IsRoot { get; } = isRoot;

    public string Variable { get; } = variable;

    public KernelProgram Body { get; } = body;

    public KernelProgram Ends { get; } = ends;
}

/// <summary>The kernels of differential equations, as the solver's Dynamics describes them.</summary>
internal sealed class FlowProgram(StateSystem system, int[] shown, string[] columns)
{
    public StateSystem System { get; } = system;

    public int[] Shown { get; } = shown;

    /// <summary>A name for each column of the kernels.</summary>
    public string[] Columns { get; } = columns;

    public KernelProgram Initial { get; set; } = null!;

    public KernelProgram Rates { get; set; } = null!;

    public KernelProgram Jacobian { get; set; } = null!;

    public KernelProgram? Switches { get; set; }

    /// <summary>The times of one statement share their kernel.</summary>
    public List<KernelProgram> Events { get; } = [];
}
