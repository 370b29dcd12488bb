namespace ModelDsl.Cli.Data;

/// <summary>A fit to rows that were read from files.</summary>
internal sealed class FileFit(FitData data) : FinishedFit(data)
{
    public new FitData Data => (FitData)base.Data;
}
