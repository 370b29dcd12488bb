namespace ModelDsl;

/// <summary>What a fit expects at one row of inputs.</summary>
/// <param name="Value">The observed value that the model gives.</param>
/// <param name="StandardError">The standard error of that value.</param>
/// <param name="ConfidenceBand">Where the true curve lies.</param>
/// <param name="PredictionBand">Where a new measurement will lie.</param>
public readonly record struct Prediction(
    double Value, double StandardError, Interval ConfidenceBand, Interval PredictionBand);
