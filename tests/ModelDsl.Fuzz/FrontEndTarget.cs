using ModelDsl.Language;
using ModelDsl.Language.Diagnostics;
using ModelDsl.Language.Interactive;

namespace ModelDsl.Fuzz;

/// <summary>
/// Takes any text through the model front end, and throws if it is neither handled nor refused properly.
/// </summary>
internal static class FrontEndTarget
{
    /// <returns>The compiled file, which may have errors.</returns>
    public static FitFile Run(string text)
    {
        var file = new FitFile(text, "fuzz.fit", ["t"]);
        foreach (var diagnostic in file.Diagnostics)
        {
            Require(
                diagnostic.Span.Start <= diagnostic.Span.End && diagnostic.Span.End <= text.Length,
                "A place lies outside the text.");
            Require(
                !diagnostic.ToString().Any(c => char.IsControl(c) && c != '\n'),
                "A message holds a control character.");
        }

        Require(file.ToCSharp("Fuzz").Length > 0, "No code was written.");
        foreach (var model in file.HasErrors ? [] : file.Models)
        {
            string[] data = [.. model.Inputs, .. model.Observed];
            var again = new FitFile(model.Source, null, data).Checked().GetModel(model.Name);
            Require(again.Structure == model.Structure, "The source gives another model.");
            var saved =
                new FitFile(new Session().Save(model.Source, data, new SavedSettings())).Checked().GetModel(null);

            // A block has its observed names in the order of its left sides, and a formula in that of first use.
            Require(
                saved.Inputs.SequenceEqual(model.Inputs)
                    && saved.Observed.Order().SequenceEqual(model.Observed.Order()),
                "The saved model has other data.");
        }

        Editing.IsUnfinished(text);
        Editing.Tokens(text);
        EditorTarget.Run(text);
        MayRefuse(() => file.GetLoss(text));
        MayRefuse(() => RowFormula.Condition(text, "--where"));
        MayRefuse(() => RowFormula.Spread(text, "--sigma"));
        MayRefuse(() => new Session().Define(text));
        MayRefuse(() =>
        {
            var formula = new Session().Read(text);
            formula.Differentiate("x").Simplify();
            formula.Evaluate(new Dictionary<string, double>(), 1, _ => _ => 0.5);
        });
        return file;
    }

    private static void MayRefuse(Action work)
    {
        try
        {
            work();
        }
        catch (LanguageException refusal)
        {
            Require(refusal.Diagnostics.Count > 0, "A refusal gives no reason.");
        }
    }

    private static void Require(bool holds, string fault)
    {
        if (!holds)
        {
            throw new InvalidOperationException(fault);
        }
    }
}
