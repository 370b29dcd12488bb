using ModelDsl.LanguageServer.Analysis;
using ModelDsl.LanguageServer.Protocol;

namespace ModelDsl.Fuzz;

/// <summary>Asks the language server everything about any text, at a few places. It must never throw.</summary>
internal static class EditorTarget
{
    public static void Run(string text)
    {
        const int Places = 6;
        var document = new Document("file:///fuzz.fit", 1, new FitText(text, "fuzz.fit"));
        var lines = new Lines(text);
        document.Diagnostics();
        document.Fixes(lines.RangeOf(new(0, text.Length)));
        for (int k = 0; k <= Places; k++)
        {
            Position position = lines.RangeOf(new(0, (int)((long)text.Length * k / Places))).End;
            document.Completions(position);
            document.Signature(position);
            document.Hover(position, isMarkdown: true);
            document.Definition(position);
            if (k == Places / 2)
            {
                document.Rename(position, "a");
            }
        }
    }
}
