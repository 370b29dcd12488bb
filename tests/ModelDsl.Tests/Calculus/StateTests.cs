using static ModelDsl.Tests.Calculus.Curves;

namespace ModelDsl.Tests.Calculus;

public class StateTests
{
    private const string Spring = "param w, g, x0; state x = x0, x' = 0; x'' = -w^2*x - 2*g*x'; y = x";
    private const string Stiff = "param k, a; state u = 0; u' = -1e6*k*(u - a*cos(t)); y = u";
    private const string Doses = "param k, d, t1; state u = d; u' = -k*u; when t = t1, 6: u = u + d; y = u";
    private const string Heater = "param k, p, tb; state u = 0; u' = if(t < tb, p, 0) - k*u; y = u";
    private const string Tank = "param k, top; state u = 4; u' = if(u > top, -1, -k*u); y = u";

    /// <summary>Out of order, with a repeat, and clear of the times of all switches.</summary>
    private static readonly double[] Times = [7.3, 0, 1.1, 9.9, 4.4, 1.1, 0.3, 2.9, 5.5, 8];

    private static Model Block(string body, string inputs = "t") => Model.Parse($"model M({inputs}) {{ {body} }}");

    [Fact]
    public void A_second_derivative_gives_the_damped_wave()
    {
        double w = Math.Sqrt(4 - 0.09);
        Follows(
            t => 1.5 * Math.Exp(-0.3 * t) * (Math.Cos(w * t) + (0.3 / w * Math.Sin(w * t))),
            1e-7,
            Times,
            Values(Block(Spring), [2, 0.3, 1.5], Times));
    }

    /// <summary>An explicit method would need six million steps.</summary>
    [Theory]
    [InlineData(12)]
    [InlineData(3000)]
    public void A_stiff_state_follows_its_drive_between_the_steps_too(int rows) => Follows(
        t => 3 * ((4e12 * (Math.Cos(t) - Math.Exp(-2e6 * t))) + (2e6 * Math.Sin(t))) / (4e12 + 1),
        1e-7,
        Grid(0, 10, rows),
        Values(Block(Stiff), [2, 3], Grid(0, 10, rows)));

    [Fact]
    public void Doses_add_up_and_a_row_at_one_sees_it()
    {
        double[] times = [.. Times, 6, 2.5];
        Follows(
            t => new[] { 0, 2.5, 6 }.Where(at => at <= t).Sum(at => 10 * Math.Exp(-0.4 * (t - at))),
            1e-7,
            times,
            Values(Block(Doses), [0.4, 10, 2.5], times));
    }

    [Fact]
    public void Switches_on_time_and_on_a_state_are_met_exactly()
    {
        Follows(
            t => 4 * (1 - Math.Exp(-0.5 * Math.Min(t, 3.5))) * Math.Exp(-0.5 * Math.Max(0, t - 3.5)),
            1e-8,
            Times,
            Values(Block(Heater), [0.5, 2, 3.5], Times));
        Follows(
            t => t < 2 ? 4 - t : 2 * Math.Exp(-0.2 * (t - 2)), 1e-8, Times, Values(Block(Tank), [0.2, 2], Times));
    }

    [Fact]
    public void A_rate_or_an_initial_value_may_be_a_step_in_a_parameter()
    {
        Model model = Block("param k, b; state u = floor(b); u' = -k*b - if(b > 2, u, 0); y = u");

        Follows(t => (3.25 * Math.Exp(-t)) - 1.25, 1e-7, Times, Values(model, [0.5, 2.5], Times));
        Follows(t => 1 - (0.75 * t), 1e-7, Times, Values(model, [0.5, 1.5], Times));
        HasItsSlopes(model, [0.5, 2.5], Times);
    }

    [Fact]
    public void A_signal_is_joined_by_straight_lines()
    {
        Model model = Block("param k; signal p; state u = 0; u' = k*p; y = u", "t, p");

        Assert.Equal([18, 0, 6, 21], Values(model, [3], [3, 0, 1, 4], [0, 0, 4, 2]).Select(v => Math.Round(v, 9)));
    }

    [Fact]
    public void Rows_that_differ_in_another_input_have_their_own_trajectories()
    {
        Model model = Block("param k; state u = dose at 1900; u' = -k*u; y = u", "t, dose");
        (double[] t, double[] dose) = ([1903, 1901, 1901, 1900, 1908], [1, 5, 1, 5, 2]);

        Assert.All(
            Values(model, [0.3], t, dose), (u, i) => Assert.Equal(dose[i] * Math.Exp(-0.3 * (t[i] - 1900)), u, 1e-8));
    }

    [Theory]
    [InlineData(Spring, new[] { 2, 0.3, 1.5 })]
    [InlineData(Doses, new[] { 0.4, 10, 2.5 })]
    [InlineData(Heater, new[] { 0.5, 2, 3.5 })]
    [InlineData(Tank, new[] { 0.2, 2 })]
    [InlineData("param k, f, t1; state u = 2; u' = -k*u^2; when t = t1: u = f*sqrt(u); y = u", new[] { 0.4, 3, 3.5 })]
    [InlineData("param k, a; state u = 1, v = 0; u' = -k*v; v' = 1e5*(a*u^2 - v); y = u + v", new[] { 0.4, 2 })]
    [InlineData(
        "param p[1..9]; state u = p[9]; u' = sum(i = 1..8, p[i]*cos(i*t)) - u^3; y = u",
        new[] { 0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.1, 1.2, 1.3 })]
    public void Sensitivities_are_the_slopes_of_the_solution(string body, double[] parameters) =>
        HasItsSlopes(Block(body), parameters, Times);

    [Theory]
    [InlineData(1e3)]
    [InlineData(1e5)]
    public void A_fast_state_at_rest_beside_a_moving_one_keeps_its_sensitivities(double rate) => HasItsSlopes(
        Block($"param a, b; state u = a, v = 0; u' = {rate}*(b - u); v' = u - v; y = u + v"), [1, 1], Times);

    /// <summary>The true state never reaches the switch, so the rate on its far side cannot matter.</summary>
    [Theory]
    [InlineData("if(u > b, -k*(u - b), 2*k*(b - u))")]
    [InlineData("if(u > 0, -k*u, 0)")]
    [InlineData("-k*sign(u)*abs(u)")]
    public void A_state_that_settles_on_a_switch_keeps_its_sensitivities(string rate)
    {
        Model model = Block($"param k, b, v0; state u = 3, v = v0; u' = {rate}; v' = u - b*v; y = u + k*v");

        Assert.All([17, 30, 55, 800, 4000, 13000], k => HasItsSlopes(model, [k, 0.7, 1.2], Times));
    }

    [Fact]
    public void Sensitivities_follow_a_signal_through_a_switch() => HasItsSlopes(
        Block("param k, level; signal p; state u = 0; u' = if(p > level, p, 0) - k*u; y = u", "t, p"),
        [0.3, 1.7],
        [0, 1, 2, 3, 5, 8],
        [0, 3, 1, 4, 0.5, 2.5]);
}
