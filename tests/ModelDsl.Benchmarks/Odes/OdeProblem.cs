using ModelDsl.Tables;
using ModelDsl.Tables.Columns;

namespace ModelDsl.Benchmarks.Odes;

/// <summary>Differential equations to fit to the file of that name in samples/data.</summary>
/// <param name="Columns">The time, then what was observed of each state.</param>
internal sealed record OdeProblem(string Name, double[] Start, double[][] Columns)
{
    public static OdeProblem[] ReadAll() =>
    [
        Read("pinene", states: 5, [1e-4, 1e-4, 1e-4, 1e-4, 1e-4]),
        Read("lynx", states: 2, [0.7, 0.04, 0.7, 0.04, 30, 4]),
        Read("robertson", states: 3, [0.1, 1e7, 3000]),
    ];

    private static OdeProblem Read(string name, int states, double[] start)
    {
        using var table = TableFile.Open(Find(Path.Combine("samples", "data", $"{name}.csv")));
        int[] columns = [.. Enumerable.Range(0, 1 + states)];
        TableData data = table.Read([.. columns.Select(column => new ColumnRequest(column))]);
        return new(name, start, [.. columns.Select(column => data.Numbers(column).ToArray())]);
    }

    /// <summary>The program is built somewhere below the root of the repository.</summary>
    private static string Find(string path)
    {
        for (DirectoryInfo? folder = new(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            if (File.Exists(Path.Combine(folder.FullName, path)))
            {
                return Path.Combine(folder.FullName, path);
            }
        }

        throw new FileNotFoundException($"No folder above {AppContext.BaseDirectory} holds {path}.");
    }
}
