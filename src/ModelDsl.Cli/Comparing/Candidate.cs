using ModelDsl.Cli.Data;
using ModelDsl.Cli.Errors;
using ModelDsl.Cli.Terminals;

namespace ModelDsl.Cli.Comparing;

/// <summary>One of the models to compare.</summary>
/// <param name="Title">Its formula, or its name in a file.</param>
/// <param name="Model">The model.</param>
/// <param name="Binding">Its columns.</param>
internal sealed record Candidate(string Title, Model Model, ColumnBinding Binding)
{
    /// <summary>The title, fit for a message.</summary>
    public string Quoted => $"\"{PlainText.Shorten(Title, 60)}\"";

    /// <summary>Fits it to its own columns among those of all candidates.</summary>
    public Contestant Fit(FitData data, FitOptions options)
    {
        ReadOnlyMemory<double>[] columns =
            [.. Binding.Names.Select(
                name => data.Columns.First(column => column.Number == name.Column.Index + 1).Values)];
        try
        {
            return new(this, columns, Model.Fit(columns, options));
        }
        catch (ArgumentException refusal) when (Failures.IsRefusal(refusal))
        {
            throw new InputException($"{Quoted}: {refusal.Message}");
        }
    }
}

/// <summary>A candidate with its fit.</summary>
internal sealed record Contestant(Candidate Candidate, ReadOnlyMemory<double>[] Columns, FitResult Result);
