namespace ModelDsl.Reports;

/// <summary>The numbers that stand behind one of a model's names.</summary>
/// <param name="Name">The name in the model.</param>
/// <param name="Header">The user's own name for them, if there is one.</param>
/// <param name="Values">A value for each row that is used.</param>
/// <param name="Unit">What they are measured in, if that is known.</param>
internal record NamedColumn(string Name, string? Header, ReadOnlyMemory<double> Values, string? Unit)
{
    /// <summary>What to call it on an axis or in a header.</summary>
    public string Title => Header ?? Name;

    /// <summary>The name, and what it stands for if that is not plain.</summary>
    public virtual string Description => Header is null || Header == Name ? Name : $"{Name} = {Header}";

    /// <summary>Null unless the numbers were dates or times.</summary>
    public virtual DateScale? Dates => null;
}

/// <summary>How numbers count time.</summary>
/// <param name="Origin">The ticks at which they are 0.</param>
/// <param name="Unit">The ticks in 1.</param>
/// <param name="IsClock">Whether they are times without a date.</param>
/// <param name="Text">The same in words.</param>
internal sealed record DateScale(long Origin, long Unit, bool IsClock, string Text);
