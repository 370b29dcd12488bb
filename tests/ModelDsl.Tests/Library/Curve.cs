using MathNet.Numerics;
using ModelDsl.Evaluation;

namespace ModelDsl.Tests.Library;

/// <summary>A model of the library at some parameters, with the means to measure it from its values alone.</summary>
internal sealed class Curve
{
    private const double Step = 1e-3;

    private readonly Model _model;
    private readonly double[] _parameters;
    private readonly Dictionary<string, double> _derived = [];

    public Curve(string name, double[] parameters)
    {
        (_model, _parameters) = (ModelLibrary.Get(name), parameters);
        if (_model.Definition.Derived is { } kernel)
        {
            double[] values = Evaluator.Widest.Outputs(kernel, new([], 1), parameters, derivatives: false);
            _derived = _model.Definition.DerivedNames.Zip(values).ToDictionary();
        }

        Unchecked = [.. _derived.Keys];
    }

    /// <summary>The derived values that nothing has been said of.</summary>
    public HashSet<string> Unchecked { get; }

    public double At(double x) => _model.Evaluate([x], _parameters);

    public double Slope(double x) => Derivative(At, x);

    /// <summary>Where the curve has a value, within a bracket.</summary>
    public double Reaches(double y, double from, double to) => Root(x => At(x) - y, from, to);

    public double Top(double from, double to) => Root(Slope, from, to);

    public double Inflection(double from, double to) => Root(x => Derivative(Slope, x), from, to);

    /// <summary>The integral of x^power times the height above a level.</summary>
    public double Moment(int power, double level, double from, double to) => Enumerable.Range(0, 50).Sum(k =>
        Integrate.GaussLegendre(
            x => Math.Pow(x, power) * (At(x) - level),
            double.Lerp(from, to, k / 50.0),
            double.Lerp(from, to, (k + 1) / 50.0),
            32));

    /// <summary>Asserts its values at a few places.</summary>
    public Curve Follows(Func<double, double> expected) => Everywhere(x => Agree(expected(x), At(x), 1e-12, "y"));

    /// <summary>Asserts one value, and its slope as a function of x and y.</summary>
    public Curve Solves(double x0, double y0, Func<double, double, double> slope)
    {
        Agree(y0, At(x0), 1e-12, "y");
        return Everywhere(x => Agree(slope(x, At(x)), Slope(x), 1e-7, "The slope"));
    }

    /// <summary>Asserts a derived value. The tolerance is that of a measurement by differences.</summary>
    public Curve Has(string name, double expected, double tolerance = 1e-6)
    {
        Unchecked.Remove(name);
        Agree(expected, _derived[name], tolerance, name);
        return this;
    }

    /// <summary>Asserts the height above a level, and the width at half of it.</summary>
    public Curve HasPeak(double level, double from, double to, double widthTolerance = 1e-6)
    {
        double top = Root(x => At(x + 1e-5) - At(x - 1e-5), from, to), half = (At(top) + level) / 2;
        return Has("height", At(top) - level)
            .Has("fwhm", Reaches(half, top, to) - Reaches(half, from, top), widthTolerance);
    }

    /// <summary>Asserts the steepest slope, and where the tangent there leaves 0.</summary>
    public Curve HasLag(double mid)
    {
        Agree(mid, Inflection(mid - 1, mid + 1), 1e-6, "The inflection");
        return Has("max_slope", Slope(mid)).Has("lag", mid - (At(mid) / Slope(mid)));
    }

    private static void Agree(double expected, double actual, double tolerance, string what) => Assert.True(
        Math.Abs(actual - expected) <= tolerance * Math.Abs(expected), $"{what} is {actual}, not {expected}.");

    private static double Root(Func<double, double> f, double from, double to)
    {
        Assert.True(f(from) * f(to) < 0, $"There is no root from {from} to {to}.");
        for (int i = 0; i < 60; i++)
        {
            double middle = (from + to) / 2;
            (from, to) = f(from) * f(middle) <= 0 ? (from, middle) : (middle, to);
        }

        return from;
    }

    private static double Derivative(Func<double, double> f, double x) =>
        ((8 * (f(x + Step) - f(x - Step))) - (f(x + (2 * Step)) - f(x - (2 * Step)))) / (12 * Step);

    private Curve Everywhere(Action<double> check)
    {
        Array.ForEach([0.3, 1.1, 2.7, 4.9, 8.2], check);
        return this;
    }
}
