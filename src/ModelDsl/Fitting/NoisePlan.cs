using ModelDsl.Evaluation;
using ModelDsl.NoiseModels;

namespace ModelDsl.Fitting;

/// <summary>
/// Merges what a model and the options say of the noise into a noise model and the rows that it reads. The options
/// win, name by name.
/// </summary>
internal sealed class NoisePlan
{
    private readonly SpreadLayout? _layout;

    public NoisePlan(ModelData data)
    {
        (Data, ResidualModel curve) = (data, data.Model.Core);
        Rows = Rows.Of(curve, OwnColumns(data), data.Sigma, data.Weights);
        if (data.IsPlain)
        {
            return;
        }

        Dictionary<string, Spread> spreads = Merge();
        if (data.Model.Likelihood is { } likelihood)
        {
            likelihood.Check(spreads.Count == 0 ? Rows : throw Refusal.Of(
                $"The distribution after ~ states the noise, so {data.Model.Name} takes no sigmas or weights."));
            return;
        }

        _layout = new(curve, Place(spreads));
        var model = (SpreadModel)Around(curve);
        Rows = model.Complete(new(Rows.Columns[..curve.ColumnCount], Rows.Count));
        if (!model.IsOrthogonal && !model.FollowsFit
            && _layout.Spreads.DistinctBy(placed => placed.Spread).Count() == 1)
        {
            (Rows, _layout) = (model.Pilot(Rows, []), null);
        }
    }

    public ModelData Data { get; }

    public Rows Rows { get; }

    /// <summary>The model that is fitted, for one that gives the curve.</summary>
    public ResidualModel Around(ResidualModel curve) => _layout is null
        ? Data.Model.Likelihood ?? curve
        : new SpreadModel(curve, _layout, _layout.Moved is [] ? null : Data.Model.SlopeKernel ?? throw Refusal.Of(
            curve.Kernel.Dynamics is not null
                ? (FormattableString)$"{curve.ColumnName(_layout.Moved[0])} cannot have errors: in a model with states, rows share a trajectory and cannot each move onto it. Give sigmas to the whole left sides only."
                : $"Errors in {curve.ColumnName(_layout.Moved[0])} need the slopes of a formula, which {curve.Name} lacks: it is written in C#, is too large, or was built by release 0.1.0."));

    /// <summary>The columns of the curve, once those that only the noise uses are checked.</summary>
    private static IReadOnlyList<ReadOnlyMemory<double>> OwnColumns(ModelData data)
    {
        ModelDefinition model = data.Model;
        if (model.NoiseColumns.Count == 0)
        {
            return data.Columns;
        }

        string[] names = [.. model.Inputs, .. model.Observed, .. model.NoiseColumns];
        return data.Columns?.Count == names.Length
            ? [.. data.Columns.Take(model.Core.ColumnCount)]
            : throw Refusal.Of($"{model.Name} takes {names.Length} columns ({string.Join(", ", names)}), but {data.Columns?.Count ?? 0} were given.");
    }

    private Dictionary<string, Spread> Merge()
    {
        Dictionary<string, Spread> spreads = Data.Spreads is null ? [] : new(Data.Spreads);
        if (Rows.Weighting != Weighting.None
            && !spreads.TryAdd("", Spread.Of(Rows.Columns[^1], Rows.Weighting == Weighting.Weights)))
        {
            throw Refusal.Of($"The residuals have two sigmas or weights. Keep one.");
        }

        bool coversObserved = spreads.ContainsKey("");
        foreach (SpreadDefinition own in Data.Model.Spreads.Where(
            own => !coversObserved || Data.Model.Inputs.Contains(own.Name)))
        {
            spreads.TryAdd(own.Name, Spread.Of(own, [.. Data.Columns]));
        }

        foreach ((string name, Spread? spread) in spreads)
        {
            FormattableString? fault = spread is null ? $"The spread of {name} is null."
                : Array.FindIndex(spread.Sources, source => source.Length != Rows.Count) is >= 0 and int odd
                    ? $"There are {Rows.Count} rows, but the {spread.Kind} of {name} has {spread.Sources[odd].Length} values."
                : spread.IsWeight != spreads.Values.First().IsWeight ? $"Give sigmas or weights, not both."
                : (FormattableString?)null;
            if (fault is not null)
            {
                throw Refusal.Of(fault);
            }
        }

        return spreads;
    }

    /// <summary>The whole left side of an equation gives it its spread. Any other name moves.</summary>
    private PlacedSpread[] Place(Dictionary<string, Spread> spreads)
    {
        ResidualModel curve = Data.Model.Core;
        string[] names = [.. curve.Inputs, .. curve.Observed];
        (bool isWeight, string kind) = (spreads.Values.First().IsWeight, spreads.Values.First().Kind);
        if (spreads.Keys.FirstOrDefault(name => name != "" && !names.Contains(name)) is { } unknown)
        {
            throw Refusal.Of($"A {kind} is given for {unknown}, but the data names are {string.Join(", ", names)}.");
        }

        Spread Unstated(string name) => isWeight
            ? Spread.Weight(1)
            : throw Refusal.Of($"{name} needs a sigma too, since another name has one. Give it one, as in {name}=0.1.");

        var placed = new List<PlacedSpread>();
        for (int e = 0; e < curve.Equations; e++)
        {
            bool isExplicit = curve.IsExplicit(e, out int column);
            string name = isExplicit ? names[column] : "the residual";
            Spread? spread = (isExplicit ? spreads.GetValueOrDefault(name) : null) ?? spreads.GetValueOrDefault("")
                ?? (isExplicit ? Unstated(name) : null);
            placed.AddRange(spread is null ? [] : [new(name, spread, e, isExplicit ? column : -1)]);
        }

        // An observed name that is not a whole left side has noise all the same.
        bool isImplicit = placed.Count < curve.Equations;
        foreach ((int column, string name) in names.Index())
        {
            if (!placed.Exists(spread => spread.Column == column)
                && (spreads.ContainsKey(name) || (isImplicit && column >= curve.Inputs.Count)))
            {
                placed.Add(new(name, spreads.GetValueOrDefault(name) ?? Unstated(name), -1, column));
            }
        }

        return [.. placed];
    }
}
