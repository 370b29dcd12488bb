using ModelDsl.Language.Algebra;
using ModelDsl.Language.Diagnostics;
using static ModelDsl.Language.Algebra.Operation;

namespace ModelDsl.Language.Kernels;

/// <summary>
/// Compiles differential equations with their sensitivities. Whatever jumps along a trajectory becomes a switch, whose
/// mode is a column that the integrator holds still during a step.
/// </summary>
internal sealed class FlowCompiler
{
    private readonly StateSystem _system;
    private readonly Budget _budget;
    private readonly Graph _graph;
    private readonly int _parameters;

    /// <summary>
    /// The mode that each switch should be in, and the level that decides it. Variable k is its present mode.
    /// </summary>
    private readonly List<(Node Mode, Node Level)> _switches = [];

    private FlowCompiler(StateSystem system, int parameters, Budget budget) =>
        (_system, _parameters, _budget, _graph) = (system, parameters, budget, system.Rates[0].Graph);

    private int Inputs => _system.Inputs.Count;

    private int FirstState => (2 * Inputs) + _switches.Count + _parameters;

    public static FlowProgram Compile(StateSystem system, int[] shown, IReadOnlyList<string> parameters, Budget budget)
    {
        var compiler = new FlowCompiler(system, parameters.Count, budget);
        Node[] rates = compiler.FindSwitches();
        var (switches, states) = (compiler._switches, system.States);
        static string Tangent(string name) => "d_" + name;
        var flow = new FlowProgram(system, shown,
        [
            .. system.Inputs, .. system.Inputs.Select(Tangent), .. switches.Select((_, k) => $"mode{k + 1}"),
            .. parameters.Select(Tangent), .. states,
        ])
        {
            Initial = compiler.Kernel(system.Initial),
            Rates = compiler.Kernel(rates),
            Jacobian = compiler.Kernel(rates, isJacobian: true),
            Switches = switches.Count == 0
                ? null
                : compiler.Kernel([.. switches.Select(s => s.Mode), .. switches.Select(s => s.Level)], timeMoves: true),
        };
        var kernels = system.Events.Select(change => change.After).Distinct()
            .ToDictionary(after => after, after => compiler.Kernel(after, timeMoves: true));
        flow.Events.AddRange(system.Events.Select(change => kernels[change.After]));
        return flow;
    }

    /// <summary>The rates, with a mode in place of each jump.</summary>
    private Node[] FindSwitches()
    {
        Node time = _graph.Leaf(Column, 0), one = _graph.Number(1), zero = _graph.Number(0);
        _switches.AddRange(
            _system.Events.Select(e => (IfLessOrEqual.Of(e.Time, time, one, zero), Subtract.Of(time, e.Time))));
        var flowing = new HashSet<Node>();
        var images = Graph.Rewrite(Graph.Sort(_system.Rates), (node, x) =>
        {
            bool flows = _system.Flows(node) || Array.Exists(x, flowing.Contains);
            var image = node.Operation.Name switch
            {
                "iflt" or "ifle" when flowing.Contains(x[0]) || flowing.Contains(x[1]) =>
                    IfEqual.Of(
                        Switch(node.Operation.Of(x[0], x[1], one, zero), Subtract.Of(x[0], x[1])), one, x[2], x[3]),
                "sign" or "floor" or "ceil" or "round" when flows => Switch(node.Operation.Of(x), x[0]),
                "mod" when flows && Divide.Of(x) is var turns =>
                    Subtract.Of(x[0], Multiply.Of(x[1], Switch(Functions.Get("floor").Of(turns), turns))),
                _ => _graph.Copy(node, x),
            };
            flowing.UnionWith(flows ? [image] : []);
            return image;
        });
        return _switches.Count <= Limits.Switches
            ? Array.ConvertAll(_system.Rates, rate => images[rate])
            : throw new LimitException(
                Limits.Switches, "events and switches in one model", "make some of them a signal");
    }

    private Node Switch(Node mode, Node level)
    {
        int index = _switches.FindIndex(_system.Events.Count, known => known.Mode == mode);
        _switches.AddRange(index < 0 ? [(mode, level)] : []);
        return _graph.Leaf(Variable, index < 0 ? _switches.Count - 1 : index);
    }

    private KernelProgram Kernel(Node[] outputs, bool timeMoves = false, bool isJacobian = false)
    {
        int states = _system.States.Count;
        var images = Graph.Rewrite(Graph.Sort(outputs), (node, operands) =>
            node.Operation == State ? _graph.Leaf(Column, FirstState + node.Index)
            : node.Operation == Variable ? _graph.Leaf(Column, (2 * Inputs) + node.Index)
            : _graph.Copy(node, operands));
        IEnumerable<int> inputs = Enumerable.Range(0, Inputs), own = Enumerable.Range(FirstState, states);
        return KernelCompiler.CompileJets(
            Array.ConvertAll(outputs, output => images[output]),
            new(_parameters, FirstState, states, [.. timeMoves ? inputs.Select(c => (c, c + Inputs)) : []]),
            isJacobian ? [.. inputs, .. own] : null,
            _budget);
    }
}
