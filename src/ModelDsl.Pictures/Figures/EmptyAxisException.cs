namespace ModelDsl.Pictures.Figures;

/// <summary>A logarithmic axis was asked for that would show nothing.</summary>
internal sealed class EmptyAxisException(string title)
    : ArgumentException($"\"{title}\" has no positive value to put on a logarithmic axis. Leave it linear.");
