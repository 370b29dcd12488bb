using ModelDsl.Catalog;
using ModelDsl.Language.Algebra;

namespace ModelDsl.Language.Kernels;

/// <summary>
/// Cuts a schedule into stages, since the JIT stops inlining once a method has about a thousand temporaries, and adds
/// the loads and stores by which values pass from one stage to a later one.
/// </summary>
internal sealed class Staging
{
    /// <summary>The total <see cref="Operation.Weight"/> that the JIT inlines into one method.</summary>
    private const int StageWeight = 220;

    /// <summary>Beyond this weight the JIT's own time matters most, so it is not asked to inline.</summary>
    private const int HugeWeight = 200 * StageWeight;

    /// <summary>Too many for the JIT to inline, yet few enough that their vectors fit on any stack.</summary>
    private const int HugeStageSteps = 800;

    /// <summary>The most operators that are nested in one statement.</summary>
    private const int StatementDepth = 3;

    private readonly Dictionary<Node, Step>? _invariants;
    private readonly Dictionary<Node, string> _names;
    private readonly Dictionary<Node, Step> _spilled = [];
    private readonly List<Step> _freeSlots = [];
    private readonly int[] _uses, _lastStage, _depth;
    private readonly int _firstSlot;
    private int _slots;

    private Staging(Node[] results, Dictionary<Node, Step>? invariants, Dictionary<Node, string> names)
    {
        int count = results.Length == 0 ? 0 : results[0].Graph.Count;
        (_invariants, _names, _uses, _lastStage, _depth) =
            (invariants, names, new int[count], new int[count], new int[count]);
        _firstSlot = invariants is null ? results.Length : 0;
    }

    /// <param name="values">The results that are not derivatives.</param>
    /// <param name="results">All results, in the order of their slots.</param>
    /// <param name="invariants">How a row loop loads each invariant; null for Prepare.</param>
    /// <param name="names">The nodes that keep a statement of their own, because the user named them.</param>
    public static Routine Cut(
        Node[] values, Node[] results, Dictionary<Node, Step>? invariants, Dictionary<Node, string> names)
    {
        var steps = Schedule.Order(values, results, perRow: invariants is not null);
        int total = 0;
        steps.ForEach(step => total += Weight(step));
        bool isHuge = total > HugeWeight;

        var staging = new Staging(results, invariants, names);
        var parts = new List<List<Step>>();
        int room = 0;
        foreach (var step in steps)
        {
            int weight = isHuge ? 1 : Weight(step);
            if (parts.Count == 0 || (weight > room && (step.Kind != StepKind.Store || room < -StageWeight / 8)))
            {
                parts.Add([]);
                room = isHuge ? HugeStageSteps : StageWeight;
            }

            room -= weight;
            parts[parts.Count - 1].Add(step);
            foreach (var operand in Operands(step))
            {
                staging._uses[operand.Id] += step.Kind == StepKind.Compute || invariants is null ? 1 : 2;
                staging._lastStage[operand.Id] = parts.Count - 1;
            }
        }

        var stages = new List<Stage>();
        parts.ForEach(part => stages.Add(staging.Fill(part, stages.Count)));
        return new Routine(results, stages, staging._slots, isHuge);
    }

    /// <summary>Whether all the work for some results, that of Prepare too, would make one stage.</summary>
    public static bool FitInOneStage(Node[] results) =>
        results.Length + Graph.Sort(results).Where(node => node.Operands.Length > 0)
            .Sum(node => Weight(new Step(StepKind.Compute, node))) <= StageWeight;

    /// <summary>A constant or an invariant that is brought in takes temporaries too.</summary>
    private static int Weight(Step step) => step.Kind == StepKind.Store
        ? 1
        : step.Node.Operation.Weight + Array.FindAll(step.Node.Operands, operand => !operand.IsPerRow).Length;

    private static Node[] Operands(Step step) => step.Kind == StepKind.Store ? [step.Node] : step.Node.Operands;

    private static Node[] Results(Step step) =>
        step.Kind == StepKind.Store ? [] : step.Partner is null ? [step.Node] : [step.Node, step.Partner];

    private Stage Fill(List<Step> steps, int number)
    {
        var stage = new Stage();
        var present = new HashSet<Node>();
        var released = new List<Step>();
        foreach (var step in steps)
        {
            foreach (var operand in Operands(step))
            {
                if (!operand.IsConstant && present.Add(operand))
                {
                    var load = Load(operand);
                    (_invariants is not null && !operand.IsPerRow ? stage.Setup : stage.Body).Add(load);
                    if (_lastStage[operand.Id] == number && _spilled.Remove(operand))
                    {
                        released.Add(load);
                    }
                }
            }

            if (step.Kind != StepKind.Compute || !IsComputedInPlace(step.Node, number))
            {
                stage.Body.Add(step);
            }

            foreach (var node in Results(step))
            {
                stage.Operations++;
                present.Add(node);
                if (_lastStage[node.Id] > number)
                {
                    stage.Body.Add(Spill(node));
                }
            }
        }

        _freeSlots.AddRange(released);
        return stage;
    }

    private bool IsComputedInPlace(Node node, int stage)
    {
        int depth = 1;
        foreach (var operand in node.Operands)
        {
            depth = Math.Max(depth, _depth[operand.Id] + 1);
        }

        bool inPlace = _uses[node.Id] == 1 && _lastStage[node.Id] == stage && depth < StatementDepth
            && node.Operation.Has(Traits.Arithmetic) && node.Operands.Length < 3 && !_names.ContainsKey(node);
        _depth[node.Id] = inPlace ? depth : 0;
        return inPlace;
    }

    private Step Load(Node node) =>
        _spilled.TryGetValue(node, out var spilled) ? spilled
        : node.Operation == Operation.Column ? new Step(StepKind.Load, node, Place.Column, node.Index)
        : _invariants?[node] ?? new Step(StepKind.Load, node, Place.Parameter, node.Index);

    private Step Spill(Node node)
    {
        int slot = _freeSlots.Count == 0 ? _firstSlot + _slots++ : _freeSlots[_freeSlots.Count - 1].Index;
        if (_freeSlots.Count > 0)
        {
            _freeSlots.RemoveAt(_freeSlots.Count - 1);
        }

        var place = _invariants is null ? Place.Invariant : Place.Scratch;
        _spilled[node] = new Step(StepKind.Load, node, place, slot);
        return new Step(StepKind.Store, node, place, slot);
    }
}
