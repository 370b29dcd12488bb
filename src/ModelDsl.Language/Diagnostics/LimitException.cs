namespace ModelDsl.Language.Diagnostics;

/// <summary>Abandons work that has passed one of the <see cref="Limits"/>. It always ends as a diagnostic.</summary>
internal sealed class LimitException(int limit, string what, string remedy)
    : Exception(FormattableString.Invariant($"more than {limit:N0} {what}; {remedy}"));
