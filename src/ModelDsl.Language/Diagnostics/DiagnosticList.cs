namespace ModelDsl.Language.Diagnostics;

/// <summary>Collects the diagnostics of one text.</summary>
internal sealed class DiagnosticList(SourceText source)
{
    private readonly List<Diagnostic> _items = [];

    public SourceText Source { get; } = source;

    /// <summary>Counts every error, even those that are not kept.</summary>
    public int ErrorCount { get; private set; }

    public bool IsFull => ErrorCount >= Limits.Diagnostics;

    public void Report(Fault fault, TextSpan span, string message)
    {
        var diagnostic = new Diagnostic(fault, Source, span, message);
        if (diagnostic.IsError ? !IsFull : _items.Count < Limits.Diagnostics)
        {
            _items.Add(diagnostic);
        }

        ErrorCount += diagnostic.IsError ? 1 : 0;
    }

    public void Report(LimitException limit, TextSpan span) => Report(Fault.LimitExceeded, span, limit.Message);

    /// <summary>
    /// Does work that may pass a limit. Once a budget is spent, that is reported and no more is done.
    /// </summary>
    public void WithinLimits(Budget budget, TextSpan span, Action work)
    {
        try
        {
            if (!budget.IsSpent)
            {
                work();
            }
        }
        catch (LimitException limit)
        {
            Report(limit, span);
        }
    }

    /// <exception cref="LanguageException">An error was reported.</exception>
    public void ThrowIfErrors()
    {
        if (ErrorCount > 0)
        {
            throw new LanguageException(InTextOrder());
        }
    }

    public IReadOnlyList<Diagnostic> InTextOrder() =>
        _items.Count < 2 ? _items : [.. _items.OrderBy(d => d.Span.Start)];
}
