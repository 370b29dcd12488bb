using System.Collections;

namespace ModelDsl.Fitting;

/// <summary>
/// The label of each row, as an index into the distinct ones. Those are in order of first appearance.
/// </summary>
internal sealed class NumberedLabels(IReadOnlyList<string> names, int[] ids) : IReadOnlyList<string>
{
    public int Count => ids.Length;

    public string this[int index] => names[ids[index]];

    public static NumberedLabels Of(IReadOnlyList<string> labels)
    {
        if (labels is NumberedLabels numbered)
        {
            return numbered;
        }

        string[] texts = labels as string[] ?? [.. labels];
        (List<string> names, Dictionary<string, int> known, var ids) = ([], [], new int[texts.Length]);
        for (int i = 0; i < texts.Length; i++)
        {
            // The rows of a group mostly come together.
            string label = texts[i] ?? throw Refusal.Of($"labels[{i}] is null.");
            if (i > 0 && label == texts[i - 1])
            {
                ids[i] = ids[i - 1];
            }
            else if (!known.TryGetValue(label, out ids[i]))
            {
                known[label] = ids[i] = names.Count;
                names.Add(label);
            }
        }

        return new(names, ids);
    }

    /// <summary>Each label with its rows.</summary>
    public GroupOutcome[] Split()
    {
        var sizes = new int[names.Count];
        foreach (int id in ids)
        {
            sizes[id]++;
        }

        var groups = new GroupOutcome[sizes.Length];
        for (int id = 0; id < groups.Length; id++)
        {
            groups[id] = new(names[id], new int[sizes[id]]);
        }

        for (int i = ids.Length - 1; i >= 0; i--)
        {
            groups[ids[i]].Rows[--sizes[ids[i]]] = i;
        }

        return groups;
    }

    public IEnumerator<string> GetEnumerator() => ids.Select(id => names[id]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
