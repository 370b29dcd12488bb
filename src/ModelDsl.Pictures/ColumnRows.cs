using ModelDsl.Numerics;

namespace ModelDsl.Pictures;

/// <summary>The columns that a program gave to a fit. Its rows count from 0, as the result's outliers do.</summary>
internal sealed class ColumnRows : IFittedRows
{
    private readonly ReadOnlyMemory<double>[] _all;

    public ColumnRows(Model model, IReadOnlyList<ReadOnlyMemory<double>> columns, int count, PictureOptions options)
    {
        ArgumentNullException.ThrowIfNull(columns);
        string[] names = [.. model.Inputs, .. model.Observed], all = [.. names, .. model.NoiseColumns];
        (_all, Count) = ([.. columns], count);
        if (_all.Length != all.Length)
        {
            throw Refusal.Of($"The model has the columns {string.Join(", ", all)}, but {_all.Length} were given.");
        }

        if (Array.FindIndex(_all, column => column.Length != count) is >= 0 and var odd)
        {
            throw Refusal.Of(
                $"The fit had {count} rows, but {all[odd]} has {_all[odd].Length}. Give the data that were fitted.");
        }

        if (options.Titles.Keys.Except(names).FirstOrDefault() is { } unknown)
        {
            throw Refusal.Of($"Titles names {unknown}, but the data are {string.Join(", ", names)}.");
        }

        Columns = [.. names.Select((name, i) =>
            new NamedColumn(name, options.Titles.TryGetValue(name, out string? title) ? title : null, _all[i], null))];
        Inputs = [.. Columns.Take(model.Inputs.Count)];
        NoiseSource = options.FitOptions is { HasNoise: true } ? "the options" : null;
    }

    public int Count { get; }

    public IReadOnlyList<NamedColumn> Columns { get; }

    public IReadOnlyList<NamedColumn> Inputs { get; }

    public string? GroupColumn { get; init; }

    public string? NoiseSource { get; }

    public ReadOnlyMemory<double>[] Values() => _all[..Columns.Count];

    public ReadOnlyMemory<double>[] AsFitted() => _all;

    public int RowNumber(int index) => index;

    public (int First, int Last) RowRange() => (0, Count - 1);

    public string NameRows(List<int> indices) => Numbers.FirstOf([.. indices.Order()], indices.Count);
}
