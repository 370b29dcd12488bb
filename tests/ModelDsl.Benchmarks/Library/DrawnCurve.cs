using MathNet.Numerics.Distributions;
using ModelDsl.Benchmarks.Starts;

namespace ModelDsl.Benchmarks.Library;

/// <summary>
/// Rows of a library model with a random truth: 30 to 300 of them, even or uneven, in random units, with normal noise
/// of 0.2% to 5% of the curve's range.
/// </summary>
internal sealed class DrawnCurve
{
    private readonly double[] _truth;

    public DrawnCurve(Recipe recipe, int seed, int? rows = null)
    {
        var random = new Random(seed);
        var dice = new Dice(random, recipe.Axis == Axis.Anywhere);
        (Model, _truth) = (ModelLibrary.Get(recipe.Model), recipe.Truth(dice));
        int count = rows ?? (int)dice.Size(30, 300);
        bool isEven = random.Next(2) == 0;
        X = [.. Enumerable.Range(0, count).Select(
            i => Place(recipe.Axis, dice, isEven ? i / (count - 1.0) : random.NextDouble()))];
        double[] curve = Array.ConvertAll(X, x => Model.Evaluate([x], _truth));
        double noise = dice.Size(0.002, 0.05) * (curve.Max() > curve.Min() ? curve.Max() - curve.Min() : dice.Y);
        Y = Array.ConvertAll(curve, y => Normal.Sample(random, y, noise));
    }

    public Model Model { get; }

    public double[] X { get; }

    public double[] Y { get; }

    /// <summary>
    /// Suggests models, and compares the first with the true one as fitted from the truth. Its AICc is lower by the
    /// lead, which is 0 if it is the true model, and NaN if there is none.
    /// </summary>
    public (string? First, double Lead) Suggest()
    {
        if (ModelLibrary.Suggest(X, Y, new() { Threads = 1 }) is not [var first, ..])
        {
            return (null, double.NaN);
        }

        var informed = new FitOptions { Start = Model.Parameters.Zip(_truth).ToDictionary(), Search = Search.Off };
        return (first.Model.Name, first.Model == Model ? 0 : Model.Fit(X, Y, informed).Aicc - first.Fit.Aicc);
    }

    private static double Place(Axis axis, Dice dice, double share) => axis switch
    {
        Axis.Positive => double.Lerp(0.2, 10, share) * dice.X,
        Axis.BothSigns => double.Lerp(-10, 10, share) * dice.X,
        Axis.Dilutions => 0.01 * Math.Pow(1e4, share) * dice.X,
        Axis.Kelvin => double.Lerp(270, 370, share),
        Axis.Ohms => 300 * Math.Pow(1e5 / 300, share),
        _ => (dice.Origin + 10 * share) * dice.X,
    };
}
