using ModelDsl.Language;

namespace ModelDsl.Pictures.Figures;

/// <summary>Decides what the picture of a fit shows: what goes on each axis, and how groups are told apart.</summary>
internal sealed class FitFigure
{
    /// <summary>As many groups as there are colours and markers to tell apart.</summary>
    public const int MostLayers = 8;

    private const int MostEquations = 12;
    private const int MostPanels = 24;
    private const int MostTerms = 100;

    private readonly FinishedFit _fit;
    private readonly bool _logX;
    private readonly bool _logY;
    private readonly bool _isBrief;
    private bool _isComplex;

    private FitFigure(FinishedFit fit, LogAxes axes, bool isBrief) =>
        (_fit, _logX, _logY, _isBrief) = (fit, (axes & LogAxes.X) != 0, (axes & LogAxes.Y) != 0, isBrief);

    /// <param name="fit">The fit.</param>
    /// <param name="axes">Which axes are logarithmic.</param>
    /// <param name="isBrief">For a terminal: no residuals, and no panel for each group.</param>
    /// <exception cref="EmptyAxisException">A logarithmic axis would have nothing to show.</exception>
    public static Figure Of(FinishedFit fit, LogAxes axes, bool isBrief = false) =>
        new FitFigure(fit, axes, isBrief) is var figure && figure.Complex() is { } complex ? complex : figure.Build();

    /// <summary>Refuses an empty logarithmic axis, and says how many rows one leaves out.</summary>
    public static string? LeftOut(Panel panel)
    {
        int hidden = 0;
        foreach (Ruler ruler in new[] { panel.X, panel.Y })
        {
            if (ruler.IsLog && ruler.IsEmpty)
            {
                throw new EmptyAxisException(ruler.Title);
            }
        }

        foreach (Layer layer in panel.X.IsLog || panel.Y.IsLog ? panel.Layers : [])
        {
            ReadOnlySpan<double> x = layer.X.Span, y = layer.Y.Span;
            for (int i = 0; i < x.Length; i++)
            {
                hidden += (panel.X.IsLog && x[i] <= 0) || (panel.Y.IsLog && y[i] <= 0) ? 1 : 0;
            }
        }

        return hidden == 0 ? null : $"The logarithmic axis leaves out {Numbers.Count(hidden, "row")} at or below zero.";
    }

    private static Ruler RulerOf(NamedColumn column, bool isLog)
    {
        string title = column.Unit is { } unit ? $"{column.Title} ({unit})" : column.Title;

        // Dates have no logarithm, but the time since the first has.
        Ruler ruler = isLog && column.Dates is { } time
            ? new($"{title} ({time.Text})", isLog)
            : new(title, isLog, column.Dates);
        return ruler.Include(column.Values.Span);
    }

    private Models.Dynamics? Dynamics => _fit.Model.Core.Kernel.Dynamics;

    private Anatomy? Anatomy =>
        field ??= _fit.Model.Source is { } source ? new(source, _fit.Model.Inputs.Concat(_fit.Model.Observed)) : null;

    /// <summary>Null unless the model is one complex equation with a column for each part, along one input.</summary>
    private Figure? Complex()
    {
        if (_fit.Model.Equations != 2 || _fit.Data.Inputs is not [var input] || _fit.Groups.Count > MostLayers
            || Sections.FirstResult(_fit) is not { } result || Dynamics is not null
            || Anatomy is not { IsComplex: true } anatomy)
        {
            return null;
        }

        Equation[] parts = [new(_fit, 0, result), new(_fit, 1, result)];
        if (!Array.TrueForAll(parts, part => part is { Observed: not null, Inputs.Count: 1 }))
        {
            return null;
        }

        // Frequencies are mostly swept over decades.
        var range = new Ruler("", isLog: true).Include(input.Values.Span);
        bool logX = _logX || (range.Length > 2 && !input.Values.Span.ContainsAnyInRange(double.MinValue, 0));
        var along = new FitFigure(_fit, logX ? LogAxes.X : LogAxes.None, _isBrief) { _isComplex = true };
        Chart[] charts = Array.ConvertAll(parts, part => along.AlongInput(part, part.Observed!));
        int turn = anatomy.IsNegated(0) == anatomy.IsNegated(1) ? 1 : -1;
        List<Chart> drawn = new ComplexCharts(charts[0], charts[1], turn, _logY).Build(_isBrief);
        return new(drawn, [.. Remarks(drawn[1].Main)]);
    }

