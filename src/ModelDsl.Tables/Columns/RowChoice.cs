namespace ModelDsl.Tables.Columns;

internal enum Verdict : byte
{
    /// <summary>The row lacks a value that the choice needs, and counts as skipped.</summary>
    Unknown,
    Kept,
    LeftOut,
}

/// <summary>Which rows of a table to read, by the lines at which an earlier pass found them.</summary>
internal sealed class RowChoice(int lastLine)
{
    private readonly Verdict[] verdicts = new Verdict[lastLine + 1];

    public Verdict this[int line]
    {
        get => line < verdicts.Length ? verdicts[line] : Verdict.Unknown;
        set => verdicts[line] = value;
    }
}
