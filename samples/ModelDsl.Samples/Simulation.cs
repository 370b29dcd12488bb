using MathNet.Numerics.Distributions;

namespace ModelDsl.Samples;

/// <summary>Seeded random numbers for made-up measurements.</summary>
internal sealed class Simulation(int seed)
{
    private readonly Random _random = new(seed);

    public double Noise(double sigma) => Normal.Sample(_random, 0, sigma);

    public double Count(double mean) => Poisson.Sample(_random, mean);

    public double Successes(int trials, double chance) => Binomial.Sample(_random, chance, trials);

    public double Between(double low, double high) => low + ((high - low) * _random.NextDouble());

    public double[] Between(double low, double high, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => Between(low, high))];
}
