using ModelDsl.Tables.Columns;

namespace ModelDsl.Tables.Cells;

/// <summary>Gathers the batches of one pass over a file, in the file's order, into whole columns.</summary>
internal sealed class ColumnStore
{
    private readonly Table table;
    private readonly ColumnPlan[] plans;
    private readonly double[][] columns;
    private readonly List<string>[] labels;
    private readonly Dictionary<string, int>?[] idOfLabel;
    private readonly RowMap map = new();
    private readonly List<int> skipped = [];
    private int count;
    private int rowsSeen;
    private int leftOut;
    private long labelWeight;

    public ColumnStore(Table table, ColumnPlan[] plans)
    {
        (this.table, this.plans) = (table, plans);
        columns = new double[plans.Length][];
        labels = new List<string>[plans.Length];
        idOfLabel = new Dictionary<string, int>?[plans.Length];
        Evidence = new Evidence[plans.Length];
        for (int k = 0; k < plans.Length; k++)
        {
            (columns[k], labels[k], Evidence[k]) = ([], [], new());
        }
    }

    /// <summary>What each column has shown of the way in which it is written.</summary>
    public Evidence[] Evidence { get; }

    /// <param name="batch">The next rows.</param>
    /// <param name="progress">About what share of the file has now been read.</param>
    public void Add(Batch batch, double progress)
    {
        // In units of one double: a list of runs has room to grow, and a label is a string and a table entry.
        int total = count + batch.Count;
        long held = ((long)total * plans.Length) + (3L * map.RunCount) + labelWeight;
        table.Settings.Limits.CheckValues(table.Name, held);
        for (int k = 0; k < plans.Length; k++)
        {
            var part = batch.Columns[k];
            Reserve(k, total, progress);
            Array.Copy(part.Values, 0, columns[k], count, batch.Count);
            Evidence[k].Append(part.Evidence);
            if (plans[k].Use == ColumnUse.Label)
            {
                Renumber(k, columns[k].AsSpan(count, batch.Count), part.Labels);
            }
        }

        map.Append(batch.Map, count, rowsSeen);
        for (int i = 0; i < batch.Skipped.Count && skipped.Count < RowReader.MostSkippedListed; i++)
        {
            skipped.Add(rowsSeen + batch.Skipped[i]);
        }

        count = total;
        rowsSeen += batch.RowsSeen;
        leftOut += batch.LeftOut;
    }

    public TableData Finish(List<string> notes)
    {
        var labelColumns = new LabelColumn?[plans.Length];
        bool hasTimes = false;
        for (int k = 0; k < plans.Length; k++)
        {
            hasTimes |= plans[k].IsTime;
            if (plans[k].Use == ColumnUse.Label)
            {
                int[] ids = LargeArray.Of<int>(count);
                for (int i = 0; i < count; i++)
                {
                    ids[i] = (int)columns[k][i];
                }

                (labelColumns[k], columns[k]) = (new LabelColumn(labels[k], ids), []);
            }
        }

        var times = hasTimes ? TimeColumns.ToNumbers(table, plans, columns, count, notes) : new TimeAxis?[plans.Length];
        return new TableData(count, columns, labelColumns, times, map)
        {
            SkippedCount = rowsSeen - count - leftOut,
            LeftOutCount = leftOut,
            SkippedRows = skipped,
            Notes = notes,
        };
    }

    /// <summary>
    /// Makes room for as many rows as the whole file seems to have. Touching fresh memory costs about as much as
    /// parsing the numbers, so the aim is never to move a column; room that stays untouched costs nothing.
    /// </summary>
    private void Reserve(int k, int needed, double progress)
    {
        if (needed > columns[k].Length)
        {
            long expected = progress >= 1 ? needed : (long)(1.2 * needed / Math.Max(progress, 1e-6));
            long allowed = table.Settings.Limits.MostValues(expected * plans.Length) / plans.Length;
            int capacity = (int)Math.Max(needed, Math.Min(expected, Math.Min(allowed, table.Settings.Limits.Lines)));
            var larger = LargeArray.Of<double>(capacity);
            Array.Copy(columns[k], larger, count);
            columns[k] = larger;
        }
    }

    /// <summary>A label is numbered at its first kept row, so one that only skipped rows have makes no group.</summary>
    private void Renumber(int k, Span<double> ids, List<string> names)
    {
        var known = idOfLabel[k] ??= [];
        int[] idOfLocal = new int[names.Count];
        Array.Fill(idOfLocal, -1);
        foreach (ref double value in ids)
        {
            string name = names[(int)value];
            ref int id = ref idOfLocal[(int)value];
            if (id < 0 && !known.TryGetValue(name, out id))
            {
                id = labels[k].Count;
                labels[k].Add(name);
                known.Add(name, id);
                labelWeight += 4 + (name.Length / 4);
            }

            value = id;
        }
    }
}
