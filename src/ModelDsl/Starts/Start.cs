namespace ModelDsl.Starts;

/// <summary>A point within the bounds, and which of its values are still to be searched for.</summary>
internal sealed record Start(double[] Point, bool[] Unknown)
{
    public bool IsComplete => !Unknown.AsSpan().Contains(true);

    public Start Select(int[] chosen) => new(Point.At(chosen), Unknown.At(chosen));
}