    private Figure Build()
    {
        var figure = new Figure([], []);
        int shown = Math.Min(_fit.Model.Equations, _isBrief ? 2 : MostEquations);
        for (int index = 0; index < shown; index++)
        {
            var equation = new Equation(_fit, index, Sections.FirstResult(_fit));
            Chart chart = ChartOf(equation);
            figure.Remarks.AddRange([.. Remarks(chart.Main).Except(figure.Remarks)]);

            if (_fit.Groups.Count <= MostLayers)
            {
                figure.Charts.Add(chart);
            }
            else if (HasPanelForEachGroup)
            {
                figure.Charts.AddRange(chart.Main.Layers.Zip(_fit.Groups, (layer, group) => new Chart(
                    chart.Main.OfGroup(_fit.Data, group.Label) with { Layers = [layer with { Label = null }] },
                    null,
                    layer.Label)));
            }
            else
            {
                figure.Charts.Add(new(Pooled(chart.Main), chart.Residuals is { } below ? Pooled(below) : null));
            }
        }

        if (_fit.Groups.Count > MostLayers && !HasPanelForEachGroup)
        {
            figure.Remarks.Add($"All {_fit.Groups.Count} groups are drawn together.");
        }

        if (shown < _fit.Model.Equations)
        {
            figure.Remarks.Add($"These are the first {shown} of {_fit.Model.Equations} equations.");
        }

        return figure;
    }

    private IEnumerable<string> Remarks(Panel panel) =>
        new[] { LeftOut(panel), UnusedRows.Remark(_fit.Data, panel) }.OfType<string>();

    private bool HasPanelForEachGroup => !_isBrief && _fit.Model.Equations == 1 && _fit.Groups.Count <= MostPanels;

    private Chart ChartOf(Equation equation)
    {
        bool drawsCurves = _fit.Groups.Count <= MostLayers || HasPanelForEachGroup;
        bool isFitted = Sections.FirstResult(_fit) is not null;
        if (equation.Observed is { } observed)
        {
            return ((equation.Inputs.Count <= 1 || Dynamics is not null) && drawsCurves) || !isFitted
                ? AlongInput(equation, observed)
                : AgainstPredicted(equation, observed);
        }

        Ruler rows = RowRuler();
        if (equation.Columns.Count == 2 && drawsCurves)
        {
            return new(Map(equation), _isBrief ? null : Residuals(equation, rows, RowNumbers));
        }

        return new(Residuals(equation, rows, RowNumbers), null);
    }

    private Chart AlongInput(Equation equation, NamedColumn observed)
    {
        NamedColumn? input = Dynamics is not null ? _fit.Data.Inputs[0] : equation.Inputs is [var only] ? only : null;
        var panel = new Panel(input is null ? RowRuler() : RulerOf(input, _logX), RulerOf(observed, _logY), []);
        List<double> reached = [];
        foreach (FittedGroup group in _fit.Groups)
        {
            ReadOnlyMemory<double> x = Along(group);
            Curve? curve = group.Result is not { } result ? null
                : Dynamics is { } dynamics ? Trajectories.Of(_fit, dynamics, group, equation.Index, panel.X.IsLog)
                : Curves.Sample(at => equation.Predict(result, at), x.Span, panel.X.IsLog, _isComplex);
            double[][] terms = curve is null || input is null || _isComplex || Anatomy is null
                ? []
                : Anatomy.Terms(equation.Index, curve.X, group.Result!.Values.ToArray(), MostTerms);
            panel.Layers.Add(LayerOf(group, x, group.Take(observed.Values)) with { Curve = curve, Terms = terms });
            reached.AddRange(terms.SelectMany(term => term));
            reached.AddRange(curve?.Y ?? []);
            reached.AddRange(_isBrief ? [] : curve?.Lower ?? []);
            reached.AddRange(_isBrief ? [] : curve?.Upper ?? []);
        }

        AddErrorBars(panel, equation, input, observed, reached);
        panel.Y.Approach([.. reached], panel.Y.IsEmpty ? 0 : 0.3);
        return new(panel.WithUnused(_fit.Data, input, observed), _isBrief ? null : Residuals(equation, panel.X, Along));

        ReadOnlyMemory<double> Along(FittedGroup group) => input is null ? RowNumbers(group) : group.Take(input.Values);
    }

    private Chart AgainstPredicted(Equation equation, NamedColumn observed)
    {
        // The diagonal is straight only if both axes are of one kind.
        Ruler y = RulerOf(observed, _logX || _logY);
        Ruler x = new Ruler($"predicted {y.Title}", y.IsLog, y.Time).Include(observed.Values.Span);
        var panel = new Panel(x, y, [], Guide.Diagonal);
        Dictionary<FittedGroup, double[]> fitted = [];
        foreach (FittedGroup group in _fit.Groups)
        {
            double[] values = fitted[group] = group.Result is null ? [] : equation.Fitted(group);
            panel.Layers.Add(LayerOf(group, values, values.Length == 0 ? default : group.Take(observed.Values)));
            x.Include(values);
            y.Include(values);
        }

        AddErrorBars(panel, equation, null, observed, []);
        return new(panel, _isBrief ? null : Residuals(equation, x, group => fitted[group]));
    }

