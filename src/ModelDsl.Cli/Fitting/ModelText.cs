using ModelDsl.Cli.Errors;
using ModelDsl.Cli.Options;
using ModelDsl.Dynamic.Library;
using ModelDsl.Tables.Cells;

namespace ModelDsl.Cli.Fitting;

/// <summary>A formula, or the text of a .fit file or of a model of the library.</summary>
/// <param name="Text">The text itself.</param>
/// <param name="Path">The file that it came from, if any.</param>
internal sealed record ModelText(string Text, string? Path = null)
{
    /// <summary>
    /// Above the language's own limit in any encoding, so that its message is the one that users get.
    /// </summary>
    private const int LargestFile = 10_000_000;

    private static readonly string[] DataEndings =
        [".csv", ".tsv", ".dat", ".xlsx", ".xls", ".ods", ".parquet", ".gz", ".json", ".jsonl"];

    /// <summary>
    /// Takes a word of the command line as a file if it looks like the name of one, else as a formula.
    /// </summary>
    public static ModelText From(string operand)
    {
        if (IsFitFile(operand))
        {
            return Load(operand);
        }

        if (LibraryEntry.IsReference(operand))
        {
            return new(LibraryEntry.Find(operand).Text);
        }

        if (operand == "-"
            || Array.Exists(DataEndings, end => operand.EndsWith(end, StringComparison.OrdinalIgnoreCase)))
        {
            throw new InputException(
                $"{operand} stands where a formula or a .fit file belongs. "
                + "The order is: fit MODEL DATA, compare DATA MODEL.");
        }

        // No formula starts with a slash, and none ends in a dot and letters.
        bool isPath = operand.StartsWith('/') || System.IO.Path.GetExtension(operand) is [_, >= 'A', _, ..];
        return isPath && File.Exists(operand) ? Load(operand) : new(operand);
    }

    public static bool IsFitFile(string path) => path.EndsWith(".fit", StringComparison.OrdinalIgnoreCase);

    public static ModelText Load(string path) => new(TextFile.Read(path, LargestFile), path);

    /// <summary>Compiles the text. A bare formula takes its data from the table and the options.</summary>
    /// <param name="table">The table, if there is one.</param>
    /// <param name="arguments">The options.</param>
    /// <param name="inputs">Further names that are data.</param>
    public ModelFile Parse(Table? table, Arguments arguments, List<string>? inputs = null) =>
        ModelFile.ParseWithData(Text, Path, DataNames.Of(Text, table, arguments, inputs ?? []));
}
