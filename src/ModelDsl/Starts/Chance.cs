using ModelDsl.Evaluation;

namespace ModelDsl.Starts;

/// <summary>The one stream of random numbers that a search draws from.</summary>
internal sealed class Chance(int seed)
{
    private SplitMix _random = new(seed, -2);

    public bool Odds(double probability) => _random.Uniform() < probability;

    public int Below(int count) => _random.Below(count);

    public double Normal() => _random.Normal();

    public double Between(double low, double high) => low + ((high - low) * _random.Uniform());

    /// <summary>Uniform in the logarithm.</summary>
    public double Size(double low, double high) => low * Math.Exp(Math.Log(high / low) * _random.Uniform());

    /// <summary>An index, as likely as the step up to it in some running sums.</summary>
    public int Pick(ReadOnlySpan<double> totals)
    {
        double mark = _random.Uniform() * totals[^1];
        int low = 0;
        for (int high = totals.Length - 1; low < high;)
        {
            int middle = (low + high) / 2;
            (low, high) = totals[middle] > mark ? (low, middle) : (middle + 1, high);
        }

        return low;
    }

    public Rows Sample(Rows rows, int count) => rows.Sample(count, ref _random);
}
