using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests;

public class StateTests
{
    private static readonly string Text = File.ReadAllText(
        Path.Join(AppContext.BaseDirectory, "Calculus.fit"));

    [Theory]
    [InlineData("state u = 1, v = 0; u' = -k*v", "FIT028", "the state 'v' has no derivative")]
    [InlineData("state u = 1; u' = -k*u; w' = u", "FIT028", "'w' is not a state")]
    [InlineData("state u = 1; u' = k; u'' = -k*u", "FIT028", "state u' = 0")]
    [InlineData("state u = 1; u' = k; u' = 2*k", "FIT013", "two equations")]
    [InlineData("state u = 1, v = u; u' = k; v' = 1", "FIT028", "an initial value cannot use a state")]
    [InlineData("state u = 1 at 2, v = 0 at 3; u' = k; v' = 1", "FIT028", "all states start at one time")]
    [InlineData("state u = 1; u' = k*y", "FIT028", "which is observed")]
    [InlineData("state u = 1; u' = k; signal t", "FIT028", "cannot be a signal")]
    [InlineData("state u = 1; u' = k; when u = 2: u = 0", "FIT028", "an event happens at a time")]
    [InlineData("state u = 1; u' = k; when t = 2: k = 0", "FIT028", "not a state")]
    [InlineData("state u = 1; u' = integral(s in 0..t, k*s)", "FIT029", "closed formula")]
    public void A_mistake_is_named(string statements, string id, string reason) => Assert.Contains(
        new FitFile($"model M(t) {{ param k; {statements}; y = u }}").Diagnostics,
        diagnostic => diagnostic.Id == id && diagnostic.Message.Contains(reason, StringComparison.Ordinal));

    [Fact]
    public void The_new_words_are_still_names()
    {
        Model model = Model.Parse("model M(x) { param state, when, at, solve; signal = state*x + when + at*solve }");

        Assert.Equal(["state", "when", "at", "solve"], model.Parameters);
        Assert.Equal(6, Run.Calculate("fn integral(a, b) = a*b; integral(2, 3)"));
    }

    [Fact]
    public void Generated_and_parsed_models_give_the_same_bits_and_every_width_the_same_values()
    {
        double[] t = [0, 1, 2.5, 4, 6], pump = [1, 2, 0.5, 3, 1];
        var rows = new Evaluation.Rows([t, pump, new double[5]], 5);
        var areas = new Evaluation.Rows([pump, new double[5]], 5);

        foreach (var (generated, at) in new[] { (Tank.Model, rows), (Area.Model, areas) })
        {
            Model parsed = ModelFile.Parse(Text).GetModel(generated.Name);
            double[] scalar = Run.Evaluators[0].Outputs(parsed.Core.Kernel, at, [0.4, 2], derivatives: true);
            Assert.All(scalar, value => Assert.True(double.IsFinite(value)));
            Assert.All(Run.Evaluators, evaluator =>
            {
                double[] outputs = evaluator.Outputs(generated.Core.Kernel, at, [0.4, 2], derivatives: true);
                Assert.Equal(evaluator.Outputs(parsed.Core.Kernel, at, [0.4, 2], derivatives: true), outputs);
                Assert.All(outputs, (value, i) => Assert.Equal(scalar[i], value, 1e-12));
            });
        }
    }
}
