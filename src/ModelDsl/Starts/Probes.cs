using System.Numerics;
using ModelDsl.Evaluation;

namespace ModelDsl.Starts;

/// <summary>The few rows on which a draw looks at the formula, and the values of its parts there.</summary>
internal sealed class Probes
{
    /// <summary>The row at which a feature is put: a peak, a step or a corner.</summary>
    public const int Anchor = 0;

    /// <summary>A row whose distance from the anchor is the feature's width.</summary>
    public const int Near = 1;

    /// <summary>The rows with the least and the greatest input. The probes after them are random.</summary>
    public const int Low = 2, High = 3;

    private readonly Rows _source;
    private readonly double[]?[] _table;
    private readonly double[][] _rows;
    private readonly double[][] _values;
    private readonly int[] _stamps;
    private readonly int[] _least;
    private readonly int[] _greatest;
    private readonly double[] _ranges;
    private readonly Chance _chance;
    private ulong _columns;
    private int _stamp = 1;

    /// <summary>After changing a value of the point that has been looked at, call <see cref="Forget"/>.</summary>
    public Probes(Rows rows, int columns, int parts, double[] point, Chance chance)
    {
        (_source, Point, _chance, Count) = (rows, point, chance, columns > 2 ? 8 : 4);
        (_table, _rows, _values, _stamps) =
            (new double[rows.Count][], new double[Count][], new double[Count][], new int[parts]);
        (_least, _greatest, _ranges) = (new int[columns], new int[columns], new double[columns]);
        for (int c = 0; c < columns; c++)
        {
            ReadOnlySpan<double> cells = rows.Columns[c].Span;
            (double least, double greatest) = Signals.Extremes(cells);
            (_least[c], _greatest[c], _ranges[c]) = (cells.IndexOf(least), cells.IndexOf(greatest), greatest - least);
        }

        for (int slot = 0; slot < Count; slot++)
        {
            (_rows[slot], _values[slot]) = (Row(0), new double[parts]);
        }
    }

    public int Count { get; }

    public double[] Point { get; }

    public double Cell(int slot, int column) => _rows[slot][column];

    public double Range(int column) => _ranges[column];

    public void Forget() => _stamp++;

    /// <summary>Chooses all rows anew, around an anchor, for a part that reads <paramref name="columns"/>.</summary>
    public void Focus(int anchor, ulong columns)
    {
        _columns = _ranges.Length < 64 ? columns & ((1UL << _ranges.Length) - 1) : columns;
        _rows[Anchor] = Row(anchor);
        ulong rest = _columns;
        for (int skip = _chance.Below(BitOperations.PopCount(rest)); skip > 0; skip--)
        {
            rest &= rest - 1;
        }

        if (rest != 0)
        {
            int column = BitOperations.TrailingZeroCount(rest);
            (_rows[Low], _rows[High]) = (Row(_least[column]), Row(_greatest[column]));
        }

        for (int slot = High + 1; slot < Count; slot++)
        {
            _rows[slot] = Row(_chance.Below(_table.Length));
        }

        MoveNear();
    }

    /// <summary>
    /// The nearest of m random rows, with m uniform in the logarithm. Widths then span every scale that the data
    /// resolve, however they are spaced.
    /// </summary>
    public void MoveNear()
    {
        double least = double.PositiveInfinity;
        double[] anchor = _rows[Anchor];
        _rows[Near] = _rows[High];
        for (int tries = (int)_chance.Size(1, 2 + Math.Min(_table.Length / 3, 2000)); tries > 0; tries--)
        {
            double[] row = Row(_chance.Below(_table.Length));
            double distance = 0;
            for (ulong rest = _columns; rest != 0; rest &= rest - 1)
            {
                int c = BitOperations.TrailingZeroCount(rest);
                distance += _ranges[c] > 0 ? Math.Abs(row[c] - anchor[c]) / _ranges[c] : 0;
            }

            if (distance > 0 && distance < least)
            {
                (least, _rows[Near]) = (distance, row);
            }
        }

        Forget();
    }

