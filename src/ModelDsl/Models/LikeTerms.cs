namespace ModelDsl.Models;

/// <summary>
/// Terms of a sum that have one shape and parameters of their own, such as the peaks of a spectrum. They can trade
/// their values without any change to the equations. It does not matter whether a <c>sum</c> wrote them.
/// </summary>
/// <param name="Terms">The own parameters of each, in corresponding order.</param>
/// <param name="Position">
/// Which of those tells where a term lies: the m of x − m, else the first that is not linear.
/// </param>
internal sealed record LikeTerms(int[][] Terms, int Position)
{
    /// <summary>A term may be this many operands of the sum, as a cosine and a sine of one frequency are two.</summary>
    private const int MostOperands = 4;

    /// <summary>The nodes that may be visited, for each that the graph has.</summary>
    private const int Visits = 50;

    public static List<LikeTerms> In(Graph graph, int parameters)
    {
        (List<LikeTerms> found, var taken, long work) = ([], new bool[parameters], (long)Visits * graph.Nodes.Length);
        foreach (List<(int Node, int Sign)> sum in Sums(graph))
        {
            var below = new List<int[]>();
            for (int k = 0; k < sum.Count && work > 0; k++)
            {
                below.Add(Below(graph, sum[k].Node));
                work -= below[k].Length;
            }

            for (int most = 1; most <= MostOperands && 2 * most <= sum.Count && work > 0; most++)
            {
                foreach (LikeTerms family in Candidates(graph, sum, below, most, parameters))
                {
                    if (!taken.At(family.Terms[0]).Contains(true) && family.AreInterchangeable(graph, parameters))
                    {
                        found.Add(family);
                        Array.ForEach(family.Terms, term => Array.ForEach(term, j => taken[j] = true));
                    }
                }
            }
        }

        return found;
    }

    /// <summary>The point at which term k has the values that term <paramref name="order"/>[k] had.</summary>
    public T[] Relabelled<T>(T[] point, int[] order)
    {
        T[] image = [.. point];
        for (int k = 0; k < Terms.Length; k++)
        {
            for (int rank = 0; rank < Terms[k].Length; rank++)
            {
                image[Terms[k][rank]] = point[Terms[order[k]][rank]];
            }
        }

        return image;
    }

    /// <summary>The operands of each chain of additions and subtractions, outermost chain first.</summary>
    private static IEnumerable<List<(int Node, int Sign)>> Sums(Graph graph)
    {
        var inChain = new bool[graph.Nodes.Length];
        for (int root = graph.Nodes.Length - 1; root >= 0; root--)
        {
            (List<(int, int)> operands, List<(int, int)> pending) = ([], inChain[root] ? [] : [(root, 1)]);
            while (pending.Count > 0)
            {
                (int i, int sign) = pending[^1];
                pending.RemoveAt(pending.Count - 1);
                if (graph.Nodes[i] is { Kind: NodeKind.Add or NodeKind.Subtract } node && !inChain[i])
                {
                    inChain[i] = true;
                    pending.Add((node.Operands[1], node.Kind == NodeKind.Add ? sign : -sign));
                    pending.Add((node.Operands[0], sign));
                }
                else
                {
                    operands.Add((i, sign));
                }
            }

            if (operands.Count > 1)
            {
                yield return operands;
            }
        }
    }

    /// <summary>A node and all that it is computed from, in rising order.</summary>
    private static int[] Below(Graph graph, int root)
    {
        (List<int> nodes, HashSet<int> seen) = ([root], [root]);
        for (int next = 0; next < nodes.Count; next++)
        {
            nodes.AddRange(Array.FindAll(graph.Nodes[nodes[next]].Operands, seen.Add));
        }

        nodes.Sort();
        return [.. nodes];
    }

