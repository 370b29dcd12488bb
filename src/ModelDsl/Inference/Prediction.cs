namespace ModelDsl;

/// <summary>What a fit expects at one row of inputs.</summary>
/// <param name="Value">The observed value that the model gives.</param>
/// <param name="StandardError">The standard error of that value.</param>
/// <param name="ConfidenceBand">Where the true curve lies.</param>
/// <param name="PredictionBand">Where a new measurement will lie.</param>
public readonly record struct Prediction(
    double Value, double StandardError, Interval ConfidenceBand, Interval PredictionBand)
{
    /// <summary>The value, its error and both bands.</summary>
    public override string ToString() => FormattableString.Invariant(
        $"{Value:G7} ± {StandardError:G3}; confidence {Ends(ConfidenceBand)}, prediction {Ends(PredictionBand)}");

    private static string Ends(Interval band) => FormattableString.Invariant($"{band.Lower:G7}..{band.Upper:G7}");
}
