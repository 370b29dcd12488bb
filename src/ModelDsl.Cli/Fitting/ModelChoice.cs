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

        string? chosen = arguments.Text(Flags.Model);
        Model = file.GetModel(chosen);
        Model = table is null ? Model : WithInput(Model, text, chosen, table, arguments);
        FitSettings.RequireKnown(arguments, Model.Parameters);
        ColumnBinder.RequireUsed(arguments, [.. Model.Inputs, .. Model.Observed, .. Model.NoiseColumns]);
        Loss = arguments.Text(Flags.Loss) is { } name ? file.GetLoss(name) : null;
    }

    public Model Model { get; }

    public Loss? Loss { get; }

    public bool LacksInput => HasNoInput(Model);

    /// <summary>
    /// Gives a formula without inputs those parameters that are headers but for a unit or letter case.
    /// </summary>
    public static Model WithInput(Model model, ModelText text, string? name, Table table, Arguments arguments)
    {
        if (!HasNoInput(model) || !table.HasHeader)
        {
            return model;
        }

        List<string> alike =
            [.. model.Parameters.Except(FitSettings.NamedParameters(arguments)).Where(p => table.Find(p) is not null)];

        // Without their units these would be data anyway, whereas a beside A is often a parameter.
        List<string> bare = alike.FindAll(p => table.Columns[table.Find(p)!.Value].BareName == p);
        List<string> inputs = bare.Count > 0 ? bare : alike.Count == 1 ? alike : [];
        return inputs.Count > 0 ? text.Parse(table, arguments, inputs).GetModel(name) : model;
    }

    /// <summary>A formula without inputs is rarely meant: more often its input was taken for a parameter.</summary>
    private static bool HasNoInput(Model model) =>
        model is { Inputs.Count: 0, Observed.Count: 1, Parameters.Count: > 1 };
}