    /// <summary>
    /// Operands that share a parameter which few use are one term. Terms of one fingerprint are alike.
    /// </summary>
    private static List<LikeTerms> Candidates(
        Graph graph, List<(int Node, int Sign)> sum, List<int[]> below, int most, int parameters)
    {
        List<int[]> held = below.ConvertAll(nodes => Array.ConvertAll(
            Array.FindAll(nodes, i => graph.Nodes[i].Kind == NodeKind.Parameter), i => graph.Nodes[i].Index));
        var users = new List<int>?[parameters];
        for (int k = 0; k < held.Count; k++)
        {
            Array.ForEach(held[k], j => (users[j] ??= []).Add(k));
        }

        (List<ulong> prints, List<List<int[]>> families, List<int> positions) = ([], [], []);
        (var done, var hashes) = (new bool[sum.Count], new ulong[graph.Nodes.Length]);
        for (int first = 0; first < sum.Count; first++)
        {
            (List<int> operands, List<int> own) = (done[first] ? [] : [first], []);
            for (int next = 0; next < operands.Count && operands.Count <= most; next++)
            {
                done[operands[next]] = true;
                foreach (int j in Array.FindAll(held[operands[next]], j => users[j]!.Count <= most && !own.Contains(j)))
                {
                    own.Add(j);
                    operands.AddRange(users[j]!.FindAll(k => !operands.Contains(k)));
                }
            }

            if (own.Count == 0 || operands.Count > most)
            {
                continue;
            }

            ulong print = 0;
            foreach (int k in operands)
            {
                Hash(graph, below[k], j => own.IndexOf(j) is >= 0 and var rank ? ~rank : j, hashes);
                print += (ulong)sum[k].Sign * hashes[sum[k].Node];
            }

            if (!prints.Contains(print))
            {
                prints.Add(print);
                families.Add([]);
                positions.Add(PositionOf(graph, own, parameters, operands.ConvertAll(k => below[k])));
            }

            families[prints.IndexOf(print)].Add([.. own]);
        }

        return [.. families.Select((terms, f) => new LikeTerms([.. terms], positions[f]))
            .Where(f => f.Terms.Length > 1)];
    }

    /// <summary>The c of w·x + c is a phase and no position, as what it is added to has an own parameter.</summary>
    private static int PositionOf(Graph graph, List<int> own, int parameters, List<int[]> operands)
    {
        bool IsOwn(Node node) => node.Kind == NodeKind.Parameter && own.Contains(node.Index);
        foreach (Node node in operands.SelectMany(nodes => nodes).Select(i => graph.Nodes[i]))
        {
            for (int side = 0; side < 2 && node.Kind is NodeKind.Add or NodeKind.Subtract; side++)
            {
                if (IsOwn(graph.Nodes[node.Operands[side]]) && graph.Nodes.At(Below(graph, node.Operands[1 - side]))
                    is var other
                        && Array.Exists(other, leaf => leaf.Kind == NodeKind.Column) && !Array.Exists(other, IsOwn))
                {
                    return own.IndexOf(graph.Nodes[node.Operands[side]].Index);
                }
            }
        }

        var alone = new bool[parameters];
        return Math.Max(0, own.FindIndex(j =>
        {
            Array.Clear(alone);
            alone[j] = true;
            return !graph.LinearParameters(alone)[j];
        }));
    }

    /// <summary>
    /// Sums and products are those of whole numbers, so that the order of their operands does not count.
    /// </summary>
    private static void Hash(Graph graph, int[] nodes, Func<int, int> label, ulong[] hashes)
    {
        foreach (int i in nodes)
        {
            (Node node, int[] of) = (graph.Nodes[i], graph.Nodes[i].Operands);
            ulong mixed = Mix((ulong)node.Kind ^ BitConverter.DoubleToUInt64Bits(node.Value)) + (ulong)(
                node.Kind == NodeKind.Parameter ? label(node.Index)
                : node.Function is { } function ? Array.IndexOf(Catalog.FunctionTable.All, function)
                : node.Index);
            Array.ForEach(of, operand => mixed = Mix(mixed) + hashes[operand]);
            hashes[i] = node.Kind switch
            {
                NodeKind.Add => hashes[of[0]] + hashes[of[1]],
                NodeKind.Subtract => hashes[of[0]] - hashes[of[1]],
                NodeKind.Multiply => hashes[of[0]] * hashes[of[1]],
                NodeKind.Negate => 0 - hashes[of[0]],
                _ => Mix(mixed) | 1,
            };
        }
    }

    private static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 31) ^ 0x5851F42D4C957F2D) * 0x9E3779B97F4A7C15;
        return (value ^ (value >> 29)) * 0xBF58476D1CE4E5B9;
    }

    /// <summary>One swap and one rotation make up every order, so no other need be tried.</summary>
    private bool AreInterchangeable(Graph graph, int parameters)
    {
        (int[] labels, int[] same) = (Arithmetic.Indices(parameters), Arithmetic.Indices(Terms.Length));
        ulong print = Print(same);
        return Print([1, 0, .. same[2..]]) == print && Print([.. same[1..], 0]) == print;

        ulong Print(int[] order)
        {
            (int[] relabelled, var hashes, ulong all) = (Relabelled(labels, order), new ulong[graph.Nodes.Length], 0UL);
            Hash(graph, Arithmetic.Indices(hashes.Length), j => relabelled[j], hashes);
            Array.ForEach(
                graph.Equations, equation => Array.ForEach(equation.Operands, i => all = Mix(all) + hashes[i]));
            return all;
        }
    }
}
