using System.Globalization;
using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests;

public class ModelTests
{
    private static readonly string Sensors = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Sensors.fit"));

    [Theory]
    [InlineData("a*cos(b*x+c)+d", "", "x | y | a b c d")]
    [InlineData("rate = Vm*conc/(K + conc)", "conc rate k", "conc | rate | Vm K")]
    [InlineData("log(y) = b1 - b2*x1*exp(-b3*x2)", "y x2 x1", "x1 x2 | y | b1 b2 b3")]
    [InlineData("0 = hypot(y - cy, x - cx) - r", "", "x y |  | cy cx r")]
    [InlineData("y = m", "", " | y | m")]
    [InlineData("y/x = a + b*x", "", "x | y | a b")]
    [InlineData("v/s = a - b*s", "", "s | v | a b")]
    [InlineData("x = r*cos(t); y = r*sin(t)", "t", "t | x y | r")]
    [InlineData("volts = y*x", "", "x | volts | y")]
    [InlineData("a*e^(k*x)", "x y e", "x | y | a k")]
    [InlineData("a + e*x^4 + e^x", "", "x | y | a e")]
    [InlineData("fn f(t, k) = exp(-k*t)\nA*f(x, a)", "", "x | y | A a")]
    [InlineData("model M(t) { log(v) = b + a*t; param a, b }", "a", "t | v | a b")]
    [InlineData("model M(x, y) { param r; 0 = hypot(x, y) - r }", "", "x y |  | r")]
    [InlineData("model M\n{\n param m\n m\n}", "", " | y | m")]
    public void Names_are_inputs_observed_or_parameters_and_the_source_gives_them_again(
        string text, string columns, string expected)
    {
        var model = Model.Parse(text, columns.Split(' '));
        Assert.Equal(expected, Roles(model));

        var again = ModelFile.Parse(model.Source!, null, [.. model.Inputs, .. model.Observed]).GetModel(model.Name);
        Assert.Equal(
            (expected, model.Name, model.Definition.Structure), (Roles(again), again.Name, again.Definition.Structure));
    }

    [Theory]
    [InlineData("a*x", "c1 p0 c0 mul:1,2 eq:0,3")]
    [InlineData("e^(x/(2 + 0.5)) * a", "c1 c0 #2.5 div:1,2 exp:3 p0 mul:4,5 eq:0,6")]
    [InlineData("u = ln(a); v = -ln(a)", "c0 p0 log:1 eq:0,2 c1 neg:2 eq:4,5")]
    [InlineData("if(x > a, inf, 1e-7)", "c1 p0 c0 #Infinity #1e-7 iflt:1,2,3,4 eq:0,5")]
    [InlineData("model M(x) { param e; y = e^x }", "c1 p0 c0 pow:1,2 eq:0,3")]
    public void The_structure_is_the_formula_as_written(string text, string expected) =>
        Assert.Equal(expected, Model.Parse(text).Definition.Structure);

    [Fact]
    public void A_block_carries_its_starts_bounds_priors_derived_values_and_loss()
    {
        var file = ModelFile.Parse(Sensors);
        var definition = file.GetModel("RingDown").Definition;

        Assert.Equal(["RingDown", "Peak", "Pose"], file.ModelNames);
        var tau = definition.Parameters[1];
        Assert.Equal(("tau", 5, 0, double.PositiveInfinity), (tau.Name, tau.Start!.Value, tau.Lower, tau.Upper));
        Assert.Equal([("tau", 5, 0.5)], definition.Priors.Select(prior => (prior.Parameter, prior.Mean, prior.Sigma)));
        Assert.Equal(["period"], definition.DerivedNames);
        Assert.Equal(("huber(1.345)", 0.1), (definition.Loss!.ToString(), definition.Scale!.Value));
    }

    [Fact]
    public void The_source_holds_only_the_definitions_that_the_model_uses()
    {
        var file = ModelFile.Parse(Sensors);
        Assert.StartsWith("model Pose", file.GetModel("Pose").Source, StringComparison.Ordinal);
        Assert.Equal("logcosh(2)", Model.Parse(file.GetModel("Peak").Source!).Definition.Loss!.ToString());
    }

