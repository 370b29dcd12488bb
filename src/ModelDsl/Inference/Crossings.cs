using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ModelDsl.Evaluation;

namespace ModelDsl.Inference;

/// <summary>Steps of a grid in which readings cross the curve. They are solved together, one in each lane.</summary>
internal ref struct Crossings(Calibration curve, Span<double> memory)
{
    /// <summary>A multiple of every vector width.</summary>
    public const int Capacity = 128;

    /// <summary>The numbers that it needs.</summary>
    public const int Size = Capacity * ((int)Field.Height + 1);

    private readonly Span<double> _memory = memory;

    /// <summary>A margin is the residual, with the sign that makes it positive at the left of the step.</summary>
    private enum Field
    {
        Reading,
        Level,
        Sign,
        Left,
        LeftMargin,
        Right,
        RightMargin,
        Trial,
        Height,
    }

    public int Count { get; private set; }

    /// <summary>Adds a point that <see cref="HeightTable.Find"/> gave for a reading.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(scoped in HeightTable table, int point, double y)
    {
        double level = curve.Level(y), residual = level - table.Heights[point], sign = Math.CopySign(1, residual);
        (int next, int i) = (residual == 0 ? point : point + 1, Count++);
        (Row(Field.Reading)[i], Row(Field.Level)[i], Row(Field.Sign)[i]) = (y, level, sign);
        (Row(Field.Left)[i], Row(Field.LeftMargin)[i]) = (table.X[point], sign * residual);
        (Row(Field.Right)[i], Row(Field.RightMargin)[i]) = (table.X[next], sign * (level - table.Heights[next]));
    }

    /// <summary>The x of each crossing, or NaN where it is a pole. They last until the next is added.</summary>
    public ReadOnlySpan<double> Solve()
    {
        if (Count > 0)
        {
            RunWidest(Count);
        }

        Span<double> roots = Row(Field.Left)[..Count];
        Count = 0;
        return roots;
    }

    /// <summary>
    /// Runs at the widest width, or in one lane for one item. A ref struct cannot be handed to an evaluator.
    /// </summary>
    private readonly void RunWidest(int count)
    {
        switch (count == 1 ? null : Evaluator.Widest)
        {
            case Evaluator<Lanes512>:
                Run<Lanes512>(count);
                break;
            case Evaluator<Lanes256>:
                Run<Lanes256>(count);
                break;
            case Evaluator<Lanes128>:
                Run<Lanes128>(count);
                break;
            default:
                Run<Lanes1>(count);
                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void Run<T>(int end)
        where T : unmanaged, ILanes<T>
    {
        int vectors = (end + T.Count - 1) / T.Count;
        for (Field field = 0; field <= Field.Height && end < vectors * T.Count; field++)
        {
            Row(field)[end..(vectors * T.Count)].Fill(Row(field)[end - 1]);
        }

        using var lease = new Lease<Edge<T>>(vectors);
        Span<Edge<T>> edges = lease.Span;
        Span<T> left = Row<T>(Field.Left), margins = Row<T>(Field.LeftMargin), trials = Row<T>(Field.Trial);
        bool isOpen = false;
        for (int v = 0; v < vectors; v++)
        {
            edges[v] = new(left[v], margins[v], Row<T>(Field.Right)[v], Row<T>(Field.RightMargin)[v]);
            trials[v] = edges[v].Trial;
            isOpen |= edges[v].IsOpen;
        }

        while (isOpen)
        {
            curve.Heights(Row(Field.Trial)[..end], Row(Field.Reading)[..end], Row(Field.Height)[..end]);
            Row(Field.Height)[end..(vectors * T.Count)].Fill(Row(Field.Height)[end - 1]);
            isOpen = Narrow(edges);
        }

        // A pole changes the sign too, but the residual grows toward it.
        for (int v = 0; v < vectors; v++)
        {
            left[v] = T.IfLessOrEqual(edges[v].Margin, margins[v], edges[v].Inside, double.NaN);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly bool Narrow<T>(Span<Edge<T>> edges)
        where T : unmanaged, ILanes<T>
    {
        Span<T> signs = Row<T>(Field.Sign), levels = Row<T>(Field.Level), heights = Row<T>(Field.Height);
        bool isOpen = false;
        for (int v = 0; v < edges.Length; v++)
        {
            if (edges[v].IsOpen)
            {
                edges[v].Take(signs[v] * (levels[v] - heights[v]));
                Row<T>(Field.Trial)[v] = edges[v].Trial;
                isOpen |= edges[v].IsOpen;
            }
        }

        return isOpen;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Span<double> Row(Field field) => _memory.Slice((int)field * Capacity, Capacity);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Span<T> Row<T>(Field field)
        where T : unmanaged => MemoryMarshal.Cast<double, T>(Row(field));
}
