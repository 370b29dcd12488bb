using ModelDsl.LanguageServer.Analysis;

namespace ModelDsl.LanguageServer.Protocol;

/// <summary>One version of an open file, and the answers on it in the protocol's shapes.</summary>
internal sealed class Document(string uri, int? version, FitText text)
{
    private readonly Lines _lines = new(text.Text);

    public string Uri { get; } = uri;

    public static Document Open(TextDocument document) => new(document.Uri, document.Version, new(
        document.Text ?? "", System.Uri.UnescapeDataString(document.Uri[(document.Uri.LastIndexOf('/') + 1)..])));

    public Document After(TextChange change, int? newVersion) => new(Uri, newVersion, text.With(
        [new(change.Range is { } range ? _lines.SpanOf(range) : new(0, text.Text.Length), change.Text)]));

    public object Diagnostics() =>
        new { Uri, Version = version, Diagnostics = text.File.Diagnostics.Select(Shape).ToList() };

    public object Fixes(TextRange range)
    {
        TextSpan span = _lines.SpanOf(range);
        return text.File.Diagnostics.Where(found => found.Span.Start <= span.End && span.Start <= found.Span.End)
            .SelectMany(found => QuickFix.Of(text, found).Select((fix, i) => new
            {
                fix.Title,
                Kind = "quickfix",
                Diagnostics = new[] { Shape(found) },
                IsPreferred = i == 0,
                Edit = Shape([fix.Edit]),
            })).ToList();
    }

    public object Completions(Position position) => Completion.At(text.Outline, _lines.OffsetOf(position))
        .Select(symbol => new
        {
            Label = symbol.Name,
            Kind = KindOf(symbol.Role),
            Detail = symbol.Arguments.Count > 0 ? symbol.Signature : Description.NameOf(symbol.Role),
            symbol.Documentation,
            SortText = (symbol.Place is null ? "1" : "0") + symbol.Name,
        }).ToList();

    public object? Signature(Position position)
    {
        if (Completion.CallAt(text.Outline, _lines.OffsetOf(position)) is not var (callee, active))
        {
            return null;
        }

        // Labels as offsets, since the text of one argument may occur in another, or in the name.
        List<object> parameters = [];
        int start = callee.Name.Length + "(".Length;
        foreach (Symbol argument in callee.Arguments)
        {
            parameters.Add(new { Label = new[] { start, start + argument.Declaration.Length } });
            start += argument.Declaration.Length + ", ".Length;
        }

        var signature = new { Label = callee.Signature, callee.Documentation, Parameters = parameters };
        return new { Signatures = new[] { signature }, ActiveSignature = 0, ActiveParameter = active };
    }

    public object? Hover(Position position, bool isMarkdown)
    {
        if (Description.At(text, _lines.OffsetOf(position)) is not { } found)
        {
            return null;
        }

        string Code(string code) => isMarkdown ? Markdown.Code(code) : code;
        List<string> parts =
            [Code(found.Declaration), .. found.Prose.Select(prose => isMarkdown ? Markdown.Prose(prose) : prose)];
        parts.AddRange(found.Derivatives is [] ? [] : [Code(string.Join('\n', found.Derivatives))]);
        return new
        {
            Contents = new { Kind = isMarkdown ? "markdown" : "plaintext", Value = string.Join("\n\n", parts) },
            Range = _lines.RangeOf(found.Span),
        };
    }

    public object? Definition(Position position) => SymbolAt(position)?.Place is { } place ? Shape(place) : null;

    public object? References(Position position) => SymbolAt(position)?.Uses.ConvertAll(Shape);

    /// <summary>Null unless there is a name that can be renamed.</summary>
    public TextRange? OwnName(Position position) =>
        text.Outline.NameAt(_lines.OffsetOf(position)) is { Symbol.Place: not null } name
            ? _lines.RangeOf(name.Span)
            : null;

    public (object Edit, string? Refusal) Rename(Position position, string name)
    {
        (List<Edit> edits, string? refusal) = Renaming.Of(text, _lines.OffsetOf(position), name);
        return (Shape(edits), refusal);
    }

    /// <summary>The protocol's CompletionItemKind.</summary>
    private static int KindOf(Role role) => role switch
    {
        Role.Function or Role.Loss or Role.Distribution => 3,
        Role.Input or Role.Observed or Role.NoiseColumn => 5,
        Role.Keyword => 14,
        Role.Constant => 21,
        _ => 6,
    };

    private Symbol? SymbolAt(Position position) => text.Outline.NameAt(_lines.OffsetOf(position))?.Symbol;

    private object Shape(TextSpan span) => new { Uri, Range = _lines.RangeOf(span) };

    private object Shape(Diagnostic diagnostic) => new
    {
        Range = _lines.RangeOf(diagnostic.Span),
        Severity = diagnostic.IsError ? 1 : 2,
        Code = diagnostic.Id,
        Source = "modeldsl",
        diagnostic.Message,
    };

    private object Shape(List<Edit> edits) => new
    {
        Changes = new Dictionary<string, object>
        {
            [Uri] = edits.ConvertAll(edit => new { Range = _lines.RangeOf(edit.Span), NewText = edit.Text }),
        },
    };
}
