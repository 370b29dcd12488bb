namespace ModelDsl.Objectives;

/// <summary>
/// Lets a large fit work in the array that the thread's last one used. The reference is weak, so the collector may
/// take the array at any time.
/// </summary>
internal static class SpareRows
{
    /// <summary>From here on, an array of doubles is a large object.</summary>
    public const int Least = 10_000;

    [ThreadStatic]
    private static WeakReference<double[]?>? _spare;

    /// <summary>The contents are whatever was there before.</summary>
    public static double[] Take(int count)
    {
        if (_spare is null || !_spare.TryGetTarget(out double[]? array) || array.Length != count)
        {
            return GC.AllocateUninitializedArray<double>(count);
        }

        _spare.SetTarget(null);
        return array;
    }

    /// <summary>Nothing may use the array afterwards.</summary>
    public static void Return(double[] array) => (_spare ??= new(null)).SetTarget(array);
}
