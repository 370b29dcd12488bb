namespace ModelDsl.Reports;

/// <summary>Which axes are logarithmic.</summary>
[Flags]
internal enum LogAxes
{
    None = 0,
    X = 1,
    Y = 2,
}
