using System.Numerics;
using System.Runtime.InteropServices;
using ModelDsl.Evaluation;
using ModelDsl.Objectives;

namespace ModelDsl.Starts;

/// <summary>
/// What the search knows of one block before it starts: the roles of the parameters, and some thousands of rows in the
/// order of the input that shapes the curve.
/// </summary>
internal sealed class Survey
{
    /// <summary>A column of this many doubles stays off the large-object heap, whose pages are slow to get.</summary>
    private const int MostRows = 10_000;

    /// <summary>How many rows on each side of an extreme value come along with it.</summary>
    private const int Neighbours = 8;

    /// <summary>A draw whose trajectory needs more, beside ten for each row, is taken to have failed.</summary>
    private const int FewSteps = 1500;

    public Survey(Objective objective, Start start, Chance chance)
    {
        (Whole, Start, Chance) = (objective, start, chance);
        Rows all = objective.Blocks[0].Rows;
        Linear = Model.Graph is null ? Linearity.Probe(objective, start.Point, chance) : objective.Linear;
        bool[] isDrawn = Array.ConvertAll(Arithmetic.Indices(Linear.Length), j => start.Unknown[j] && !Linear[j]);
        Drawn = Array.FindAll(Arithmetic.Indices(Linear.Length), j => isDrawn[j]);
        Outline = Model.IsClosed ? Outline.Of(Model.Graph, isDrawn, Linear) : null;
        Sketch = Model.Sketch is { } sketch ? new(new(sketch), Model, isDrawn, Linear) : null;
        Features = Outline?.Groups(Linear.Length, Drawn.Length) ?? [];
        ulong shaping = Outline?.ShapeColumns ?? 0;
        Axis = shaping == 0 ? 0 : BitOperations.TrailingZeroCount(shaping);
        Rows = Drawn.Length == 0 ? chance.Sample(all, MostRows) : Sorted(all.Count > MostRows ? Thinned(all) : all);
        Rows = Rows.Course is { } course
            ? Rows.On(course with { Accuracy = Course.Coarsest, Steps = FewSteps + (10 * Rows.Count) })
            : Rows;
    }

    /// <summary>The objective on all rows.</summary>
    public Objective Whole { get; private set; }

    public Start Start { get; }

    public Chance Chance { get; }

    public ResidualModel Model => Whole.Terms[0].Model;

    public ParameterSpace Space => Whole.Space;

    /// <summary>The parameters that are solved for, whether they have a start or not.</summary>
    public bool[] Linear { get; private set; }

    /// <summary>The others that have no start.</summary>
    public int[] Drawn { get; }

    /// <summary>Null where the formula is not known.</summary>
    public Outline? Outline { get; }

    /// <summary>What stands for the outline of a model with states, roots or integrals.</summary>
    public Sketch? Sketch { get; }

    /// <summary>Sets of drawn parameters that shape one feature of the curve.</summary>
    public List<int[]> Features { get; }

    /// <summary>The column that the rows are sorted by.</summary>
    public int Axis { get; }

    public Rows Rows { get; }

    /// <summary>Set once a frequency has turned up above those that a periodogram usually covers.</summary>
    public bool HasFastWave { get; set; }

    /// <summary>Set once the formula's only wave has plainly shown in a thin sample.</summary>
    public bool HasPlainWave { get; set; }

    /// <summary>The same survey under other bounds, or with more parameters held.</summary>
    public Survey Within(ParameterSpace space)
    {
        var narrowed = (Survey)MemberwiseClone();
        narrowed.Whole = Whole.Copy(space);
        narrowed.Linear = Array.ConvertAll(Arithmetic.Indices(Linear.Length), j => Linear[j] && space.Free[j]);
        return narrowed;
    }

    /// <summary>The model's residuals, divided by their sigmas, as one array for each equation.</summary>
    public double[][] Residuals(Rows rows, double[] point)
    {
        double[] outputs = Evaluator.Widest.Outputs(Model.Kernel, rows, point, derivatives: false);
        return Array.ConvertAll(Arithmetic.Indices(Model.Equations), e => Array.ConvertAll(
            Arithmetic.Indices(rows.Count), i => outputs[(i * Model.Equations) + e] * rows.Precision(i)));
    }

    /// <summary>What there is to explain at first: each equation's left side, or 0 if that is unknown.</summary>
    public double[][] Observed(Rows rows, Probes probes)
    {
        var sides = new double[Model.Equations][];
        for (int e = 0; e < sides.Length; e++)
        {
            sides[e] = Model.IsExplicit(e, out int column) ? rows.Columns[column].ToArray()
                : Outline?.Equations[e].Operands[0] is { Drawn: [], HasLinear: false } left ? probes.Along(left, rows)
                : new double[rows.Count];
            sides[e] = Model.IsClosed ? sides[e] : Array.ConvertAll(sides[e], value => double.IsNaN(value) ? 0 : value);
        }

        return sides;
    }

    /// <summary>An even sample, and the rows around the extremes, where a narrow peak would be.</summary>
    private Rows Thinned(Rows all)
    {
        var indices = new List<int>(MostRows + (4 * Neighbours) + 2);
        for (long i = 0; i < MostRows; i++)
        {
            int from = (int)(i * all.Count / MostRows);
            indices.Add(from + Chance.Below((int)((i + 1) * all.Count / MostRows) - from));
        }

        if (Model.IsExplicit(0, out int column))
        {
            ReadOnlySpan<double> values = all.Columns[column].Span;
            (double low, double high) = Signals.Extremes(values);
            (int least, int greatest) = (IndexOf(values, low), IndexOf(values, high));
            for (int offset = -Neighbours; offset <= Neighbours; offset++)
            {
                indices.Add(Math.Clamp(least + offset, 0, all.Count - 1));
                indices.Add(Math.Clamp(greatest + offset, 0, all.Count - 1));
            }
        }

        return all.Gather([.. indices]);
    }

    /// <summary>The search for integers is vectorised, and that for doubles is not.</summary>
    private static int IndexOf(ReadOnlySpan<double> values, double value) =>
        MemoryMarshal.Cast<double, long>(values).IndexOf(BitConverter.DoubleToInt64Bits(value));

    private Rows Sorted(Rows rows) =>
        Model.ColumnCount == 0 ? rows : rows.Gather(Signals.Order(rows.Columns[Axis].Span));
}
