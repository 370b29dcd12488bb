namespace ModelDsl.Tables.Cells;

/// <summary>The batches of one pass over a file, in the file's order, and how they join into whole columns.</summary>
internal sealed class BatchList(Table table, ColumnPlan[] plans)
{
    private readonly List<Batch?> batches = [];
    private int count;
    private long held;

    public void Add(Batch batch) => Set(batches.Count, batch);

    /// <summary>Threads finish their batches in any order.</summary>
    public void Set(int position, Batch batch)
    {
        lock (batches)
        {
            while (batches.Count <= position)
            {
                batches.Add(null);
            }

            batches[position] = batch;
            count += batch.Count;

            // In units of one double: a run of rows is held twice, and a label is a string and a table entry.
            held += ((long)batch.Count * plans.Length) + (3L * batch.Map.RunCount);
            foreach (var column in batch.Columns)
            {
                foreach (string label in column.Labels)
                {
                    held += 4 + (label.Length / 4);
                }
            }

            table.Settings.Limits.CheckValues(table.Name, held);
        }
    }

    public void Clear() => batches.Clear();

    public Evidence EvidenceOf(int column)
    {
        var evidence = new Evidence();
        foreach (var batch in batches)
        {
            evidence.Append(batch!.Columns[column].Evidence);
        }

        return evidence;
    }

    public TableData Join(List<string> notes)
    {
        var numbers = new double[]?[plans.Length];
        var labels = new LabelColumn?[plans.Length];
        bool hasTimes = false;
        for (int k = 0; k < plans.Length; k++)
        {
            hasTimes |= plans[k].IsTime;
            if (plans[k].Use == ColumnUse.Label)
            {
                labels[k] = JoinLabels(k);
            }
            else
            {
                numbers[k] = JoinNumbers(k);
            }
        }

        var map = new RowMap();
        List<int> skipped = [];
        int index = 0;
        int rows = 0;
        foreach (var batch in batches)
        {
            map.Append(batch!.Map, index, rows);
            for (int i = 0; i < batch.Skipped.Count && skipped.Count < RowReader.MostSkippedListed; i++)
            {
                skipped.Add(rows + batch.Skipped[i]);
            }

            index += batch.Count;
            rows += batch.RowsSeen;
        }

        var times = hasTimes ? TimeColumns.ToNumbers(table, plans, numbers, notes) : new TimeAxis?[plans.Length];
        return new TableData(count, numbers, labels, times, map)
        {
            SkippedCount = rows - count,
            SkippedRows = skipped,
            Notes = notes,
        };
    }

    private double[] JoinNumbers(int column)
    {
        double[] values = new double[count];
        int index = 0;
        foreach (var batch in batches)
        {
            batch!.Columns[column].Values.CopyTo(values, index);
            index += batch.Count;
        }

        return values;
    }

    private LabelColumn JoinLabels(int column)
    {
        List<string> names = [];
        Dictionary<string, int> idOfName = [];
        int[] ids = new int[count];
        int index = 0;
        foreach (var batch in batches)
        {
            // A label is numbered at its first kept row, so one that only skipped rows have makes no group.
            var part = batch!.Columns[column];
            int[] idOfLocal = new int[part.Labels.Count];
            Array.Fill(idOfLocal, -1);
            foreach (double value in part.Values)
            {
                ref int id = ref idOfLocal[(int)value];
                if (id < 0 && !idOfName.TryGetValue(part.Labels[(int)value], out id))
                {
                    id = names.Count;
                    names.Add(part.Labels[(int)value]);
                    idOfName.Add(names[id], id);
                }

                ids[index++] = id;
            }
        }

        return new LabelColumn(names, ids);
    }
}
