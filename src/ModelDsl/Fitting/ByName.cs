namespace ModelDsl.Fitting;

/// <summary>
/// A dictionary among the options. It compares by content, so that a copy of them equals the original.
/// </summary>
internal readonly struct ByName<T>(IDictionary<string, T> values, string? option = null) : IEquatable<ByName<T>>
{
    public IDictionary<string, T> Values { get; } = values ?? throw new ArgumentNullException(option);

    public ByName<T> Copy() => new(new Dictionary<string, T>(Values, (Values as Dictionary<string, T>)?.Comparer));

    public bool Equals(ByName<T> other) => Values.Count == other.Values.Count && Values.All(other.Values.Contains);

    public override bool Equals(object? obj) => obj is ByName<T> other && Equals(other);

    /// <summary>The content may change.</summary>
    public override int GetHashCode() => 0;
}
