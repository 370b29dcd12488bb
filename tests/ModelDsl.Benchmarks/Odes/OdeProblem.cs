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

    /// <summary>Fits from the start, with the class that the generator made of the problem's .fit file.</summary>
    public FitResult FitGenerated(FitOptions options)
    {
        (double[][] c, double[] s) = (Columns, Start);
        return Name switch
        {
            "pinene" => Pinene.Fit(
                c[0], c[1], c[2], c[3], c[4], c[5], new Pinene.Parameters(s[0], s[1], s[2], s[3], s[4]), options),
            "lynx" => Lynx.Fit(c[0], c[1], c[2], new Lynx.Parameters(s[0], s[1], s[2], s[3], s[4], s[5]), options),
            _ => Robertson.Fit(c[0], c[1], c[2], c[3], new Robertson.Parameters(s[0], s[1], s[2]), options),
        };
    }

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
