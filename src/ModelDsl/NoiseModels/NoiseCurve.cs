namespace ModelDsl.NoiseModels;

/// <summary>The standard deviation of a new measurement, at some rising values of the curve.</summary>
internal sealed record NoiseCurve(double[] Values, double[] Noises)
{
    /// <summary>The root mean square.</summary>
    public double Typical => Arithmetic.Norm(Noises) / Math.Sqrt(Noises.Length);

    public static NoiseCurve Even(double noise) => new([0], [noise]);

    /// <summary>Between values of one sign and beyond them it follows a power, as such noise mostly does.</summary>
    public double At(double value)
    {
        if (Values.Length == 1)
        {
            return Noises[0];
        }

        int k = 1;
        while (k < Values.Length - 1 && Values[k] < value)
        {
            k++;
        }

        double share = Math.Log(value / Values[k - 1]) / Math.Log(Values[k] / Values[k - 1]);
        return double.IsFinite(share) && Noises[k - 1] > 0
            ? Noises[k - 1] * Math.Pow(Noises[k] / Noises[k - 1], share)
            : double.Lerp(
                Noises[k - 1], Noises[k], Math.Clamp((value - Values[k - 1]) / (Values[k] - Values[k - 1]), 0, 1));
    }
}
