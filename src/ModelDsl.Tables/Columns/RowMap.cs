namespace ModelDsl.Tables.Columns;

/// <summary>
/// Each kept row's place in the file, as runs in which data rows and lines both count up by one. A clean file is a
/// single run.
/// </summary>
internal sealed class RowMap
{
    // Triples of index, row and line: a list of a struct would have to be compiled at every start.
    private readonly List<int> runs = [];

    public int RunCount => runs.Count / 3;

    public void StartRun(int index, int row, int line)
    {
        runs.Add(index);
        runs.Add(row);
        runs.Add(line);
    }

    /// <summary>Adds a batch that starts after so many kept rows and so many rows in all.</summary>
    public void Append(RowMap batch, int kept, int seen)
    {
        for (int i = 0; i < batch.runs.Count; i += 3)
        {
            StartRun(kept + batch.runs[i], seen + batch.runs[i + 1], batch.runs[i + 2]);
        }
    }

    public int Row(int index) => Find(index, 1);

    public int Line(int index) => Find(index, 2);

    private int Find(int index, int part)
    {
        int low = 0;
        for (int high = RunCount - 1; low < high;)
        {
            int middle = (low + high + 1) / 2;
            (low, high) = runs[3 * middle] <= index ? (middle, high) : (low, middle - 1);
        }

        return runs[(3 * low) + part] + index - runs[3 * low];
    }
}
