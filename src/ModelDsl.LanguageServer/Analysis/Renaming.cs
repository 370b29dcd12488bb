using ModelDsl.Language.Syntax;

namespace ModelDsl.LanguageServer.Analysis;

/// <summary>Gives a name another spelling wherever it is used, but only if the text then means the same.</summary>
internal static class Renaming
{
    /// <returns>The edits, or else the reason why there are none.</returns>
    public static (List<Edit> Edits, string? Refusal) Of(FitText text, int offset, string name)
    {
        if (text.Outline.NameAt(offset) is not { Symbol: { Place: not null } symbol })
        {
            return ([], "Only a name of this file can be renamed.");
        }

        if (name.Length > Limits.NameLength || TokenReader.Lex(name) is not [var token] || token.Text != name
            || !(token.Type == FitLexer.NAME || TokenReader.IsKeyword(token.Type)))
        {
            return ([], $"'{SourceText.Visible(name)}' is not a name. Use letters, digits and _.");
        }

        List<Edit> edits = symbol.Uses.ConvertAll(use => new Edit(use, name));
        FitText renamed = text.With(edits);
        var (before, after) = (text.File, renamed.File);
        bool isSame = text.Outline.Pattern().SequenceEqual(renamed.Outline.Pattern())
            && after.Diagnostics.Count <= before.Diagnostics.Count
            && (before.HasErrors || before.Models.Select(model => (model.Inputs.Count, model.Structure))
                .SequenceEqual(after.Models.Select(model => (model.Inputs.Count, model.Structure))));
        return isSame ? (edits, null) : ([], $"'{name}' would clash with another name, or change what is fitted.");
    }
}
