namespace ModelDsl.Language.Algebra;

/// <summary>Differential equations. Column 0 is time, and their other columns are the model's other inputs.</summary>
internal sealed class StateSystem(List<string> inputs)
{
    public List<string> Inputs { get; } = inputs;

    public List<int> Signals { get; } = [];

    public List<string> States { get; } = [];

    public double Start { get; set; }

    public Node[] Initial { get; set; } = [];

    public Node[] Rates { get; set; } = [];

    /// <summary>The time of each, and all states just after it.</summary>
    public List<(Node Time, Node[] After)> Events { get; } = [];

    /// <summary>All that its states are computed from.</summary>
    public Node[] Roots => [.. Initial, .. Rates, .. Events.SelectMany(change => change.After.Append(change.Time))];

    /// <summary>Whether a leaf changes along a trajectory.</summary>
    public bool Flows(Node leaf) => leaf.Operation == Operation.State
        || (leaf.Operation == Operation.Column && (leaf.Index == 0 || Signals.Contains(leaf.Index)));
}
