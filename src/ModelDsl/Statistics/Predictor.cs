using ModelDsl.Models;
using ModelDsl.Passes;
using ModelDsl.Statistics;

namespace ModelDsl;

/// <summary>
/// A fitted curve with its uncertainty. Its properties are all that it holds: store them, and the constructor
/// brings it back.
/// </summary>
public sealed class Predictor
{
    private readonly double[] _parameters;
    private readonly Uncertainty _uncertainty;

    /// <summary>Restores a predictor from its stored properties.</summary>
    public Predictor(
        Model model,
        ReadOnlySpan<double> parameters,
        double[,] covarianceFactor,
        int rank,
        double degreesOfFreedom,
        double noise)
        : this(
            model ?? throw new ArgumentNullException(nameof(model)),
            model.Checked(parameters),
            Uncertainty.Restore(covarianceFactor, parameters.Length, rank),
            degreesOfFreedom,
            noise)
    {
    }

    internal Predictor(
        Model model, double[] parameters, Uncertainty uncertainty, double degreesOfFreedom, double noise) =>
        (Model, _parameters, _uncertainty, DegreesOfFreedom, Noise) =
        (model, parameters, uncertainty, degreesOfFreedom, noise);

    /// <summary>The model.</summary>
    public Model Model { get; }

    /// <summary>The fitted values, in the model's order.</summary>
    public IReadOnlyList<double> Parameters => _parameters;

    /// <summary>
    /// A matrix with a row for each parameter. Its first <see cref="Rank"/> columns L give the covariance LLᵀ
    /// without the loss of digits that the covariance itself suffers; the others are zero, or directions in which
    /// the data say nothing.
    /// </summary>
    public double[,] CovarianceFactor => _uncertainty.Factor();

    /// <summary>How many combinations of the parameters the data determine.</summary>
    public int Rank => _uncertainty.Rank;

    /// <summary>That of Student's t for the bands; infinite when the noise is known from sigmas.</summary>
    public double DegreesOfFreedom { get; }

    /// <summary>The standard deviation of a new measurement; with sigmas or weights, that of a typical row.</summary>
    public double Noise { get; }

    /// <summary>The value and bands of a model with one input, at one x.</summary>
    public Prediction Predict(double x, double level = 0.95) => Predict([new[] { x }], level)[0];

    /// <summary>The value and bands at each row of inputs.</summary>
    /// <param name="inputs">A column for each input.</param>
    /// <param name="level">The confidence level of the bands.</param>
    /// <param name="equation">Which equation to predict.</param>
    /// <param name="noise">The standard deviation of a new measurement, if it is not <see cref="Noise"/>.</param>
    /// <exception cref="ArgumentException">The equation is implicit, or the inputs do not suit the model.</exception>
    public Prediction[] Predict(
        IReadOnlyList<ReadOnlyMemory<double>> inputs, double level = 0.95, int equation = 0, double? noise = null) =>
        Bands(level, equation, noise).At(Rows.OfInputs(Model, inputs));

    /// <summary>
    /// Reads a calibration curve backwards: every x in a range at which the model gives a measured y.
    /// </summary>
    /// <param name="y">The measured value.</param>
    /// <param name="from">The lowest x to consider.</param>
    /// <param name="to">The highest x to consider.</param>
    /// <param name="level">The confidence level of the intervals.</param>
    /// <param name="noise">The standard deviation of y, if it is not <see cref="Noise"/>; 0 for an exact y.</param>
    /// <returns>
    /// None, one or several solutions, in rising order. An interval that leaves the range is open there.
    /// </returns>
    public IReadOnlyList<Estimate> Invert(
        double y, double from, double to, double level = 0.95, double? noise = null) =>
        Inversion.Solve(Model, Bands(level, 0, noise), y, from, to);

    private Bands Bands(double level, int equation, double? noise) => new(
        new Response(Model, _parameters, equation),
        _uncertainty,
        Quantiles.TwoSided(Refusal.Level(level), DegreesOfFreedom),
        noise is null or >= 0 ? noise ?? Noise : throw Refusal.Of($"The noise cannot be {noise}."));
}

/// <summary>What a fit expects at one row of inputs.</summary>
/// <param name="Value">The observed value that the model gives.</param>
/// <param name="StandardError">The standard error of that value.</param>
/// <param name="ConfidenceBand">Where the true curve lies.</param>
/// <param name="PredictionBand">Where a new measurement will lie.</param>
public readonly record struct Prediction(
    double Value, double StandardError, Interval ConfidenceBand, Interval PredictionBand);
