namespace ModelDsl.Tests.Starts;

/// <summary>Without starts, a fit must do as well as one that starts from the values that made the data.</summary>
public class CurveShapeTests
{
    [Theory]
    [InlineData("a*exp(-b*x) + c", 0, 3e4, new[] { 4e5, 2e-4, 1e5 })]
    [InlineData("a*exp(-b*x) - c", 0, 2e-6, new[] { 3e-9, 1.5e6, 1e-9 })]
    [InlineData("a*exp(b*x)", 1990, 2020, new[] { 1e-40, 0.048 })]
    [InlineData("exp(a + b*x)", 0, 50, new[] { 27, -0.1 })]
    [InlineData("a*exp(-x/s) + b*exp(-x/t) + c", 0, 10, new[] { 3, 0.4, -2, 3, 1 })]
    [InlineData("A + (R - A)*exp(-exp(l)*x)", 3, 25, new[] { 100, -8, -2.2 })]
    [InlineData("a*r^x + c", 0, 200, new[] { 5, 0.98, 1 })]
    [InlineData("a/(s*sqrt(2*pi))*exp(-(x - m)^2/(2*s^2))", 5.8e9, 5.8004e9, new[] { 1e-3, 9e3, 5.80013e9 })]
    [InlineData("a*exp(-((x - m)/s)^2) + b*exp(-((x - n)/t)^2) + c*exp(-k*x)", 0, 100,
        new[] { 5, 45, 7, 4, 58, 9, 6, 0.03 })]
    [InlineData("a*g^2/((x - m)^2 + g^2) + d", 500, 520, new[] { -1e12, 0.3, 511, 4e12 })]
    [InlineData("lo + (hi - lo)/(1 + 10^((m - x)*h))", -10, -4, new[] { 3, 100, -7.2, 1.3 })]
    [InlineData("v*x^n/(K^n + x^n)", 0, 1e-5, new[] { 200, 2.5, 3e-6 })]
    [InlineData("(a + b*x + c*x^2)/(1 + d*x + f*x^2)", 0, 800, new[] { 1, 0.05, -1e-5, -3e-3, 1e-5 })]
    [InlineData("a + b*x + c*x^p", 0, 60, new[] { 5, -2, 0.01, 2.4 })]
    [InlineData("a*(T - x)^b", 250, 300, new[] { 2, 304, 0.33 })]
    [InlineData("a + b*x + c*abs(x - u) + d*max(0, x - v)", 0, 100, new[] { 1, 0.1, -0.3, 20, 0.5, 70 })]
    [InlineData("if(x < u, a, if(x < v, b, c))", 0, 100, new[] { 37.3, 1, 45, 3, 2 })]
    [InlineData("sin(a*x)", 0, 20, new[] { 7.3 })]
    [InlineData("a*cos(b*x + c) + d", 1.7e9, 1.7009e9, new[] { 2, 7.27e-5, 1, 5 })]
    [InlineData("a*sin(w*x + p) + b*sin(v*x + q) + c*x + d", 0, 10, new[] { 1, 10, 1, 0.8, 10.9, 2, 3, 0 })]
    [InlineData("a*exp(-x/t)*cos(2*pi*f*x + p)", 0, 1e-6, new[] { 1e-3, 3e-7, 2.1e7, 2 })]
    public void The_optimum_is_found_on_shuffled_rows(string formula, double from, double to, double[] truth)
    {
        double[] x = Grid(from, to, 200);
        new Random(3).Shuffle(x);
        AssertFound(Model.Parse(formula), x, truth);
    }

    [Fact]
    public void Rates_six_orders_apart_are_found_on_a_logarithmic_axis() => AssertFound(
        Model.Parse("a*exp(-x/s) + b*exp(-x/t) + c*exp(-x/u)"),
        [.. Grid(-7, 1, 120).Select(power => Math.Pow(10, power))],
        [1, 1e-6, 2, 1e-3, 1, 1]);

    [Fact]
    public void Each_of_eight_peaks_finds_its_place() => AssertFound(
        Model.Parse(string.Join(" + ", Enumerable.Range(0, 8).Select(k => $"a{k}/(1 + ((x - m{k})/s{k})^2)"))),
        Grid(0, 100, 500),
        [.. Enumerable.Range(0, 8).SelectMany(
            k => new[] { 1.0 + (k % 3), 10 + (10 * k) + (3 * (k % 3)), 1 + (k % 2) })]);

