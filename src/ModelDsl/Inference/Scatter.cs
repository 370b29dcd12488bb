using ModelDsl.Evaluation;
using ModelDsl.NoiseModels;

namespace ModelDsl.Inference;

/// <summary>How a new measurement lies around one equation's curve.</summary>
internal abstract class Scatter
{
    /// <summary>Its standard deviation at each row, where the curve has the given values.</summary>
    public abstract double[] Deviations(Rows inputs, double[] values);

    /// <summary>Corrects bands that were made for normal noise.</summary>
    public virtual Prediction[] Reshape(Rows inputs, Prediction[] predictions, double quantile) => predictions;
}

internal sealed class NormalScatter(NoiseCurve noise) : Scatter
{
    public override double[] Deviations(Rows inputs, double[] values) => Array.ConvertAll(values, noise.At);
}

internal sealed class DistributedScatter(LikelihoodModel model, double[] parameters, int equation) : Scatter
{
    public override double[] Deviations(Rows inputs, double[] values) => model.Deviations(inputs, parameters, equation);

    /// <summary>
    /// The mean's own error moves each quantile of a count outward, by what it adds to a normal band.
    /// </summary>
    public override Prediction[] Reshape(Rows inputs, Prediction[] predictions, double quantile)
    {
        ArgumentRows arguments = model.Arguments(inputs, parameters, equation);
        for (int i = 0; model.Distributions[equation] is Counts counts && i < predictions.Length; i++)
        {
            (double mean, double error, _, _) = predictions[i];
            (double most, double noise) = (counts.Most(arguments[i]), Math.Sqrt(counts.Variance(arguments[i])));
            double shift = quantile * (double.Hypot(error, noise) - noise);
            if (most >= 0 && double.IsFinite(mean + shift))
            {
                (double lower, double upper) = Counts.MeanBand(mean, most, quantile * error);
                predictions[i] = new(mean, error, new(lower, upper), new(
                    Counts.Quantile(mean - shift, most, -quantile), Counts.Quantile(mean + shift, most, quantile)));
            }
        }

        return predictions;
    }
}
