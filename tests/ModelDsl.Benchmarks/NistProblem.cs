using System.Globalization;
using System.Text.RegularExpressions;

namespace ModelDsl.Benchmarks;

/// <summary>A non-linear problem from NIST's Statistical Reference Datasets, read from its .dat file.</summary>
/// <param name="Columns">The inputs, then y.</param>
/// <param name="Starts">The two official starts.</param>
internal sealed partial record NistProblem(
    string Name,
    Model Model,
    ReadOnlyMemory<double>[] Columns,
    Dictionary<string, double>[] Starts,
    double[] Values,
    double[] StandardErrors,
    double Rss)
{
    /// <summary>The problems in the folder that the options name; none, with a note, if they name none.</summary>
    public static NistProblem[] ReadAll(Settings settings)
    {
        string[] files = settings.Nist is { } folder ? Directory.GetFiles(folder.FullName, "*.dat") : [];
        if (files.Length == 0)
        {
            Console.WriteLine("Not run: give --nist a folder with NIST's non-linear regression .dat files.");
        }

        return [.. files.Order(StringComparer.Ordinal).Select(Read)];
    }

    private static NistProblem Read(string path)
    {
        string text = File.ReadAllText(path);
        Match equation = Equation().Match(text), data = Data().Match(text), rss = SumOfSquares().Match(text);
        string[][] parameters = [.. Parameter().Matches(text).Select(match => Words(match.Value))];
        if (!equation.Success || !data.Success || !rss.Success || parameters.Length == 0)
        {
            throw new InvalidDataException($"{path} is not laid out like NIST's non-linear regression files.");
        }

        string[] names = Words(data.Groups[1].Value);
        double[][] rows = [.. Words(data.Groups[2].Value).Select(Number).Chunk(names.Length)];
        string formula = string.Join(' ', Words(equation.Groups[1].Value))
            .Replace('[', '(').Replace(']', ')').Replace("arctan", "atan", StringComparison.Ordinal);
        var model = Model.Parse(
            $"model Nist({string.Join(", ", names[1..])}) {{\n" +
            $"param {string.Join(", ", parameters.Select(p => p[0]))}\n{formula}\n}}");

        // A parameter's line reads: name = start1 start2 value error.
        return new(
            Path.GetFileNameWithoutExtension(path),
            model,
            [.. Enumerable.Range(1, names.Length).Select(c => rows.Select(row => row[c % names.Length]).ToArray())],
            [.. Enumerable.Range(2, 2).Select(start => parameters.ToDictionary(p => p[0], p => Number(p[start])))],
            [.. parameters.Select(p => Number(p[4]))],
            [.. parameters.Select(p => Number(p[5]))],
            Number(rss.Groups[1].Value));
    }

    private static string[] Words(string text) => text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^Model:.*?^ *((?:y|log\[y\]) *=.*?)\+ *e\s*$", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Equation();

    [GeneratedRegex(@"^ *b\d+ *=( +\S+){4}", RegexOptions.Multiline)]
    private static partial Regex Parameter();

    [GeneratedRegex(@"^Residual Sum of Squares: *(\S+)", RegexOptions.Multiline)]
    private static partial Regex SumOfSquares();

    [GeneratedRegex(@"^Data: +(y(?: +x\d*)+)\s+(.*)", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Data();
}
