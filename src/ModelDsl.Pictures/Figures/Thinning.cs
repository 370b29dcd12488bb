namespace ModelDsl.Pictures.Figures;

/// <summary>Picks which of very many rows to draw, so that the picture looks as it would with all of them.</summary>
internal static class Thinning
{
    /// <summary>
    /// Lays a grid over the panel and keeps a row for each cell that has any, and the highest and lowest row of each
    /// column of cells. A row that stands alone is thus never lost, as it would be in a random sample.
    /// </summary>
    /// <param name="panel">The axes.</param>
    /// <param name="layer">The rows.</param>
    /// <param name="outliers">Whether to pick among the outliers, or among the other rows.</param>
    /// <param name="most">The grid grows coarser until about so many remain.</param>
    /// <returns>Indices of rows that the axes can show, in rising order.</returns>
    public static List<int> Rows(Panel panel, Layer layer, bool outliers, int most)
    {
        bool[] isOutlier = new bool[layer.X.Length];
        foreach (int row in layer.Outliers)
        {
            isOutlier[row] = true;
        }

        List<int> rows = [];
        for (int row = 0; row < isOutlier.Length; row++)
        {
            if (isOutlier[row] == outliers && panel.SpotOf(layer, row).IsFinite)
            {
                rows.Add(row);
            }
        }

        // Each coarser grid works on what the last one left, which still has a row for every part of the cloud.
        for (int columns = 512; rows.Count > most && columns >= 16; columns = columns * 3 / 4)
        {
            rows = OnePerCell(panel, layer, rows, columns);
        }

        return rows;
    }

    public static Spot SpotOf(this Panel panel, Layer layer, int row) =>
        new(panel.X.Position(layer.X.Span[row]), panel.Y.Position(layer.Y.Span[row]));

    private static List<int> OnePerCell(Panel panel, Layer layer, List<int> rows, int columns)
    {
        int lines = columns / 2;
        ReadOnlySpan<double> x = layer.X.Span, y = layer.Y.Span;

        // For each column its cells, then its highest and its lowest row; at the end the leftmost and the rightmost.
        int stride = lines + 2;
        int[] kept = new int[(columns * stride) + 2];
        Array.Fill(kept, -1);
        foreach (int row in rows)
        {
            Spot spot = panel.SpotOf(layer, row);
            int column = stride * Math.Clamp((int)(spot.X * columns), 0, columns - 1);
            ref int cell = ref kept[column + Math.Clamp((int)(spot.Y * lines), 0, lines - 1)];
            ref int highest = ref kept[column + lines], lowest = ref kept[column + lines + 1];
            cell = cell < 0 || Shuffled(row) < Shuffled(cell) ? row : cell;
            highest = highest < 0 || y[row] > y[highest] ? row : highest;
            lowest = lowest < 0 || y[row] < y[lowest] ? row : lowest;
            kept[^2] = kept[^2] < 0 || x[row] < x[kept[^2]] ? row : kept[^2];
            kept[^1] = kept[^1] < 0 || x[row] > x[kept[^1]] ? row : kept[^1];
        }

        Array.Sort(kept);
        List<int> distinct = [];
        foreach (int row in kept)
        {
            if (row >= 0 && (distinct.Count == 0 || distinct[^1] != row))
            {
                distinct.Add(row);
            }
        }

        return distinct;
    }

    /// <summary>In sorted data the first row of each cell lies on its edge, and those would draw stripes.</summary>
    private static uint Shuffled(int row) => unchecked((uint)row * 2654435761);
}
