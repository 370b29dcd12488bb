using ModelDsl.Evaluation;

namespace ModelDsl.Inference;

/// <summary>All that predictions need of a fit. The noise is the standard deviation of a new measurement.</summary>
internal sealed record CurveFit(double[] Parameters, Uncertainty Uncertainty, double Freedom, double Noise);

/// <summary>
/// Confidence and prediction bands by the delta method. They are symmetric on the equation's left side, where the
/// noise was taken to be, and are carried from there to the observed value.
/// </summary>
internal sealed class Bands(Response response, Uncertainty uncertainty, double quantile, double noise)
{
    public double Quantile => quantile;

    public Prediction[] At(Rows inputs)
    {
        double[] values = response.Values(inputs);
        double[] errors = response.Errors(inputs, values, uncertainty);
        Interval[] unit = Band(errors);
        Interval[] confidence = Band(Array.ConvertAll(errors, error => quantile * error));
        Interval[] prediction = Band(Array.ConvertAll(errors, error => quantile * double.Hypot(error, noise)));
        var predictions = new Prediction[values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            double error = response.IsExplicit ? errors[i] : (unit[i].Upper - unit[i].Lower) / 2;
            predictions[i] = new(values[i], error, confidence[i], prediction[i]);
        }

        return predictions;

        Interval[] Band(double[] widths)
        {
            (double[] down, double[] up) =
                (response.Shifted(inputs, values, widths, -1), response.Shifted(inputs, values, widths, 1));
            return [.. down.Select((end, i) => up[i] < end ? new Interval(up[i], end) : new(end, up[i]))];
        }
    }

    /// <summary>For each x, the residual of a measured y, and its standard deviation there.</summary>
    public (double[] Residuals, double[] Deviations) Against(Rows inputs, double y)
    {
        double[] observed = [.. Enumerable.Repeat(y, inputs.Count)];
        double[] errors = response.Errors(inputs, observed, uncertainty);
        return (response.Residuals(inputs, observed), Array.ConvertAll(errors, error => double.Hypot(error, noise)));
    }
}
