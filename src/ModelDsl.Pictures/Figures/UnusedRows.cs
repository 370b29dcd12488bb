namespace ModelDsl.Pictures.Figures;

/// <summary>Puts the rows that <c>--where</c> left out on a panel.</summary>
internal static class UnusedRows
{
    /// <summary>
    /// An axis grows by at most so many of its lengths for them, since wild values are often the reason.
    /// </summary>
    private const double Reach = 3;

    /// <summary>The panel with the rows of all groups, and its axes widened for them.</summary>
    public static Panel WithUnused(this Panel panel, IFittedRows data, NamedColumn? x, NamedColumn y) =>
        data.LeftOutGroups.Count > 0 && x is not null
            ? panel.WithUnused(data.LeftOutValues(x), data.LeftOutValues(y))
            : panel;

    public static Panel WithUnused(this Panel panel, double[] x, double[] y)
    {
        panel.X.Approach(x, Reach);
        panel.Y.Approach(y, Reach);
        return panel with { Unused = new(null, x, y) };
    }

    /// <summary>The same panel with only those of one group.</summary>
    public static Panel OfGroup(this Panel panel, IFittedRows data, string? group)
    {
        double[] Own(ReadOnlyMemory<double> all) =>
            [.. all.ToArray().Where((_, i) => data.LeftOutGroups[i] == group)];
        return panel.Unused is { } rows ? panel with { Unused = new(null, Own(rows.X), Own(rows.Y)) } : panel;
    }

    /// <summary>The rows that lie within the axes.</summary>
    public static Layer Visible(Panel panel)
    {
        Layer rows = panel.Unused ?? new(null, default, default);
        int[] inside =
        [
            .. Enumerable.Range(0, rows.X.Length)
                .Where(row => panel.SpotOf(rows, row) is { X: >= 0 and <= 1, Y: >= 0 and <= 1 }),
        ];
        return new(null, Array.ConvertAll(inside, i => rows.X.Span[i]), Array.ConvertAll(inside, i => rows.Y.Span[i]));
    }

    /// <summary>Says how many the first panel of a picture does not show; null if it shows all.</summary>
    public static string? Remark(IFittedRows data, Panel panel) =>
        data.LeftOutCount > 0 && data.LeftOutCount - Visible(panel).X.Length is > 0 and var hidden
            ? $"The picture lacks {hidden} of the {Numbers.Count(data.LeftOutCount, "row")} that --where left out."
            : null;
}
