using ModelDsl.Storage;
using ModelDsl.Tables.Columns;

namespace ModelDsl.Cli.Predicting;

/// <summary>What <c>fit --json</c> wrote, with its model compiled again.</summary>
internal sealed class StoredFit
{
    /// <param name="text">The JSON.</param>
    /// <param name="name">What to call it in a message.</param>
    public StoredFit(string text, string name)
    {
        var stored = new StoredResult(text, name);
        Model = ModelFile.ParseWithData(stored.Source, name, stored.DataNames).GetModel();
        (Level, StoredColumn[] columns) = (stored.Level, stored.Columns(Model.Core));
        (Inputs, Observed) = (columns[..Model.Inputs.Count], columns[Model.Inputs.Count..]);
        (GroupColumn, Curves) = (stored.GroupColumn, stored.Curves(Model.Core));
    }

    public Model Model { get; }

    public double Level { get; }

    public IReadOnlyList<StoredColumn> Inputs { get; }

    public IReadOnlyList<StoredColumn> Observed { get; }

    /// <summary>The column of <c>--by</c>, if the fit had one.</summary>
    public string? GroupColumn { get; }

    public IReadOnlyList<StoredCurve> Curves { get; }

    public static TimeAxis? TimeOf(StoredColumn column) =>
        column.Origin is null ? null : new(column.Origin, column.Unit!);

    public Predictor PredictorOf(StoredCurve curve) => new(Model, curve.Fit!);
}
