using ModelDsl.Language;
using ModelDsl.Language.Binding;

namespace ModelDsl.LanguageServer.Analysis;

/// <summary>One version of a text. It is compiled and outlined when that is first needed.</summary>
internal sealed class FitText(string text, string fileName)
{
    public string Text { get; } = text;

    public FitFile File => field ??= new(Text, fileName);

    public Outline Outline => field ??= new(Text, BareRole);

    private BoundModel? Bare => File.Models is [{ IsBare: true } model] ? model : null;

    /// <summary>The model that a region lies in.</summary>
    public BoundModel? ModelOf(Region region) => region.Outward().Last().Model is { Place: { } place }
        ? File.Models.Find(model => model.NameSpan.Start == place.Start)
        : Bare;

    /// <summary>The text after some edits, which are in order and do not overlap.</summary>
    public FitText With(IEnumerable<Edit> edits)
    {
        var result = new System.Text.StringBuilder();
        int done = 0;
        foreach (Edit edit in edits)
        {
            result.Append(Text, done, edit.Span.Start - done).Append(edit.Text);
            done = edit.Span.End;
        }

        return new(result.Append(Text, done, Text.Length - done).ToString(), fileName);
    }

    private Role BareRole(string name) => Bare is not { } model ? Role.Parameter
        : model.Inputs.Contains(name) ? Role.Input
        : model.Observed.Contains(name) ? Role.Observed
        : Role.Parameter;
}

/// <summary>Puts a text in the place of a stretch.</summary>
internal sealed record Edit(TextSpan Span, string Text);
