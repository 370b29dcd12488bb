using System.Text.Json;

namespace ModelDsl.LanguageServer.Protocol;

// The parts of the Language Server Protocol that the server reads. Members that it ignores are left out.

/// <summary>Both count from 0, and the character in UTF-16 units.</summary>
internal sealed record Position(int Line, int Character);

internal sealed record TextRange(Position Start, Position End);

internal sealed record TextDocument(string Uri, int? Version = null, string? Text = null);

/// <summary>Without a range, the text is the whole document.</summary>
internal sealed record TextChange(string Text, TextRange? Range = null);

internal sealed record InitializeParams(JsonElement Capabilities = default);

internal sealed record DocumentParams(TextDocument TextDocument);

internal sealed record ChangeParams(TextDocument TextDocument, TextChange[] ContentChanges);

internal sealed record PositionParams(TextDocument TextDocument, Position Position);

internal sealed record RangeParams(TextDocument TextDocument, TextRange Range);

internal sealed record RenameParams(TextDocument TextDocument, Position Position, string NewName);