    [Theory]
    [InlineData("huber", "huber(1.345)")]
    [InlineData(" huber( k = 3/2 ) ", "huber(1.5)")]
    [InlineData("barron(k = 2, alpha = -inf)", "barron(-inf, 2)")]
    [InlineData("logcosh", "logcosh(1.2)")]
    [InlineData("logcosh(2)", "logcosh(2)")]
    public void A_loss_is_found_by_name(string text, string expected) =>
        Assert.Equal(expected, ModelFile.Parse(Sensors).GetLoss(text).ToString());

    [Fact]
    public void The_solver_knows_every_built_in_loss_of_the_language() => Assert.All(
        Interactive.Editing.LossNames,
        name =>
            Assert.StartsWith(
                name, Loss.Parse(name == "barron" ? "barron(1)" : name).ToString(), StringComparison.Ordinal));

    [Fact]
    public void An_exception_lists_each_mistake_with_its_place()
    {
        var error = Assert.Throws<ModelSyntaxException>(() => Model.Parse("u = 2x\r\nv = sqr(x)"));
        Assert.Equal([("FIT003", 1, 6), ("FIT011", 2, 5)], error.Diagnostics.Select(d => (d.Id, d.Line, d.Column)));
        Assert.Equal(string.Join('\n', error.Diagnostics), error.Message);
    }

    [Theory]
    [InlineData("\uFEFF", "\r\n", "\u001A")]
    [InlineData("", "\r", "")]
    [InlineData("", " \t\r\n", "\r\n\r\n")]
    [InlineData("", "\u2028", "")]
    public void Byte_order_marks_and_line_ends_change_nothing(string start, string lineEnd, string end)
    {
        static string Code(string text) => string.Join(
            '\n',
            new FitFile(text).Checked().ToCSharp().Split('\n')
                .Where(line => !line.Contains("Source =", StringComparison.Ordinal)));

        Assert.Equal(
            Code(Sensors), Code(start + Sensors.TrimEnd().Replace("\n", lineEnd, StringComparison.Ordinal) + end));
    }

    [Fact]
    public void The_source_has_the_same_line_ends_on_every_system() => Assert.Equal(
        ModelFile.Parse(Sensors).GetModel("Peak").Source,
        ModelFile.Parse(Sensors.ReplaceLineEndings("\r\n")).GetModel("Peak").Source);

    [Fact]
    public void The_locale_changes_nothing()
    {
        static string Everything() =>
            new FitFile(Sensors + "model index(i) { param im = -1.5e-7; y = im*i - sin(2.5*i) }").Checked().ToCSharp()
            + Assert.Throws<ModelSyntaxException>(
                () => Model.Parse(new string('(', 300) + "x" + new string(')', 300) + "; SIN(1.5)")).Message
            + new Interactive.Session().Read("x^-1.5/4").Differentiate("x").Simplify();

        // Turkish has a dotless i and a decimal comma. Where the system lacks it, the number formats still differ.
        var hostile =
            (CultureInfo)(CultureInfo.GetCultures(CultureTypes.SpecificCultures).FirstOrDefault(c => c.Name == "tr-TR")
            ?? CultureInfo.InvariantCulture).Clone();
        hostile.NumberFormat = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = ".", NegativeSign = "−" };
        var original = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
            string expected = Everything();
            CultureInfo.CurrentCulture = hostile;
            Assert.Equal(expected, Everything());
        }
        finally
        {
            CultureInfo.CurrentCulture = original;
        }
    }

    [Fact]
    public void Threads_that_compile_one_kernel_at_once_all_get_its_values()
    {
        var kernel = Model.Parse("a*x + b").Core.Kernel;
        Parallel.For(
            0, 32, i => Assert.Equal([-2, -1, -7], Run.Outputs(Run.Evaluators[i % 4], kernel, [2], [3, 1], true)));
    }

    private static string Roles(Model model) =>
        string.Join(
            " | ", new[] { model.Inputs, model.Observed, model.Parameters }.Select(names => string.Join(' ', names)));
}
