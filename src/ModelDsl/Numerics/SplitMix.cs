namespace ModelDsl.Numerics;

/// <summary>
/// The SplitMix64 generator. Unlike <see cref="Random"/>, it costs nothing to seed, and its sequence cannot change
/// with the runtime.
/// </summary>
/// <param name="seed">The user's seed.</param>
/// <param name="stream">Tells apart the independent uses of one seed.</param>
internal struct SplitMix(int seed, int stream = 0)
{
    private ulong _state = Mix(((ulong)(uint)seed << 32) | (uint)stream);

    public ulong Next() => Mix(_state += 0x9E3779B97F4A7C15);

    /// <summary>Uniform from 0 up to, but without, 1.</summary>
    public double Uniform() => (Next() >> 11) * (1.0 / (1L << 53));

    /// <summary>Standard normal, by Box and Muller.</summary>
    public double Normal() => Math.Sqrt(-2 * Math.Log(1 - Uniform())) * Math.Cos(2 * Math.PI * Uniform());

    public int Below(int count) => (int)(((Next() >> 32) * (uint)count) >> 32);

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
