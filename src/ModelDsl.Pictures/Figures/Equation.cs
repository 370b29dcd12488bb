namespace ModelDsl.Pictures.Figures;

/// <summary>One equation of a fitted model: which columns it uses, and whether it predicts one of them.</summary>
internal sealed class Equation
{
    private readonly FinishedFit _fit;
    private readonly FitResult? _result;

    public Equation(FinishedFit fit, int index, FitResult? result)
    {
        (_fit, _result, Index) = (fit, result, index);
        List<NamedColumn> observed = [];
        for (int column = 0; column < fit.Data.Columns.Count; column++)
        {
            if (fit.Model.Equations == 1 || result is null || Uses(column, result))
            {
                (column < fit.Data.Inputs.Count ? Inputs : observed).Add(fit.Data.Columns[column]);
            }
        }

        Columns = [.. Inputs, .. observed];
        Observed = observed is [var only] && (result is null || CanPredict(result)) ? only : null;
    }

    /// <summary>Its place in the model, from 0.</summary>
    public int Index { get; }

    public List<NamedColumn> Inputs { get; } = [];

    /// <summary>The column that it predicts; null if it is implicit.</summary>
    public NamedColumn? Observed { get; }

    /// <summary>Its inputs, then its observed columns.</summary>
    public List<NamedColumn> Columns { get; }

    /// <summary>Whether the residual moves one for one with the observed value, as it does in <c>y = …</c>.</summary>
    public bool IsDifference(NamedColumn observed)
    {
        if (_result is null)
        {
            return true;
        }

        double y = observed.Values.Span[0];
        double step = Math.Abs(y) + Math.Abs(_result.Scale) + 1e-300;
        double[] r = Residuals(_result, Replace(_fit.Data.Columns, 3, [observed], [[y, y + step, y + (2 * step)]]));
        return Math.Abs((Math.Abs(r[1] - r[0]) / step) - 1) < 1e-3 && Math.Abs(r[2] - (2 * r[1]) + r[0]) < 1e-3 * step;
    }

    /// <summary>The predictions for a group's own rows.</summary>
    public double[] Fitted(FittedGroup group)
    {
        const int Block = 1 << 16;
        double[] fitted = new double[group.Count];
        ReadOnlyMemory<double>[] inputs = group.Take(_fit.Data.Inputs);
        Predictor predictor = group.Result!.Predictor;
        for (int start = 0; start < fitted.Length; start += Block)
        {
            int count = Math.Min(Block, fitted.Length - start);
            double[] block = predictor.Values(Array.ConvertAll(inputs, input => input.Slice(start, count)), Index);
            for (int i = 0; i < count; i++)
            {
                fitted[start + i] = block[i % block.Length];
            }
        }

        return fitted;
    }

    /// <summary>The predictions along its one input. An equation without any gives the same everywhere.</summary>
    public Prediction[] Predict(FitResult result, double[] x)
    {
        ReadOnlyMemory<double>[] inputs = Replace(_fit.Data.Inputs, x.Length, Inputs, [x]);
        Prediction[] predictions = result.Predictor.Predict(inputs, _fit.Options.Level, Index);
        return predictions.Length == x.Length ? predictions : Array.ConvertAll(x, _ => predictions[0]);
    }

    /// <summary>The residuals of an equation of two columns, at other values of them.</summary>
    public double[] Residuals(FitResult result, double[] first, double[] second) =>
        Residuals(result, Replace(_fit.Data.Columns, first.Length, Columns, [first, second]));

    /// <summary>Columns of a given length: the given values for those in use, and any number for the rest.</summary>
    private static ReadOnlyMemory<double>[] Replace(
        IReadOnlyList<NamedColumn> all, int length, List<NamedColumn> used, double[][] values)
    {
        var columns = new ReadOnlyMemory<double>[all.Count];
        for (int i = 0; i < columns.Length; i++)
        {
            int place = used.FindIndex(column => ReferenceEquals(column, all[i]));
            double[] column = place >= 0 ? values[place] : new double[length];
            if (place < 0)
            {
                Array.Fill(column, all[i].Values.Span[0]);
            }

            columns[i] = column;
        }

        return columns;
    }

    private double[] Residuals(FitResult result, ReadOnlyMemory<double>[] columns)
    {
        int equations = _fit.Model.Equations;
        double[] all = _fit.Model.Residuals(columns, result.Values);
        if (equations == 1)
        {
            return all;
        }

        double[] own = new double[all.Length / equations];
        for (int row = 0; row < own.Length; row++)
        {
            own[row] = all[(row * equations) + Index];
        }

        return own;
    }

    /// <summary>Whether any residual changes when the rows of a column are moved up by one.</summary>
    private bool Uses(int column, FitResult result)
    {
        ReadOnlyMemory<double>[] columns = _fit.Data.Values();
        int count = _fit.Data.Count;
        if (count < 2)
        {
            return true;
        }

        ReadOnlyMemory<double>[] rows = Array.ConvertAll(columns, values => values[..(count - 1)]);
        double[] before = Residuals(result, rows);
        rows[column] = columns[column][1..];
        return !before.AsSpan().SequenceEqual(Residuals(result, rows));
    }

    private bool CanPredict(FitResult result)
    {
        try
        {
            ReadOnlyMemory<double>[] firstRow = Replace(_fit.Data.Inputs, 1, [], []);
            return result.Predictor.Predict(firstRow, equation: Index).Length > 0;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }
}
