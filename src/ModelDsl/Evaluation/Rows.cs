namespace ModelDsl.Evaluation;

/// <summary>How the rows differ in precision.</summary>
internal enum Weighting
{
    None,
    Sigma,
    Weights,
}

/// <summary>A view of data columns: the inputs, the observed, and last any sigmas or weights.</summary>
internal sealed class Rows(ReadOnlyMemory<double>[] columns, int count, Weighting weighting = Weighting.None)
{
    public ReadOnlyMemory<double>[] Columns { get; } = columns;

    public int Count { get; } = count;

    public Weighting Weighting { get; } = weighting;

    /// <summary>Null unless the model integrates or iterates. Rows that are made from these keep it.</summary>
    public Course? Course { get; private init; }

    /// <summary>Checks that the columns suit the model in number and length. Their values are not read.</summary>
    public static Rows Of(
        ResidualModel model,
        IReadOnlyList<ReadOnlyMemory<double>> columns,
        ReadOnlyMemory<double> sigma = default,
        ReadOnlyMemory<double> weights = default)
    {
        int count = Length(model, columns, model.ColumnCount);
        if (sigma.IsEmpty && weights.IsEmpty)
        {
            return new([.. columns], count);
        }

        if (!sigma.IsEmpty && !weights.IsEmpty)
        {
            throw Refusal.Of($"Give sigmas or weights, not both.");
        }

        (ReadOnlyMemory<double> last, string what) = sigma.IsEmpty ? (weights, "weights") : (sigma, "sigmas");
        return last.Length == count
            ? new([.. columns, last], count, sigma.IsEmpty ? Weighting.Weights : Weighting.Sigma)
            : throw Refusal.Of($"There are {count} rows, but {last.Length} {what}.");
    }

    /// <summary>The inputs, with zeros for the observed. A model without inputs gets one row.</summary>
    public static Rows OfInputs(ResidualModel model, IReadOnlyList<ReadOnlyMemory<double>> inputs)
    {
        int count = Length(model, inputs, model.Inputs.Count);
        var columns = new ReadOnlyMemory<double>[model.ColumnCount];
        ReadOnlyMemory<double> zeros = new double[count];
        for (int c = 0; c < columns.Length; c++)
        {
            columns[c] = c < inputs.Count ? inputs[c] : zeros;
        }

        return new(columns, count);
    }

    /// <summary>What a row's residual is multiplied by.</summary>
    public double Precision(int row) => Weighting switch
    {
        Weighting.Sigma => 1 / Columns[^1].Span[row],
        Weighting.Weights => Math.Sqrt(Columns[^1].Span[row]),
        _ => 1,
    };

    public double[] Row(int row)
    {
        var values = new double[Columns.Length];
        for (int c = 0; c < values.Length; c++)
        {
            values[c] = Columns[c].Span[row];
        }

        return values;
    }

    /// <summary>A copy of the given rows. With <paramref name="store"/>, it is made there.</summary>
    public Rows Gather(ReadOnlySpan<int> indices, double[]? store = null)
    {
        int count = indices.Length;
        store ??= GC.AllocateUninitializedArray<double>(count * Columns.Length);
        var columns = new ReadOnlyMemory<double>[Columns.Length];
        for (int c = 0; c < columns.Length; c++)
        {
            ReadOnlySpan<double> from = Columns[c].Span;
            Span<double> to = store.AsSpan(c * count, count);
            for (int i = 0; i < to.Length; i++)
            {
                to[i] = from[indices[i]];
            }

            columns[c] = store.AsMemory(c * count, count);
        }

        return Like(columns, count, Weighting);
    }

    /// <summary>
    /// One row at random from each of <paramref name="count"/> equal stretches: as even as a stride, but it cannot
    /// fall into step with a period in the data.
    /// </summary>
    public Rows Sample(int count, ref SplitMix random)
    {
        if (count >= Count)
        {
            return this;
        }

        var indices = new int[count];
        double stretch = (double)Count / count;
        for (int i = 0, from = 0; i < count; i++)
        {
            int to = i == count - 1 ? Count : (int)((i + 1) * stretch);
            indices[i] = from + random.Below(to - from);
            from = to;
        }

        return Gather(indices);
    }

    /// <summary>A view of a stretch of the rows.</summary>
    public Rows Slice(int start, int count) =>
        Like(Array.ConvertAll(Columns, column => column.Slice(start, count)), count, Weighting);

    public Rows With(int column, ReadOnlyMemory<double> values)
    {
        ReadOnlyMemory<double>[] columns = [.. Columns];
        columns[column] = values;
        return Like(columns, Count, Weighting);
    }

    public Rows On(Course course) => new(Columns, Count, Weighting) { Course = course };

    /// <summary>The same rows, on which any integration may make at least this relative error.</summary>
    public Rows Coarsened(double accuracy) =>
        accuracy > Course?.Accuracy ? On(Course with { Accuracy = accuracy }) : this;

    /// <summary>Other columns for some of the same rows.</summary>
    public Rows Like(ReadOnlyMemory<double>[] columns, int count, Weighting weighting) =>
        new(columns, count, weighting) { Course = Course };

    /// <summary>The rows in which none of some columns is NaN.</summary>
    public Rows Without(int[] gappy) =>
        HasGaps(gappy) ? Gather(Array.FindAll(Arithmetic.Indices(Count), i => !Lacks(i, gappy))) : this;

    /// <summary>The number of rows that <see cref="Without"/> leaves out.</summary>
    public int CountGaps(int[] gappy) => HasGaps(gappy) ? Enumerable.Range(0, Count).Count(i => Lacks(i, gappy)) : 0;

    public bool HasGaps(int[] columns)
    {
        foreach (int column in columns)
        {
            foreach (double value in Columns[column].Span)
            {
                if (double.IsNaN(value))
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>Puts NaN in place of the 0 that a kernel gives for an equation with a gap.</summary>
    public double[] WithGaps(ResidualModel model, double[] residuals)
    {
        for (int e = 0; e < model.Equations; e++)
        {
            for (int i = 0, k = e; model.Gaps[e] is not [] && i < Count; i++, k += model.Equations)
            {
                residuals[k] = Lacks(i, model.Gaps[e]) ? double.NaN : residuals[k];
            }
        }

        return residuals;
    }

    public bool Lacks(int row, int[] columns) => Array.Exists(columns, c => double.IsNaN(Columns[c].Span[row]));

    private static int Length(ResidualModel model, IReadOnlyList<ReadOnlyMemory<double>> columns, int expected)
    {
        ArgumentNullException.ThrowIfNull(columns);
        if (columns.Count != expected)
        {
            string names = string.Join(", ", Enumerable.Range(0, expected).Select(model.ColumnName));
            throw Refusal.Of($"{model.Name} takes {expected} columns ({names}), but {columns.Count} were given.");
        }

        for (int c = 1; c < expected; c++)
        {
            if (columns[c].Length != columns[0].Length)
            {
                throw Refusal.Of(
                    $"{model.ColumnName(0)} has {columns[0].Length} values, but {model.ColumnName(c)} has {columns[c].Length}.");
            }
        }

        return expected == 0 ? 1 : columns[0].Length;
    }
}
