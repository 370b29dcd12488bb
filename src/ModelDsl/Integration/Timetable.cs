namespace ModelDsl.Integration;

/// <summary>Puts rows in the order of their trajectories, and within each in that of time.</summary>
internal static class Timetable
{
    /// <summary>The rows from start to end. Those that tie keep their order.</summary>
    public static int[] Order(ReadOnlyMemory<double>[] columns, int[] keys, int start, int end)
    {
        (var order, bool isSorted) = (new int[end - start], true);
        ReadOnlySpan<double> times = columns[0].Span;
        for (int i = 0; i < order.Length; i++)
        {
            int row = order[i] = start + i;
            isSorted &= i == 0 || Compare(columns, row - 1, columns, row, keys) switch
            {
                0 => times[row - 1] <= times[row],
                var sign => sign < 0,
            };
        }

        if (!isSorted)
        {
            Array.Sort(order, (a, b) => Compare(columns, a, columns, b, keys) is not 0 and var sign ? sign
                : columns[0].Span[a].CompareTo(columns[0].Span[b]) is not 0 and var later ? later
                : a - b);
        }

        return order;
    }

    /// <summary>Orders two rows by their trajectories alone.</summary>
    public static int Compare(
        ReadOnlyMemory<double>[] these, int row, ReadOnlyMemory<double>[] those, int other, int[] keys)
    {
        foreach (int key in keys)
        {
            if (these[key].Span[row].CompareTo(those[key].Span[other]) is not 0 and var sign)
            {
                return sign;
            }
        }

        return 0;
    }
}