    private Panel Map(Equation equation)
    {
        (NamedColumn first, NamedColumn second) = (equation.Columns[0], equation.Columns[1]);
        (Ruler x, Ruler y) = (RulerOf(first, _logX), RulerOf(second, _logY));
        var panel = new Panel(x, y, []) { IsMap = !_logX && !_logY && x.Length / y.Length is > 0.2 and < 5 };
        List<double> reachedX = [], reachedY = [];
        foreach (FittedGroup group in _fit.Groups)
        {
            Curve? curve = group.Result is { } result && !x.IsEmpty && !y.IsEmpty
                ? Contour.Trace(x, y, (a, b) => equation.Residuals(result, a, b), reach: 0.25)
                : null;
            Layer layer = LayerOf(group, group.Take(first.Values), group.Take(second.Values));
            panel.Layers.Add(layer with { Curve = curve });
            reachedX.AddRange(curve?.X ?? []);
            reachedY.AddRange(curve?.Y ?? []);
        }

        AddErrorBars(panel, equation, first, second, reachedY);
        x.Approach([.. reachedX], 0.2);
        y.Approach([.. reachedY], 0.2);
        return panel.WithUnused(_fit.Data, first, second);
    }

    private Panel Residuals(Equation equation, Ruler x, Func<FittedGroup, ReadOnlyMemory<double>> along)
    {
        string title = _fit.Noise.ResidualTitle;
        title += _isComplex ? $" of {equation.Observed!.Title}" : "";
        title += _fit.Model.Equations > 1 && equation.Observed is null ? $" {equation.Index + 1}" : "";
        var panel = new Panel(x, new Ruler(title).Include(0), [], Guide.Zero);
        foreach (FittedGroup group in _fit.Groups)
        {
            double[] residuals = group.Result is null ? [] : _fit.Noise.Residuals(group, equation.Index);
            panel.Layers.Add(LayerOf(group, residuals.Length == 0 ? default : along(group), residuals));
            panel.Y.Include(residuals);
        }

        // The panel is low, and the usual margin would cut the outermost markers.
        return panel with { Y = panel.Y.Stretched(1.14) };
    }

    /// <summary>
    /// A sigma without a name is that of the residual. In <c>log(y) = …</c> it is no error of y, so it gives bars only
    /// where the residual is the observed less the predicted.
    /// </summary>
    private void AddErrorBars(Panel panel, Equation equation, NamedColumn? across, NamedColumn up, List<double> reached)
    {
        List<NamedColumn> columns = [.. _fit.Data.Columns];
        for (int i = 0; i < panel.Layers.Count && !_isBrief; i++)
        {
            ReadOnlyMemory<double> Own(NamedColumn? column) => column is null
                ? default
                : _fit.Noise.Sigmas(_fit.Groups[i], columns.FindIndex(other => ReferenceEquals(other, column)));
            ReadOnlyMemory<double> sigma = _fit.Noise.ResidualSigmas(_fit.Groups[i]);
            sigma = !sigma.IsEmpty && equation.Observed is not null && equation.IsDifference(up) ? sigma : Own(up);
            Layer layer = panel.Layers[i] = panel.Layers[i] with { Sigma = sigma, SigmaAcross = Own(across) };
            for (int row = 0; row < Math.Min(layer.Y.Length, sigma.Length) && layer.Y.Length <= Layer.MostBars; row++)
            {
                reached.Add(layer.Y.Span[row] - sigma.Span[row]);
                reached.Add(layer.Y.Span[row] + sigma.Span[row]);
            }
        }
    }

    private static Layer LayerOf(FittedGroup group, ReadOnlyMemory<double> x, ReadOnlyMemory<double> y) =>
        new(group.Result is null ? $"{group.Label} (not fitted)" : group.Label, x, y)
        {
            Outliers = group.Result?.Outliers ?? [],
        };

    private static Panel Pooled(Panel panel)
    {
        List<double> x = [], y = [];
        List<int> outliers = [];
        foreach (Layer layer in panel.Layers)
        {
            outliers.AddRange(layer.Outliers.Select(row => x.Count + row));
            x.AddRange(layer.X.Span);
            y.AddRange(layer.Y.Span);
        }

        return panel with { Layers = [new(null, x.ToArray(), y.ToArray()) { Outliers = outliers }] };
    }

    private Ruler RowRuler()
    {
        (int first, int last) = _fit.Data.RowRange();
        return new Ruler("row") { IsWhole = true }.Include(first, last);
    }

    private ReadOnlyMemory<double> RowNumbers(FittedGroup group)
    {
        double[] numbers = new double[group.Count];
        for (int i = 0; i < numbers.Length; i++)
        {
            numbers[i] = _fit.Data.RowNumber(group.DataIndex(i));
        }

        return numbers;
    }
}
