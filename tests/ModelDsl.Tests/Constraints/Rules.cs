namespace ModelDsl.Tests.Constraints;

/// <summary>Constraints in few words, and the models that their tests share.</summary>
internal static class Rules
{
    public const double Inf = double.PositiveInfinity;

    public static Model Parabola { get; } = Model.Parse("y = a + b*x + c*x^2");

    public static Model TwoDecays { get; } = Model.Parse("y = a*exp(-p*x) + b*exp(-q*x)");

    /// <summary>The shared decay, with a + c = 6 put in by hand.</summary>
    public static Model Substituted { get; } = Model.Parse("a*exp(-k*x) + (6 - a)");

    public static Constraint SumOfSix { get; } = Equal(6, ("a", 1), ("c", 1));

    public static Constraint Between(double lower, double upper, params (string Name, double Coefficient)[] terms) =>
        new(terms.ToDictionary(term => term.Name, term => term.Coefficient), lower, upper);

    public static Constraint Equal(double sum, params (string, double)[] terms) => Between(sum, sum, terms);

    public static Constraint Below(string less, string more) => Between(-Inf, 0, (less, 1), (more, -1));

    public static FitOptions Under(params Constraint[] constraints) => new() { Constraints = constraints };

    public static FitOptions Within(this FitOptions options, double lower, double upper, params string[] names) =>
        options with { Bounds = names.ToDictionary(name => name, _ => (lower, upper)) };

    public static FitOptions Fixing(this FitOptions options, params (string, double)[] values) =>
        options with { Fixed = values.ToDictionary() };

    /// <summary>Data that any language can make again.</summary>
    public static double[] Wiggle(double[] x, Func<double, double> truth, double size) =>
        [.. x.Select((value, i) => truth(value) + (size * Math.Sin(37.0 * i * i)))];

    /// <summary>Compares the values, errors and intervals of all that the expected fit has.</summary>
    public static void Agree(FitResult expected, FitResult actual, double digits, double errorDigits)
    {
        Assert.True(actual.Converged, actual.ToString());
        Assert.Equal(expected.DegreesOfFreedom, actual.DegreesOfFreedom);
        foreach (Estimate estimate in expected.Estimates)
        {
            Estimate found = actual[estimate.Name];
            Digits(estimate.Value, found.Value, digits);
            Digits(estimate.StandardError, found.StandardError, errorDigits);
            Digits(estimate.Interval.Lower, found.Interval.Lower, errorDigits);
            Digits(estimate.Interval.Upper, found.Interval.Upper, errorDigits);
        }
    }
}
