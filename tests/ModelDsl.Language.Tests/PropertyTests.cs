using ModelDsl.Language.Algebra;
using ModelDsl.Language.Interactive;
using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests;

public class PropertyTests
{
    private static readonly double[] Parameters = [0.83, 1.37, -0.61];

    /// <summary>Two of the widest vectors and one more, so that each length from 1 on gives every tail.</summary>
    private static readonly double[] X =
        [0.31, -1.7, 0, 2.9, 0.057, double.NaN, -0.43, 1.21, 7.7, -4.1, 0.93, 1.9, 23.3, -0.011, 0.59, 3.7, 1.53];

    [Fact]
    public void Kernels_and_the_calculator_agree_with_plain_arithmetic_NaNs_included()
    {
        int compared = 0, nans = 0;
        var samples = Sample.Draw(500, depth: 4, seed: 1);
        foreach (var sample in samples)
        {
            var kernel = Model.Parse(sample.AsModel("M")).Core.Kernel;
            double[] residuals = Run.Outputs(Run.Evaluators[0], kernel, X, Parameters, derivatives: false);
            double[] calculated = new Session().Read(sample.Text)
                .Evaluate(Variables(), X.Length, name => name == "x" ? row => X[row] : null);
            for (int row = 0; row < X.Length; row++)
            {
                if (X[row] == 0 && double.IsNaN(sample.At(new(0, Parameters))) && !double.IsNaN(calculated[row]))
                {
                    // The next test checks the limits themselves.
                    Run.AssertClose(calculated[row], -residuals[row], 1e-12, $"kernel {sample.Text} at 0");
                }
                else if (Expected(sample, X[row]) is var (value, tolerance))
                {
                    Run.AssertClose(value, -residuals[row], tolerance, $"kernel {sample.Text} at {X[row]}");
                    Run.AssertClose(value, calculated[row], tolerance, $"calculator {sample.Text} at {X[row]}");
                    (compared, nans) = (compared + 1, nans + (double.IsNaN(value) ? 1 : 0));
                }
            }
        }

        Assert.InRange(compared, 0.9 * samples.Length * X.Length, double.MaxValue);
        Assert.InRange(nans, 0.1 * compared, 0.5 * compared);
    }

    [Fact]
    public void A_value_where_plain_arithmetic_has_none_is_the_limit()
    {
        int limits = 0;
        var variables = Variables();
        variables["x"] = 0;
        List<string> wrong = [];

        // At a jump, the value of one part is not what its neighbours tend to.
        string[] jumps = ["sign", "atan2", "if", "floor", "ceil", "round", "mod"];
        var samples = Sample.Draw(40_000, depth: 3, seed: 7)
            .Where(s => !jumps.Any(s.Text.Contains) && double.IsNaN(s.At(new(0, Parameters))))
            .Where(s => Beside(s).Any(double.IsFinite));
        foreach (var sample in samples)
        {
            double value = new Session().Read(sample.Text).Evaluate(variables);
            limits += double.IsFinite(value) ? 1 : 0;
            bool isNear = Beside(sample).Any(near => Math.Abs(near - value) < 1e-2 * (1 + Math.Abs(value)));
            wrong.AddRange(double.IsFinite(value) && !isNear ? [$"{sample.Text} is {value}"] : []);
        }

        Assert.True(wrong.Count == 0, string.Join('\n', wrong));
        Assert.InRange(limits, 200, int.MaxValue);
    }

    [Fact]
    public void Derivatives_agree_with_finite_differences_of_plain_arithmetic()
    {
        int nonZero = 0;
        foreach (var sample in Sample.Draw(400, depth: 4, seed: 2).Concat(Constructs.Draw(120, seed: 2)))
        {
            double[] jacobian =
                Run.Outputs(
                    Run.Evaluators[0], Model.Parse(sample.AsModel("M")).Core.Kernel, X, Parameters, derivatives: true);
            for (int row = 0; row < X.Length; row++)
            {
                for (int j = 0; j < Parameters.Length; j++)
                {
                    if (X[row] != 0 && Difference(sample, X[row], j) is var (slope, tolerance))
                    {
                        double actual = -jacobian[(4 * row) + j];
                        Assert.True(
                            Math.Abs(actual - slope) <= tolerance,
                            $"{sample.Text} at {X[row]} by {"abc"[j]}: {slope}, not {actual}");
                        nonZero += Math.Abs(slope) > 1000 * tolerance ? 1 : 0;
                    }
                }
            }
        }

        Assert.InRange(nonZero, 4000, int.MaxValue);
    }