    public double Value(Part part, int slot)
    {
        Evaluate(part);
        return _values[slot][part.Id];
    }

    /// <summary>The greatest less the least of its values: between the anchor and the near row, or over all.</summary>
    public double Spread(Part part, bool local = false)
    {
        Span<double> values = stackalloc double[Count];
        for (int slot = 0; slot < Count; slot++)
        {
            values[slot] = Value(part, slot);
        }

        return Spread(values, local);
    }

    /// <inheritdoc cref="Spread(Part, bool)"/>
    public static double Spread(ReadOnlySpan<double> values, bool local)
    {
        if (local && Math.Abs(values[Anchor] - values[Near]) is > 0 and < double.PositiveInfinity and var step)
        {
            return step;
        }

        (double least, double greatest) = Signals.Extremes(values);
        return greatest - least;
    }

    /// <summary>How many times larger than an equation's left side the terms are that cancel on its right.</summary>
    public double Cancellation(Part equation, double[] point)
    {
        point.CopyTo(Point, 0);
        Forget();
        (double bulk, double level) = (0, 0);
        for (int slot = 0; slot < Count; slot++)
        {
            bulk = Math.Max(bulk, Bulk(equation.Operands[1], slot, depth: 4));
            level = Math.Max(level, Math.Abs(Value(equation.Operands[0], slot)));
        }

        return level > 0 && bulk > level ? bulk / level : 1;
    }

    /// <summary>The value of a part on each of some other rows.</summary>
    public double[] Along(Part part, Rows rows)
    {
        if (part.Node.Kind == NodeKind.Column)
        {
            return rows.Columns[part.Node.Index].ToArray();
        }

        var values = new double[rows.Count];
        double[][] before = [.. _rows];
        for (int i = 0; i < values.Length; i++)
        {
            for (int slot = 0; i % Count == 0 && slot < Count; slot++)
            {
                _rows[slot] = rows.Row(Math.Min(i + slot, values.Length - 1));
                Forget();
            }

            values[i] = Value(part, i % Count);
        }

        before.CopyTo(_rows, 0);
        Forget();
        return values;
    }

    /// <summary>The size that a part would have if nothing in it cancelled.</summary>
    private double Bulk(Part part, int slot, int depth)
    {
        bool opens = depth > 0 && part.Kind is PartKind.Sum or PartKind.Product;
        double bulk = opens && part.Kind == PartKind.Sum ? 0 : opens ? 1 : Math.Abs(Value(part, slot));
        for (int k = 0; opens && k < part.Operands.Length; k++)
        {
            bulk = part.Kind == PartKind.Sum ? bulk + Bulk(part.Operands[k], slot, depth - 1)
                : part.Signs[k] > 0 ? bulk * Bulk(part.Operands[k], slot, depth - 1)
                : bulk / Math.Abs(Value(part.Operands[k], slot));
        }

        return bulk;
    }

    private double[] Row(int index) => _table[index] ??= _source.Row(index);

    private void Evaluate(Part part)
    {
        if (_stamps[part.Id] == _stamp)
        {
            return;
        }

        _stamps[part.Id] = _stamp;
        Part[] operands = part.Operands;
        foreach (Part operand in operands)
        {
            Evaluate(operand);
        }

        for (int slot = 0; slot < Count; slot++)
        {
            double[] values = _values[slot];
            double value = slot > 0 && !part.Varies ? _values[0][part.Id]
                : part.Kind == PartKind.Sum ? 0
                : part.Kind == PartKind.Product ? part.Coefficient
                : part.Node.Evaluate(_rows[slot], Point, values);
            for (int k = 0; (slot == 0 || part.Varies) && k < part.Signs.Length; k++)
            {
                double operand = values[operands[k].Id];
                value = part.Kind == PartKind.Sum ? value + (part.Signs[k] * operand)
                    : part.Signs[k] > 0 ? value * operand
                    : value / operand;
            }

            values[part.Id] = value;
        }
    }
}
