using ModelDsl.Evaluation;
using ModelDsl.Fitting;
using ModelDsl.Inference;
using ModelDsl.NoiseModels;
using ModelDsl.Storage;

namespace ModelDsl;

/// <summary>
/// A fitted curve with its uncertainty. Its properties are all that it holds: store them, and the constructor
/// brings it back. So does <see cref="FromJson"/> from a stored result, which also keeps a noise that differs between
/// equations or follows the fitted value.
/// </summary>
public sealed class Predictor
{
    private readonly CurveFit _fit;
    private LevelQuantile? _lastQuantile;

    /// <summary>Restores a predictor from its stored properties.</summary>
    public Predictor(
        Model model, ReadOnlySpan<double> parameters, double[,] covarianceFactor, int rank, double degreesOfFreedom,
        double noise)
    {
        Model = model ?? throw new ArgumentNullException(nameof(model));
        double[] values = model.Core.Checked(parameters);
        _fit = new(values, Uncertainty.Restore(covarianceFactor, values.Length, rank), degreesOfFreedom, noise);
    }

    internal Predictor(Model model, CurveFit fit) => (Model, _fit) = (model, fit);

    /// <summary>The model.</summary>
    public Model Model { get; }

    /// <summary>The fitted values, in the model's order.</summary>
    public IReadOnlyList<double> Parameters => _fit.Parameters;

    /// <summary>
    /// A matrix with a row for each parameter. Its first <see cref="Rank"/> columns L give the covariance LLᵀ
    /// without the loss of digits that the covariance itself suffers; the others are zero, or directions in which
    /// the data say nothing.
    /// </summary>
    public double[,] CovarianceFactor => _fit.Uncertainty.Factor();

    /// <summary>How many combinations of the parameters the data determine.</summary>
    public int Rank => _fit.Uncertainty.Rank;

    /// <summary>That of Student's t for the bands; infinite when the noise is known from sigmas.</summary>
    public double DegreesOfFreedom => _fit.Freedom;

    /// <summary>The standard deviation of a new measurement; with sigmas or weights, that of a typical row.</summary>
    public double Noise => _fit.Noise;

    private Inversion Inversion => field ??= new(new(Model.Core, Model.Definition.Likelihood, _fit));

    /// <summary>Restores the predictor of a result that <c>ToJson</c> or <c>modeldsl fit --json</c> wrote.</summary>
    /// <param name="model">The model that was fitted.</param>
    /// <param name="json">The stored result.</param>
    /// <param name="group">The label of a group, if the fit had groups.</param>
    /// <exception cref="ArgumentException">It is no result of this model, or lacks the group.</exception>
    public static Predictor FromJson(Model model, string json, string? group = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        StoredCurve[] curves = new StoredResult(json, "The result").Curves(model.Core);
        return Array.Find(curves, curve => curve.Label == group) switch
        {
            { Fit: { } fit } => new(model, fit),
            null when group is null => throw Refusal.Of($"The result has groups. Name one."),
            _ => throw Refusal.Of($"The result has no fit of a group \"{group}\"."),
        };
    }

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
        Bands(level, equation, noise).At(Rows.OfInputs(Model.Core, inputs));

    /// <summary>Reads a calibration curve backwards: every x in a range that gives a measured y.</summary>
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
        Inversion.Solve(y, from, to, Quantile(level), Checked(noise));

    /// <summary>Reads a calibration curve backwards for many measured values, without their uncertainty.</summary>
    /// <param name="y">The measured values.</param>
    /// <param name="from">The lowest x to consider.</param>
    /// <param name="to">The highest x to consider.</param>
    /// <param name="destination">
    /// Takes the x of each value: NaN if the range holds none or several, or if the value is not finite. It may be
    /// <paramref name="y"/> itself.
    /// </param>
    /// <exception cref="ArgumentException">
    /// The model or the range cannot be used, the lengths differ, or the destination overlaps part of the values.
    /// </exception>
    public void Invert(ReadOnlySpan<double> y, double from, double to, Span<double> destination) =>
        Inversion.Solve(y, from, to, destination);

    /// <summary>The model's name, and each parameter with its error.</summary>
    public override string ToString() => $"{Model.Name}: " + string.Join(", ", Model.Parameters.Select((name, j) =>
        FormattableString.Invariant($"{name} = {Parameters[j]:G10} ± {_fit.Uncertainty.StandardError(j):G3}")));

    /// <summary>The values alone, which are much cheaper than their bands.</summary>
    internal double[] Values(IReadOnlyList<ReadOnlyMemory<double>> inputs, int equation) =>
        new Response(Model.Core, _fit.Parameters, equation).Values(Rows.OfInputs(Model.Core, inputs));

    private Bands Bands(double level, int equation, double? noise) => new(
        new Response(Model.Core, _fit.Parameters, equation),
        _fit.Uncertainty,
        Quantile(level),
        Checked(noise) switch
        {
            null when Model.Definition.Likelihood is { } model =>
                new DistributedScatter(model, _fit.Parameters, equation),
            null => new NormalScatter(_fit.Noises?[equation] ?? NoiseCurve.Even(Noise)),
            { } given => new NormalScatter(NoiseCurve.Even(given)),
        });

    private static double? Checked(double? noise) =>
        noise is null or >= 0 ? noise : throw Refusal.Of($"The noise cannot be {noise}.");

    /// <summary>Student's quantile takes longer than an inversion, so the last is kept.</summary>
    private double Quantile(double level)
    {
        LevelQuantile? last = _lastQuantile;
        if (last?.Level != level)
        {
            _lastQuantile = last = new(level, Quantiles.TwoSided(Refusal.Level(level), DegreesOfFreedom));
        }

        return last.Quantile;
    }

    private sealed record LevelQuantile(double Level, double Quantile);
}