    [Fact]
    public void Generated_and_run_time_code_give_the_same_bits_at_every_width_and_tail()
    {
        // The sums are long enough to be cut into stages.
        var longSums =
            Sample.Draw(90, depth: 3, seed: 4).Where(s => double.IsFinite(s.At(new(X[0], Parameters)))).Chunk(30)
            .Select(terms => new Sample(string.Join(" + ", terms.Select(t => t.Text)), _ => 0));
        Sample[] samples = [.. Sample.Draw(24, depth: 4, seed: 3), .. longSums, .. Constructs.Draw(9, seed: 3)];
        var assembly =
            Consumer.Load([Consumer.File("Random.fit", string.Concat(samples.Select((s, i) => s.AsModel($"M{i}"))))]);
        Assert.True(assembly.GeneratedModel("Lab.M24").Core.Kernel.ScratchCount > 0);

        for (int i = 0; i < samples.Length; i++)
        {
            var generated = assembly.GeneratedModel($"Lab.M{i}");
            var parsed = Model.Parse(generated.Source!);
            Assert.Equal(parsed.Definition.Structure, generated.Definition.Structure);
            long[] jacobian =
                Run.Bits(Run.Outputs(Run.Evaluators[0], parsed.Core.Kernel, X, Parameters, derivatives: true));
            long[] residuals = [.. jacobian.Where((_, slot) => slot % 4 == 3)];
            foreach (var (evaluator, model) in Run.Evaluators.SelectMany(e => new[] { (e, generated), (e, parsed) }))
            {
                for (int rows = 1; rows <= X.Length; rows++)
                {
                    Assert.Equal(
                        jacobian[..(4 * rows)],
                        Run.Bits(Run.Outputs(evaluator, model.Core.Kernel, X[..rows], Parameters, true)));
                    Assert.Equal(
                        residuals[..rows], Run.Bits(
                            Run.Outputs(evaluator, model.Core.Kernel, X[..rows], Parameters, false)));
                }
            }
        }
    }

    [Fact]
    public void Printing_then_parsing_returns_the_same_expression()
    {
        foreach (var sample in Sample.Draw(400, depth: 5, seed: 5).Concat(Constructs.Draw(120, seed: 5)))
        {
            var first = new FitFile(sample.AsModel("M")).Checked().Models[0];
            string printed =
                Printer.Print(first.Equations[0].Right, leaf => leaf.IsPerRow ? "x" : "abc"[leaf.Index].ToString());
            var second = new FitFile((sample with { Text = printed }).AsModel("M")).Checked().Models[0];
            Assert.True(first.Structure == second.Structure, $"{sample.Text} was printed as {printed}");
        }
    }

    [Fact]
    public void A_simplified_expression_and_a_printed_derivative_keep_their_values()
    {
        int compared = 0;
        foreach (var sample in Sample.Draw(6000, depth: 3, seed: 6).Concat(Constructs.Draw(600, seed: 6)))
        {
            var formula = new Session().Read(sample.Text);
            var variables = Variables();
            variables["x"] = X[0];
            if (Difference(sample, X[0], 0) is not var (slope, tolerance)
                || Expected(sample, X[0]) is not var (value, _))
            {
                continue;
            }

            double simplified = ReadBack(formula).Evaluate(variables);
            Assert.True(
                Math.Abs(simplified - value) <= 1e-9 * (1 + Math.Abs(value)),
                $"{sample.Text} became {formula.Simplify()}");
            var derivative = formula.Differentiate("a");
            double printed = ReadBack(derivative).Evaluate(variables);
            Assert.True(Math.Abs(printed - slope) <= tolerance, $"{sample.Text} by a became {derivative.Simplify()}");
            compared++;
        }

        Assert.InRange(compared, 4000, int.MaxValue);
    }

