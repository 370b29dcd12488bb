using ModelDsl.Cli.Formatting;
using ModelDsl.Fitting;

namespace ModelDsl.Cli.Data;

/// <summary>The rows of some parts laid end to end, and the way back from each to its file and column.</summary>
internal sealed class StackedRows
{
    private const int MostPlaces = 6;

    private readonly List<DataPart> _parts;
    private readonly List<DataPart> _filled;
    private readonly int[] _starts;

    public StackedRows(List<DataPart> parts)
    {
        (_parts, _filled) = (parts, parts.FindAll(part => part.Rows.Length > 0));
        _starts = new int[_filled.Count];
        for (int i = 0; i < _starts.Length; i++)
        {
            _starts[i] = Count;
            Count = checked(Count + _filled[i].Rows.Length);
        }

        Readings = [.. parts.Select(part => part.Data).OfType<FitData>().Distinct()];
        Skipped = parts.Sum(part => part.Gaps.Length + (part.Data?.Skipped ?? 0));
    }

    public int Count { get; }

    /// <summary>How many rows lacked a value, counted for each part.</summary>
    public int Skipped { get; }

    /// <summary>The passes over files that the parts came from.</summary>
    public List<FitData> Readings { get; }

    public bool HasReplicates => _parts.Exists(part => part.Replicate is not null);

    /// <summary>The part that holds a row, and the row's index in what was read for that part.</summary>
    public (DataPart Part, int Row) Find(int index)
    {
        int found = Array.BinarySearch(_starts, index);
        int part = found >= 0 ? found : ~found - 1;
        return (_filled[part], _filled[part].Rows[index - _starts[part]]);
    }

    /// <summary>One of <see cref="FitData.All"/>, through all parts.</summary>
    public DataColumn Stack(DataColumn first, int column)
    {
        var values = new double[Count];
        int next = 0;
        foreach (DataPart part in _filled)
        {
            DataColumn own = part.Data!.All[column];
            ReadOnlySpan<double> source = (own.Members?[part.Member] ?? own.Values).Span;
            foreach (int row in part.Rows)
            {
                values[next++] = source[row];
            }
        }

        DataColumn stacked = first with { Values = values, Members = null };
        return Readings.TrueForAll(data => data.All[column].Place == first.Place)
            ? stacked
            : stacked with { Header = null, Places = "its column in each file" };
    }

    public string[] Labels() => [.. _filled.SelectMany(part => part.Rows.Select(row => part.GroupOf(row)!))];

    /// <summary>Puts the parts that could not be read among the fitted groups, each in its place.</summary>
    public GroupOutcome[] WithFailures(GroupOutcome[] fitted)
    {
        Dictionary<string, GroupOutcome> byLabel = fitted.ToDictionary(group => group.Label);
        return
        [
            .. _parts.SelectMany(part => part.Error is null
                ? part.Groups().Select(label => byLabel.Remove(label, out GroupOutcome? group) ? group : null)
                : [new GroupOutcome(part.Label!, [], Error: part.Error)]).OfType<GroupOutcome>(),
        ];
    }

    /// <summary>The first of some rows, as in <c>3, 7 of a.csv; 2 of b.csv</c>.</summary>
    public string Name(IEnumerable<int> indices) => List(
    [
        .. indices.Order().Select(Find).GroupBy(found => found.Part.Place, (place, rows) =>
            Of(place, [.. rows.Select(found => found.Part.Data!.RowNumber(found.Row))], rows.Count())),
    ]);

    /// <summary>The first of the skipped rows, in the same form.</summary>
    public string NameSkipped() => List(
    [
        .. _parts.Where(part => part.Data is { } data && data.Skipped + part.Gaps.Length > 0).Select(part => Of(
            part.Place,
            [.. part.Gaps.Select(part.Data!.RowNumber).Concat(part.Data.FirstSkipped).Order()],
            part.Data.Skipped + part.Gaps.Length)),
    ]);

    private static string Of(string? place, int[] rows, int total) =>
        Numbers.FirstOf(rows, total) + (place is null ? "" : $" of {place}");

    private static string List(string[] places) => string.Join("; ", places.Take(MostPlaces))
        + (places.Length > MostPlaces ? $"; more in {Numbers.Count(places.Length - MostPlaces, "other place")}" : "");
}
