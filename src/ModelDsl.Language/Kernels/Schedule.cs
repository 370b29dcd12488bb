using ModelDsl.Language.Algebra;

namespace ModelDsl.Language.Kernels;

/// <summary>
/// Orders the work of a routine. Values come as they were written, and each derivative is computed and stored as soon
/// as it can be, so that few values are alive at once however many terms a model has.
/// </summary>
internal static class Schedule
{
    /// <param name="values">The results that are not derivatives.</param>
    /// <param name="results">All results, in the order of their slots.</param>
    /// <param name="perRow">Whether this is a row loop, to which all else is given, or Prepare.</param>
    public static List<Step> Order(Node[] values, Node[] results, bool perRow)
    {
        bool IsComputed(Node node) => node.Operands.Length > 0 && node.IsPerRow == perRow;
        var nodes = Graph.Sort(results).FindAll(IsComputed);
        int[] time = Times(nodes, Graph.Sort(values).FindAll(IsComputed), results, out int end);

        var moments = new List<Step>?[end + 1];
        var partners = FindTwins(nodes);
        foreach (var node in nodes)
        {
            (moments[time[node.Id]] ??= []).Add(!partners.TryGetValue(node, out var partner)
                ? new Step(StepKind.Compute, node)
                : Twins.Method(node.Operation) is not null
                    ? new Step(StepKind.Twins, node) { Partner = partner }
                    : new Step(StepKind.Twins, partner) { Partner = node });
        }

        for (int i = 0; i < results.Length; i++)
        {
            (moments[IsComputed(results[i]) ? time[results[i].Id] : end] ??= [])
                .Add(new Step(StepKind.Store, results[i], perRow ? Place.Output : Place.Invariant, i));
        }

        var steps = new List<Step>();
        var paired = new HashSet<Node>();
        foreach (var moment in moments)
        {
            steps.AddRange(moment?.FindAll(step => step.Kind != StepKind.Twins || paired.Add(step.Node)) ?? []);
        }

        return steps;
    }

    /// <summary>When each node is computed, by id: the k-th value at time k, from 1.</summary>
    private static int[] Times(List<Node> nodes, List<Node> values, Node[] results, out int end)
    {
        int[] time = new int[results.Length == 0 ? 0 : results[0].Graph.Count];
        end = 1;
        foreach (var value in values)
        {
            time[value.Id] = end++;
        }

        // A node that needs no value waits for its first use.
        bool[] waits = new bool[time.Length];
        foreach (var node in nodes)
        {
            foreach (var operand in node.Operands)
            {
                time[node.Id] = Math.Max(time[node.Id], waits[operand.Id] ? 0 : time[operand.Id]);
            }

            waits[node.Id] = time[node.Id] == 0;
            time[node.Id] = waits[node.Id] ? end : time[node.Id];
        }

        for (int i = nodes.Count - 1; i >= 0; i--)
        {
            foreach (var operand in nodes[i].Operands)
            {
                time[operand.Id] = Math.Min(time[operand.Id], time[nodes[i].Id]);
            }
        }

        return time;
    }

    private static Dictionary<Node, Node> FindTwins(List<Node> nodes)
    {
        var firsts = new Dictionary<(Operation, Node, Node), Node>();
        var partners = new Dictionary<Node, Node>();
        foreach (var node in nodes)
        {
            if (Twins.First(node.Operation) is { } first && (first, node[0], node[first.Arity - 1]) is var call)
            {
                if (firsts.TryGetValue(call, out var other))
                {
                    (partners[node], partners[other]) = (other, node);
                }

                firsts[call] = node;
            }
        }

        return partners;
    }
}