    [Fact]
    public void The_printed_derivative_of_every_function_of_powers_of_a_product_has_its_value()
    {
        double[] exponents = [-2, -1, -0.5, 0.5, 1, 2];
        var variables = Variables();
        foreach (string name in Sample.Unary.Keys.Concat(Sample.Binary.Keys))
        {
            int compared = 0;
            foreach (var (p, q) in exponents.SelectMany(p => exponents.Select(q => (p, q))))
            {
                var binary = Sample.Binary.GetValueOrDefault(name);
                double Call(double u, double a) => binary?.Invoke(u, a) ?? Sample.Unary[name](u);
                var sample = new Sample(
                    FormattableString.Invariant($"{name}(((2*a)^{p})^{q}{(binary is null ? "" : ", a")}) + a"),
                    at => Call(Math.Pow(Math.Pow(2 * at.Parameters[0], p), q), at.Parameters[0]) + at.Parameters[0]);
                if (Difference(sample, 0, 0) is var (slope, tolerance))
                {
                    var derivative = new Session().Read(sample.Text).Differentiate("a");
                    double printed = ReadBack(derivative).Evaluate(variables);
                    Assert.True(Math.Abs(printed - slope) <= tolerance, $"{sample.Text}: {derivative.Simplify()}");
                    compared++;
                }
            }

            Assert.InRange(compared, 10, int.MaxValue);
        }
    }

    private static Formula ReadBack(Formula formula) => new Session().Read(formula.Simplify());

    /// <summary>The values on each side of x = 0: before differences cancel, and where logarithms settle.</summary>
    private static IEnumerable<double> Beside(Sample sample) =>
        ((double[])[1e-7, -1e-7, 1e-100, -1e-100]).Select(x => sample.At(new(x, Parameters)));

    private static Dictionary<string, double> Variables() =>
        new() { ["a"] = Parameters[0], ["b"] = Parameters[1], ["c"] = Parameters[2] };

    /// <summary>
    /// The value and a relative tolerance; null where rounding alone would change the value beyond use.
    /// </summary>
    private static (double Value, double Tolerance)? Expected(Sample sample, double x)
    {
        double value = sample.At(new(x, Parameters));
        var noisy = new Point(x, Parameters, new Random(0));
        double spread = Enumerable.Range(0, 12).Select(_ => sample.At(noisy))
            .Max(other => other.Equals(value) ? 0 : Math.Abs((other / value) - 1) is < 1 and var change ? change : 1);
        return spread < 1e-8 ? (value, 1e-13 + (10 * spread)) : null;
    }

    /// <summary>Richardson's extrapolation and an absolute tolerance; null where the sample is not smooth.</summary>
    private static (double Slope, double Tolerance)? Difference(Sample sample, double x, int parameter)
    {
        double F(double step) => sample.At(new(x, [.. Parameters.Select((p, j) => j == parameter ? p + step : p)]));
        double Slope(double h) => ((8 * (F(h) - F(-h))) - (F(2 * h) - F(-2 * h))) / (12 * h);

        double slope = Slope(1e-4), tolerance = (1e-7 * Math.Abs(slope)) + (1e-9 * (1 + Math.Abs(F(0))));
        double kink = Math.Abs(F(1e-7) - (2 * F(0)) + F(-1e-7)) / 1e-7;
        bool isSmooth = Math.Abs(Slope(2.3e-4) - slope) < tolerance / 10 && kink < 1e4 * tolerance
            && Expected(sample, x) is not null;

        // The derivative of u/w by w squares a huge quotient, and overflows before the slope of w can bring it back.
        return isSmooth && double.IsFinite(tolerance) && Math.Abs(F(0)) < 1e150 ? (slope, tolerance) : null;
    }
}
