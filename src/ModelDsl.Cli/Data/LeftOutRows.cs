namespace ModelDsl.Cli.Data;

/// <summary>The rows that <c>--where</c> left out, for pictures. A cell that holds no number is NaN.</summary>
/// <param name="Columns">In the order of <see cref="FitData.All"/>.</param>
/// <param name="Groups">The group that each row would be in.</param>
internal sealed record LeftOutRows(DataColumn[] Columns, string?[] Groups)
{
    /// <summary>Those of some parts, laid end to end; null if they have none.</summary>
    public static LeftOutRows? Stack(List<DataPart> all)
    {
        List<DataPart> parts = all.FindAll(part => part.Data?.LeftOut is not null);
        return parts is not [var first, ..] ? null : new(
            [
                .. first.Data!.LeftOut!.Columns.Select((column, k) => column with
                {
                    Values = parts.SelectMany(part => Values(part, k).ToArray()).ToArray(),
                    Members = null,
                }),
            ],
            [.. parts.SelectMany(part => part.Data!.LeftOut!.Groups.Select(part.LabelWith))]);

        static ReadOnlyMemory<double> Values(DataPart part, int k) =>
            part.Data!.LeftOut!.Columns[k] is var own && own.Members is { } members ? members[part.Member] : own.Values;
    }
}
