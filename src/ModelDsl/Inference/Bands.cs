using ModelDsl.Evaluation;
using ModelDsl.NoiseModels;

namespace ModelDsl.Inference;

/// <summary>All that predictions need of a fit. The noise is the standard deviation of a new measurement.</summary>
internal sealed record CurveFit(double[] Parameters, Uncertainty Uncertainty, double Freedom, double Noise)
{
    /// <summary>The noise of each equation, where one figure does not do.</summary>
    public NoiseCurve[]? Noises { get; init; }
}

/// <summary>
/// Confidence and prediction bands by the delta method. They are symmetric on the equation's left side, where the
/// noise was taken to be, and are carried from there to the observed value.
/// </summary>
internal sealed class Bands(Response response, Uncertainty uncertainty, double quantile, Scatter scatter)
{
    public Prediction[] At(Rows inputs)
    {
        double[] values = response.Values(inputs);
        double[] errors = response.Errors(inputs, values, uncertainty);
        double[] noises = scatter.Deviations(inputs, values);
        Interval[][] bands = response.Bands(
            inputs,
            values,
            errors,
            Array.ConvertAll(errors, error => quantile * error),
            [.. errors.Zip(noises, (error, noise) => quantile * double.Hypot(error, noise))]);
        var predictions = new Prediction[values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            double error = response.IsExplicit ? errors[i] : (bands[0][i].Upper - bands[0][i].Lower) / 2;
            predictions[i] = new(values[i], error, bands[1][i], bands[2][i]);
        }

        return scatter.Reshape(inputs, predictions, quantile);
    }
}
