using System.ComponentModel;

namespace ModelDsl.Models;

/// <summary>The differential equations of a model. Generated code creates it.</summary>
/// <remarks>
/// Its kernels read two columns of records. The first holds the inputs, a tangent of each, the mode of each switch and
/// a tangent of each parameter. The second holds a jet for each state: its value in lane 0, and its derivative by one
/// parameter in each other lane. <c>Evaluate</c> gives a kernel's outputs, and <c>Differentiate</c> their jets.
/// </remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Dynamics
{
    /// <summary>The names of the states.</summary>
    public required IReadOnlyList<string> States { get; init; }

    /// <summary>The states that the model's equations read.</summary>
    public required IReadOnlyList<int> Shown { get; init; }

    /// <summary>The names of the inputs. The first is time.</summary>
    public required IReadOnlyList<string> Inputs { get; init; }

    /// <summary>The inputs that are measured over time. Rows that agree in the others share a trajectory.</summary>
    public IReadOnlyList<int> Signals { get; init; } = [];

    /// <summary>The time of the initial values.</summary>
    public double Start { get; init; }

    /// <summary>Gives the initial value of each state.</summary>
    public required Kernel Initial { get; init; }

    /// <summary>Gives the derivative of each state by time.</summary>
    public required Kernel Rates { get; init; }

    /// <summary>Gives, for each of those, its derivative by each input and then by each state.</summary>
    public required Kernel Jacobian { get; init; }

    /// <summary>
    /// Gives the mode that each switch should be in, and then for each a smooth value whose level decides that. The
    /// first switches are the times of the <see cref="Events"/>, and go from 0 to 1 there.
    /// </summary>
    public Kernel? Switches { get; init; }

    /// <summary>Each gives all states just after an event.</summary>
    public IReadOnlyList<Kernel> Events { get; init; } = [];

    internal int Modes => Switches is null ? 0 : Switches.OutputCount / 2;

    /// <summary>The rates, the initial values, the Jacobian, the switches, and then the events.</summary>
    internal Kernel[] Kernels => field ??= [Rates, Initial, Jacobian, Switches ?? Initial, .. Events];

    /// <summary>The inputs that tell trajectories apart.</summary>
    internal int[] Keys => field ??= [.. Enumerable.Range(1, Inputs.Count - 1).Except(Signals)];
}
