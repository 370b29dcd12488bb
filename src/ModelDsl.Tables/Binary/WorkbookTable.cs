namespace ModelDsl.Tables.Binary;

internal static class WorkbookTable
{
    public static Table Load(Source source, Settings settings) =>
        throw new TableException($"{source.Name}: this format cannot be read.");
}
