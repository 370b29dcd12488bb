using ModelDsl.Language.Diagnostics;
using ModelDsl.Language.Interactive;
using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests;

public class SessionTests
{
    [Fact]
    public void A_number_inside_a_power_is_not_lost_from_a_sum() => Assert.Equal(
        0.75,
        Run.Calculate(new Session().Read("log(((2*x)^-2)^0.5) + x").Differentiate("x").Simplify(), ("x", 4)),
        1e-15);

    private readonly Session _session = new();

    [Theory]
    [InlineData(" # nothing", "Empty")]
    [InlineData("1 + k", "Expression")]
    [InlineData("loss = 7", "Assignment")]
    [InlineData("loss own(u) = u", "Definitions")]
    public void An_entry_is_classified(string text, string expected) =>
        Assert.Equal(expected, Session.Classify(text).ToString());

    [Theory]
    [InlineData("1 +", true)]
    [InlineData("k = # soon", true)]
    [InlineData("exp(1", true)]
    [InlineData("model M(x) {\n param a", true)]
    [InlineData("/// A model.", true)]
    [InlineData("1 + 2 /// a sum", false)]
    [InlineData("1) + (", false)]
    [InlineData("model M(x) { y = (a }", false)]
    [InlineData("", false)]
    public void Unfinished_input_is_recognised(string text, bool expected) =>
        Assert.Equal(expected, Editing.IsUnfinished(text));

    [Fact]
    public void Tokens_are_told_apart_for_colouring() => Assert.Equal(
        "Keyword:0 Name:6 Operator:12 Function:14 Operator:17 Number:18 Operator:20 Error:22 Comment:24",
        string.Join(
            ' ', Editing.Tokens("param sigma = exp(pi) $ # note").Select(token => $"{token.Kind}:{token.Start}")));

    [Theory]
    [InlineData("x*1 + 0", "x")]
    [InlineData("2*x + 3*x - y", "5*x - y")]
    [InlineData("x*y - y*x", "0")]
    [InlineData("x*x*x/3", "x^3/3")]
    [InlineData("a - (b - c)", "a - b + c")]
    [InlineData("(x^2)^0.5", "(x^2)^0.5")]
    [InlineData("pow(e, x)*e", "e*pow(e, x)")]
    public void An_expression_prints_simplified(string text, string expected) =>
        Assert.Equal(expected, _session.Read(text).Simplify());

    [Theory]
    [InlineData("a*cos(b*x + c) + d", "-a*b*sin(b*x + c)")]
    [InlineData("a*x^b", "a*b*x^(b - 1)")]
    [InlineData("sqrt(1 - x^2)", "-x/sqrt(1 - x^2)")]
    [InlineData("if(x < 0, a, x^2)", "if(x < 0, 0, 2*x)")]
    [InlineData("a + b", "0")]
    public void A_derivative_prints_as_in_a_textbook(string text, string expected) =>
        Assert.Equal(expected, _session.Read(text).Differentiate("x").Simplify());

    [Fact]
    public void Variables_are_put_in_and_columns_are_read_row_by_row()
    {
        _session.Variables["k"] = 7;
        var formula = _session.Read("z = k*x + b");

        Assert.Equal(("z", "7*x + b"), (formula.Target, formula.With(_session.Variables).Simplify()));
        Assert.Equal(["k", "x", "b"], formula.Names);
        Assert.Equal([0, 8, 16], formula.Evaluate(_session.Variables, 3, name => name == "k" ? null : row => row));
        Assert.Equal(2, Assert.Throws<LanguageException>(() => formula.Evaluate(_session.Variables)).Diagnostics.Count);
    }

    [Fact]
    public void A_definition_replaces_an_earlier_one_unless_it_has_a_mistake()
    {
        _session.Define("fn f(x) = x + 1; fn g(x) = 2*f(x); model M(x) { param a; y = a*g(x) }");
        Assert.Equal(["f"], _session.Define("fn f(x) = x + 10"));
        var error = Assert.Throws<LanguageException>(() => _session.Define("fn f(x) = k"));
        Assert.Throws<LanguageException>(() => _session.Define("fn f(x, more) = x"));

        Assert.StartsWith("input(1,11): error FIT010", error.Message, StringComparison.Ordinal);
        Assert.Equal(22, _session.Read("g(1)").Evaluate(_session.Variables));
        Assert.Equal(66, Model.Parse(_session.FindModel("M")!).Evaluate([1], [3]));
    }

    [Fact]
    public void A_formula_is_saved_as_a_block_with_what_it_needs()
    {
        _session.Define("fn unused(x) = x; loss own(u) = u^2");
        var settings = new SavedSettings
        {
            Name = "my decay",
            Starts = { ["a"] = 2.5, ["e"] = -1e-7 },
            Fixed = { ["c"] = 1 },
            Bounds = { ["a"] = (0, double.PositiveInfinity) },
            Loss = "own",
            Scale = "0.1",
        };

        Assert.Equal(
            """
            loss own(u) = u^2

            model MyDecay(t) {
                param a = 2.5 in 0..inf
                param e = -1e-7
                const c = 1
                ;-v = a*exp(1)^(e*t) + c
                loss own scale 0.1
            }

            """,
            _session.Save("-v = a*e^(e*t) + c", ["t", "v"], settings));
    }

    [Fact]
    public void A_saved_block_keeps_all_but_its_starts()
    {
        var model = ModelFile.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Sensors.fit")))
            .GetModel("RingDown");
        var saved =
            Model.Parse(_session.Save(model.Source!, [], new SavedSettings { Starts = { ["tau"] = 4.25 } })).Definition;

        Assert.Equal([1, 4.25, 2, 0], saved.Parameters.Select(parameter => parameter.Start!.Value));
        Assert.Equal(
            (model.Definition.Structure, "huber(1.345)", 0.1),
            (saved.Structure, saved.Loss!.ToString(), saved.Scale!.Value));
        Assert.Equal(("period", "tau"), (saved.DerivedNames.Single(), saved.Priors.Single().Parameter));
    }
}
