namespace ModelDsl.Language.Diagnostics;

/// <summary>Counts work, since a short text can expand without end: f(f(f(x))) doubles at each level.</summary>
internal sealed class Budget(int limit, string what)
{
    private long _spent;
    private Budget? _forLimits;

    /// <summary>The search for limits stops when this is spent, so that it never has a text refused.</summary>
    public Budget ForLimits => _forLimits ??= new(Limits.LimitSteps, "steps to find limits");

    public bool IsSpent => _spent > limit;

    public static Budget ForBinding() => new(Limits.Operations, "operations once the functions are expanded");

    public static Budget ForCompiling() => new(Limits.CompileSteps, "steps to differentiate and compile");

    /// <exception cref="LimitException">The budget is used up.</exception>
    public void Spend(int steps)
    {
        _spent += steps;
        if (IsSpent)
        {
            throw new LimitException(limit, what, "make the model smaller, or put each in a file of its own");
        }
    }
}
