using ModelDsl.Evaluation;

namespace ModelDsl.Inference;

/// <summary>
/// Inverse prediction: a grid shows where the curve crosses a reading, and each crossing is then solved. Several
/// threads may use it, since the table that it keeps is replaced whole and never changed.
/// </summary>
internal sealed class Inversion(Calibration curve)
{
    private KeptTable? _kept;

    /// <summary>Only a hint of what is worth keeping, so a torn value does no harm.</summary>
    private (double From, double To) _lastRange;

    /// <summary>Every solution for one reading, with its uncertainty.</summary>
    public Estimate[] Solve(double y, double from, double to, double quantile, double? noise)
    {
        if (!(double.IsFinite(y) && IsRange(from, to)))
        {
            throw Refusal.Of(
                $"Inverse prediction needs a finite y and a finite, rising range of x, not {y} and {from}..{to}.");
        }

        using var memory = new Workspace();
        HeightTable table = Table(y, from, to, memory);
        ReadOnlySpan<int> points = memory.Points[..table.Find(curve.Level(y), memory.Points)];
        var crossings = new Crossings(curve, memory.Lanes);
        var interval = new InverseInterval(curve, y, quantile, noise);
        Estimate[] solutions = points.IsEmpty ? [] : new Estimate[points.Length];
        int count = 0;
        while (!points.IsEmpty)
        {
            foreach (int point in points[..Math.Min(points.Length, Crossings.Capacity)])
            {
                crossings.Add(table, point, y);
            }

            foreach (double x in crossings.Solve())
            {
                if (!double.IsNaN(x))
                {
                    solutions[count++] = interval.Around(x, table.X, points[0]);
                }

                points = points[1..];
            }
        }

        Array.Resize(ref solutions, count);
        return solutions;
    }

    /// <summary>The only solution for each reading, or NaN.</summary>
    public void Solve(ReadOnlySpan<double> y, double from, double to, Span<double> x)
    {
        Destination.Check(x, y, "y");
        if (!IsRange(from, to))
        {
            throw Refusal.Of($"Inverse prediction needs a finite, rising range of x, not {from}..{to}.");
        }

        using var memory = new Workspace();
        var crossings = new Crossings(curve, memory.Lanes);
        Span<int> points = memory.Points, owners = stackalloc int[Crossings.Capacity];
        HeightTable table = default;
        int lastSolved = -1;
        for (int i = 0; i < y.Length; i++)
        {
            double reading = y[i];
            x[i] = double.NaN;
            if (!double.IsFinite(reading))
            {
                continue;
            }

            if (table.X.IsEmpty || !curve.SharesHeights)
            {
                table = Table(reading, from, to, memory);
            }

            foreach (int point in points[..table.Find(curve.Level(reading), points)])
            {
                owners[crossings.Count] = i;
                crossings.Add(table, point, reading);
                if (crossings.Count == Crossings.Capacity)
                {
                    Deliver(crossings.Solve(), owners, x, ref lastSolved);
                }
            }
        }

        Deliver(crossings.Solve(), owners, x, ref lastSolved);
    }

    private static bool IsRange(double from, double to) => double.IsFinite(to - from) && from < to;

    /// <summary>Roots come in the order of their readings, so a second one follows the first.</summary>
    private static void Deliver(ReadOnlySpan<double> roots, ReadOnlySpan<int> owners, Span<double> x, ref int last)
    {
        for (int k = 0; k < roots.Length; k++)
        {
            if (!double.IsNaN(roots[k]))
            {
                x[owners[k]] = owners[k] == last ? double.NaN : roots[k];
                last = owners[k];
            }
        }
    }

    /// <summary>
    /// A table is kept once its range comes twice in a row, so that changing ranges allocate nothing.
    /// </summary>
    private HeightTable Table(double y, double from, double to, Workspace memory)
    {
        if (Volatile.Read(ref _kept) is { } kept && kept.Range == (from, to))
        {
            return new(kept.X, kept.Heights, kept.Runs);
        }

        var table = HeightTable.Of(curve, y, from, to, memory.Table, memory.Runs);
        if (curve.SharesHeights && _lastRange == (from, to))
        {
            Volatile.Write(ref _kept, new((from, to), [.. table.X], [.. table.Heights], [.. table.Runs]));
        }

        _lastRange = (from, to);
        return table;
    }

    private sealed record KeptTable((double, double) Range, double[] X, double[] Heights, MonotoneRun[] Runs);

    private readonly struct Workspace() : IDisposable
    {
        private readonly Lease<double> _numbers = new(Crossings.Size + (2 * HeightTable.Capacity));
        private readonly Lease<MonotoneRun> _runs = new(HeightTable.Capacity);
        private readonly Lease<int> _points = new(HeightTable.Capacity);

        public Span<double> Lanes => _numbers.Span[..Crossings.Size];

        public Span<double> Table => _numbers.Span[Crossings.Size..];

        public Span<MonotoneRun> Runs => _runs.Span;

        public Span<int> Points => _points.Span;

        public void Dispose()
        {
            _numbers.Dispose();
            _runs.Dispose();
            _points.Dispose();
        }
    }
}
