namespace ModelDsl.Evaluation;

/// <summary>The rule for a span that takes a result for each value of another.</summary>
internal static class Destination
{
    /// <summary>It must be as long as the source, and either be the source or lie apart from it.</summary>
    public static void Check(ReadOnlySpan<double> destination, ReadOnlySpan<double> source, string sourceName)
    {
        if (source.Length != destination.Length)
        {
            throw Refusal.Of(
                $"{sourceName} has {source.Length} values, but the destination has room for {destination.Length}.");
        }

        if (source.Overlaps(destination, out int offset) && offset != 0)
        {
            throw Refusal.Of($"The destination overlaps {sourceName}. It must be the same span, or lie apart from it.");
        }
    }
}
