using System.Text.Json;
using ModelDsl.Cli.Formatting;

namespace ModelDsl.Cli.Reports;

/// <summary>A result that is a list of rows, in each of the three forms of output.</summary>
internal interface IAnswer
{
    Grid ToGrid();

    void WriteCsv(CsvWriter csv);

    /// <summary>Writes its members into the one object that is printed.</summary>
    void WriteJson(Utf8JsonWriter json);
}