    [Fact]
    public void A_period_shorter_than_the_gaps_between_nights_is_found()
    {
        var random = new Random(1);
        double[] days =
        [
            .. Enumerable.Range(0, 120).Select(
                _ => (365 * random.Next(5)) + random.Next(150) + (0.3 * random.NextDouble())),
        ];
        AssertFound(Wave, days, [0.4, 11, 1, 15]);
    }

    [Fact]
    public void A_wave_far_below_the_noise_is_found_in_many_rows()
    {
        double[] x = Grid(0, 10, 6000);
        FitResult fit = Wave.Fit(x, Observe(x, t => 0.15 * Math.Cos(200 * t), noise: 1));
        Digits(200, fit.Parameters["b"], 3);
    }

    [Fact]
    public void A_wave_too_fast_for_a_sample_is_found()
    {
        double[] x = Grid(0, 10, 100_000);
        Digits(12_000, Wave.Fit(x, Observe(x, t => Math.Cos(12_000 * t), noise: 0.3)).Parameters["b"], 6);
    }

    [Fact]
    public void A_peak_too_narrow_for_a_sample_is_found()
    {
        double[] x = Grid(0, 1000, 200_000);
        double[] y = Observe(x, t => 3 + Math.Exp(-0.5 * Math.Pow((t - 613) / 0.02, 2)), noise: 0.05);
        Digits(613, Bell.Fit(x, y).Parameters["m"], 5);
    }

    [Fact]
    public void A_jump_is_placed_between_the_right_two_of_many_rows()
    {
        double[] x = Grid(0, 49_999, 50_000);
        FitResult fit = Model.Parse("if(x < m, a, b)").Fit(x, Observe(x, t => t < 31_234.5 ? 1 : 2, noise: 0.05));
        Assert.InRange(fit.Parameters["m"], 31_234, 31_235);
    }

    [Fact]
    public void A_spot_is_found_over_two_inputs()
    {
        var model =
            Model.Parse("model Spot(u, v) { param a, m, n, s, d; z = a*exp(-((u - m)^2 + (v - n)^2)/s^2) + d }");
        double[] cells = Grid(0, 899, 900);
        (double[] u, double[] v) =
            ([.. cells.Select(i => 1000 + (i % 30))], [.. cells.Select(i => Math.Floor(i / 30))]);
        double[] z =
            Observe(cells, i => 7 * Math.Exp(-(Math.Pow(u[(int)i] - 1021, 2) + Math.Pow(v[(int)i] - 8, 2)) / 4), 0.1);
        FitResult fit = model.Fit([u, v, z]);
        Digits(1021, fit.Parameters["m"], 4);
        Digits(8, fit.Parameters["n"], 2);
    }

    [Fact]
    public void The_centre_of_an_arc_is_found()
    {
        var model = Model.Parse("model Arc(u, v) { param m, n, r; 0 = hypot(u - m, v - n) - r }");
        double[] angles = Grid(0.3, 1.5, 40);
        FitResult fit = model.Fit(
            [Observe(angles, t => 5000 + (20 * Math.Cos(t)), 0.01),
                Observe(angles, t => -300 + (20 * Math.Sin(t)), 0.01, seed: 2)]);
        Digits(20, fit.Parameters["r"], 2);
    }

    [Fact]
    public void Several_equations_share_a_frequency()
    {
        var model = Model.Parse("model Orbit(t) { param r, w, p; u = r*cos(w*t + p); v = r*sin(w*t + p) }");
        double[] t = Grid(0, 100, 150);
        FitResult fit = model.Fit([t, Observe(t, s => 3 * Math.Cos(1 - (2 * s)), 0.1),
            Observe(t, s => 3 * Math.Sin(1 - (2 * s)), 0.1, seed: 2)]);
        Digits(-2, fit.Parameters["w"], 3);
    }

    [Fact]
    public void A_model_written_in_CSharp_is_searched_too()
    {
        Model model = Model.FromFunction(["a", "k", "m"], (x, p) => p[0] / (1 + Math.Exp(-p[1] * (x[0] - p[2]))));
        AssertFound(model, Grid(1900, 2000, 50), [3e8, 0.1, 1960]);
    }

    private static void AssertFound(Model model, double[] x, double[] truth)
    {
        double[] curve = [.. x.Select(value => model.Evaluate([value], truth))];
        double[] y = Observe(curve, value => value, noise: 0.005 * (curve.Max() - curve.Min()));
        FitResult informed = model.Fit(x, y, From([.. model.Parameters.Zip(truth)]));
        Assert.InRange(model.Fit(x, y).Rss, 0, informed.Rss * (1 + 1e-6));
    }
}
