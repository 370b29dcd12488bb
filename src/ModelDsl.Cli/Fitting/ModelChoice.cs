using ModelDsl.Cli.Errors;
using ModelDsl.Cli.Options;
using ModelDsl.Tables.Cells;

namespace ModelDsl.Cli.Fitting;

/// <summary>The model and the loss that a text and the options name, compiled against a table's headers.</summary>
internal sealed class ModelChoice
{
    /// <param name="text">The model's text.</param>
    /// <param name="table">Null if there is none to tell data from parameters.</param>
    /// <param name="arguments">The options.</param>
    public ModelChoice(ModelText text, Table? table, Arguments arguments)
    {
        ModelFile file = text.Parse(table, arguments);
        if (file.ModelNames.Count > 1 && !arguments.Has(Flags.Model))
        {
            throw new InputException($"{text.Path ?? "The text"} has several models: "
                + $"{string.Join(", ", file.ModelNames.Take(20))}. Choose one with --model NAME.");
        }

        Model = file.GetModel(arguments.Text(Flags.Model));
        if (LacksInput && table is not null && Lookalike(table, arguments) is { } input)
        {
            Model = text.Parse(table, arguments, input).GetModel(arguments.Text(Flags.Model));
        }

        FitSettings.RequireKnown(arguments, Model.Parameters);
        ColumnBinder.RequireUsed(arguments, [.. Model.Inputs, .. Model.Observed, .. Model.NoiseColumns]);
        Loss = arguments.Text(Flags.Loss) is { } name ? file.GetLoss(name) : null;
    }

    public Model Model { get; }

    public Loss? Loss { get; }

    /// <summary>A formula without inputs is rarely meant: more often its input was taken for a parameter.</summary>
    public bool LacksInput => Model is { Inputs.Count: 0, Observed.Count: 1, Parameters.Count: > 1 };

    /// <summary>The one parameter that is a header but for letter case, and that no option treats as one.</summary>
    private string? Lookalike(Table table, Arguments arguments) => Model.Parameters
        .Except(FitSettings.NamedParameters(arguments))
        .Where(name => table.HasHeader && table.Find(name) is not null)
        .ToList() is [var only] ? only : null;
}
