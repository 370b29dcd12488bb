using ModelDsl;

namespace Consumer;

/// <summary>Says what the texts of the folder Language mean.</summary>
internal static class Grammar
{
    /// <summary>The roles, residuals, loss and derived values of each model, at arbitrary numbers.</summary>
    public static string Describe(IEnumerable<Model> models)
    {
        var notes = new Notes();
        foreach (Model model in models)
        {
            Describe(notes, model.Name, model);
        }

        return notes.ToString();
    }

    public static IEnumerable<Model> ParseFiles(string folder) =>
        from path in Directory.GetFiles(folder, "*.fit").Order(StringComparer.Ordinal)
        let file = ModelFile.Parse(File.ReadAllText(path), Path.GetFileName(path))
        from name in file.ModelNames
        select file.GetModel(name);

    /// <summary>Each line is a bare formula, perhaps with a table's columns after a bar.</summary>
    public static string DescribeFormulas(string path)
    {
        var notes = new Notes();
        foreach (string line in File.ReadLines(path))
        {
            string[] parts = line.Split(" | ");
            Describe(notes, line, Model.Parse(parts[0], parts.Skip(1).SelectMany(names => names.Split(' '))));
        }

        return notes.ToString();
    }

    private static void Describe(Notes notes, string name, Model model)
    {
        double[] values = [.. model.Parameters.Select((_, i) => 0.7 + 0.13 * i)];
        ReadOnlyMemory<double>[] columns =
            [.. model.Inputs.Concat(model.Observed).Select((_, i) => new[] { 0.31 + 0.17 * i, 1.9 + 0.23 * i })];
        var held = new FitOptions { Fixed = model.Parameters.Zip(values).ToDictionary() };
        FitResult fit = model.Fit(columns, held);
        notes.Add(name, model.Inputs, model.Observed, model.Parameters, model.Residuals(columns, values),
            fit.Loss.ToString(), fit.Derived.ToDictionary(derived => derived.Name, derived => derived.Value));
    }
}
