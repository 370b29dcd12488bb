using ModelDsl.Evaluation;
using ModelDsl.Losses;

namespace ModelDsl.Tests.Robust;

public class LossTests
{
    /// <summary>The published formulas, written plainly.</summary>
    internal static readonly Dictionary<string, Func<double, double>> Rho = new()
    {
        ["huber"] = u => u <= 1.345 ? u * u / 2 : (1.345 * u) - (1.345 * 1.345 / 2),
        ["soft_l1(1.5)"] = u => 2.25 * (Math.Sqrt(1 + (u * u / 2.25)) - 1),
        ["l1l2"] = u => 2 * (Math.Sqrt(1 + (u * u / 2)) - 1),
        ["fair"] = u => 1.3998 * 1.3998 * ((u / 1.3998) - Math.Log(1 + (u / 1.3998))),
        ["cauchy"] = u => 2.3849 * 2.3849 / 2 * Math.Log(1 + Math.Pow(u / 2.3849, 2)),
        ["geman_mcclure"] = u => u * u / 2 / (1 + Math.Pow(u / 3.787, 2)),
        ["welsch"] = u => 2.9846 * 2.9846 / 2 * (1 - Math.Exp(-Math.Pow(u / 2.9846, 2))),
        ["tukey"] = u => 4.685 * 4.685 / 6 * (1 - Math.Pow(Math.Max(0, 1 - Math.Pow(u / 4.685, 2)), 3)),
        ["arctan(2)"] = u => 2 * Math.Atan(u * u / 4),
        ["barron(0.5)"] = u => 3 * (Math.Pow((u * u / 1.5) + 1, 0.25) - 1),
        ["barron(-2, 3)"] = u => -18 * ((1 / ((u * u / 36) + 1)) - 1),
        ["barron(2)"] = u => u * u / 2,
        ["barron(0)"] = u => Math.Log((u * u / 2) + 1),
        ["barron(-inf, 2)"] = u => 4 * (1 - Math.Exp(-u * u / 8)),
    };

    public static TheoryData<string> Smooth => [.. Rho.Keys];

    [Theory]
    [MemberData(nameof(Smooth))]
    public void A_loss_has_its_formula_and_its_derivatives_match_finite_differences(string name)
    {
        Func<double, double> rho = Rho[name];
        foreach (double u in new[] { 0.003, 0.1, 0.7, 1.2, 2, 3.3, 6, 40 })
        {
            const double Step = 1e-4;

            Moments at = At(Loss.Parse(name), u);

            Digits(rho(u), at.Cost, 8);
            Assert.Equal((rho(u + Step) - rho(u - Step)) / (2 * Step), at.Weight * u, 1e-7);
            Assert.Equal((rho(u + Step) - (2 * rho(u)) + rho(u - Step)) / (Step * Step), at.Curvature, 1e-4);
        }
    }

    [Theory]
    [MemberData(nameof(Smooth))]
    public void A_loss_keeps_its_digits_near_zero(string name)
    {
        Digits(0.5e-20, At(Loss.Parse(name), 1e-10).Cost, 9);
        Assert.Equal(1, At(Loss.Parse(name), 0).Weight);
    }

    [Fact]
    public void Own_losses_in_a_file_and_in_CSharp_fit_like_the_built_in()
    {
        double[] x = Grid(0, 10, 80);
        double[] y = Spoil(Observe(x, TrueWave, 0.1), 5);
        FitResult expected = Wave.Fit(x, y, NearWave with { Loss = Loss.Cauchy(1) });
        Model withLoss =
            Model.Parse("loss mine(u) = log1p(u^2)/2\nmodel M(x) { param a, b, c, d; y = a*cos(b*x+c)+d; loss mine }");

        FitResult file = withLoss.Fit(x, y, NearWave);
        FitResult code = Wave.Fit(
            x, y, NearWave with { Loss = Loss.From(new Own(u => Math.Log(1 + (u * u)) / 2, u => u / (1 + (u * u)))) });

        Digits(expected["b"].Value, file["b"].Value, 9);
        Digits(expected["b"].StandardError, file["b"].StandardError, 7);
        Digits(expected["b"].Value, code["b"].Value, 8);
    }

    [Fact]
    public void An_own_loss_that_overflows_goes_on_along_its_tangent()
    {
        Loss logCosh = Loss.From(new Own(u => Math.Log(Math.Cosh(u)), Math.Tanh));

        Digits(5000 - Math.Log(2), At(logCosh, 5000).Cost, 12);
    }

    [Fact]
    public void What_is_not_a_loss_is_refused_with_the_reason()
    {
        Refused("zero at zero", u => 1 + u, _ => 1);
        Refused("negative", u => -u, _ => -1);
        Refused("decreasing", u => u * Math.Exp(-u), u => (1 - u) * Math.Exp(-u));
        Refused("zero everywhere", _ => 0, _ => 0);
        Refused("not finite", u => 1 - Math.Sqrt(1 - (u * u)), u => u / Math.Sqrt(1 - (u * u)));
        Refused("slope of Own is wrong", u => u * u, u => u);

        static void Refused(string reason, Func<double, double> value, Func<double, double> slope) => Assert.Contains(
            reason, Assert.Throws<ArgumentException>(() => Loss.From(new Own(value, slope)))
                .Message, StringComparison.Ordinal);
    }

    private static Moments At(Loss loss, double u) =>
        Evaluator.Widest.Moments(loss.Rho!, 1, new[] { u * u }, default, 1);

    private sealed class Own(Func<double, double> value, Func<double, double> slope) : ILossFunction
    {
        public double Value(double u) => value(u);

        public double Slope(double u) => slope(u);
    }
}
