using ModelDsl.Cli.Data;
using ModelDsl.Cli.Errors;
using ModelDsl.Cli.Terminals;
using ModelDsl.Tables.Columns;

namespace ModelDsl.Cli.Comparing;

/// <summary>One of the models to compare.</summary>
/// <param name="Title">Its formula, or its name in a file.</param>
/// <param name="Model">The model.</param>
/// <param name="Binding">Its columns.</param>
internal sealed record Candidate(string Title, Model Model, ColumnBinding Binding)
{
    /// <summary>The title, fit for a message.</summary>
    public string Quoted => $"\"{PlainText.Shorten(Title, 60)}\"";

    private IEnumerable<Column> Observed => Binding.Names.Skip(Binding.InputCount).Select(name => name.Column);

    /// <summary>Refuses two that explain other columns, which their fits would no longer tell by name.</summary>
    public void RequireSameObserved(Candidate other)
    {
        if (Observed.Any() && other.Observed.Any()
            && (!Observed.SequenceEqual(other.Observed) || Model.Equations != other.Model.Equations))
        {
            throw new InputException($"{Quoted} and {other.Quoted} cannot be ranked: one explains "
                + $"{Names(this)} and the other {Names(other)}. Give them the same left side.");
        }

        static string Names(Candidate candidate) => string.Join(", ", candidate.Observed.Select(c => $"\"{c.Name}\""));
    }

    /// <summary>Fits it to its own columns among those of all candidates.</summary>
    public FitResult Fit(FitData data, FitOptions options)
    {
        try
        {
            return Model.Fit(data.Values(Binding), options);
        }
        catch (ArgumentException refusal) when (Failures.IsRefusal(refusal))
        {
            throw new InputException($"{Quoted}: {data.Locate(refusal)}");
        }
    }
}
