using System.Text.Json;
using ModelDsl.Cli.Formatting;
using ModelDsl.Cli.Reports;
using ModelDsl.Dynamic.Library;
using ModelDsl.Language;
using ModelDsl.Language.Binding;

namespace ModelDsl.Cli.Commands;

/// <summary>Models of the library, as the command lists them.</summary>
internal sealed class ModelList(IEnumerable<LibraryEntry> entries) : IAnswer
{
    private readonly Listed[] _models =
        [.. entries.Select(entry => new Listed(entry.Group, new FitFile(entry.Text).Checked().GetModel(null)))];

    public Grid ToGrid()
    {
        Grid grid = new Grid().Text("name").Text("formula").Text("summary");
        foreach (IGrouping<string, Listed> group in _models.GroupBy(listed => listed.Group))
        {
            grid.Add();
            grid.Rows.AddRange(group.Select(listed => (string[])[listed.Model.Name, listed.Formula, listed.Summary]));
        }

        return grid;
    }

    public void WriteCsv(CsvWriter csv)
    {
        csv.Header(["name", "group", "formula", "summary"], [], []);
        foreach (Listed listed in _models)
        {
            csv.Text(listed.Model.Name).Text(listed.Group).Text(listed.Formula).Text(listed.Summary).EndRow();
        }
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStartArray("models");
        foreach (Listed listed in _models)
        {
            json.WriteStartObject();
            json.WriteString("name", listed.Model.Name);
            json.WriteString("group", listed.Group);
            json.WriteString("formula", listed.Formula);
            json.WriteString("summary", listed.Summary);
            WriteNames(json, "parameters", listed.Model.Parameters.ConvertAll(parameter => parameter.Name));
            WriteNames(json, "derived", listed.Model.DerivedNames);
            json.WriteString("source", listed.Model.Source);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteNames(Utf8JsonWriter json, string key, List<string> names)
    {
        json.WriteStartArray(key);
        names.ForEach(json.WriteStringValue);
        json.WriteEndArray();
    }

    private sealed record Listed(string Group, BoundModel Model)
    {
        public string Formula => Model.Equations[0].Text;

        /// <summary>The first line of its comment.</summary>
        public string Summary => Model.Documentation!.Split('\n')[0];
    }
}
