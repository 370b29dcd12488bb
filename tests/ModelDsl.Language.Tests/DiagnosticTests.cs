using ModelDsl.Language.Diagnostics;

namespace ModelDsl.Language.Tests;

public class DiagnosticTests
{
    private static readonly string Manual = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "language.md"));

    [Fact]
    public Task Mistakes_of_syntax() => VerifyMessages(
        "2x", "a x", "2(x + a)", "(a + 1)(x - 1)", "2*πx", "sin x", "sin²(x)", "1.2.3*a", "1,5*x", "a*x +", "a * * x",
        "a*()",
        "exp(-k*x", "a*x)", "a*[1 - x]", "y ≈ a*x", "|x - a|", "V.max*x", "a*x\u001B[2J", "a*😀", "a\uFFFD",
        "1e999*a",
        "1e-999*a", "y == a*x", "a*x < 1", "y = a = x", "u = a*x, v = a", "param a", "}",
        "model M(x) {\n param a\n y = a*x",
        "model M(x)\n param a\n y = a*x\n}", "model M(x = 1) { param a; y = a*x }", "modle M(x) { param a; y = a*x }",
        "model M(x) { param a b; y = a*b*x }", "model M(x) { param a in 0; y = a*x }",
        "model M(x) { param a; y = a*x; prior a = 1 }", "fn f(x) x");

    [Fact]
    public Task Mistakes_of_meaning() => VerifyMessages(
        "a*sine(x)", "a(x + 1)", "lgo(y) = a*x", "log(x, 2)*a", "min(a)",
        "exp(x = a)",
        "if(x, a)", "2*x", "a*x; b*x", "0 = a - 1", "fn f(x) = k*x", "fn f(x, x) = x",
        "fn exp(x) = x",
        "fn f(x) = g(x); fn g(x) = f(x)", "fn f(x, k) = k*x; f(x) + f(x, a, 1) + f(x, q = a)", "fn f(x, k = x) = k",
        "model M(x) { param a; y = a*x }\na*x", "model M(x) { param a; y = a*x }\nmodel M(x) { param a; y = a }",
        "model M(x) { param a }", "model M(x) { param a, b; y = a*x }", "model M(x) { param y; y*x }");

    [Fact]
    public Task Mistakes_in_conditions_sums_complex_values_and_constraints() => VerifyMessages(
        "x > 0 ? a", "a*x!", "a*!(x > 0)", "a*x % 2", "a*np.nan", "a*np.foo(x)", "fn np.f(x) = x", "p(1)*x", "Exp[a*x]",
        "a[x]", "a[1.5]*x", "a[1][2]", "a[1*x", "sum(a, x)", "sum(i = 3..1, a[i])", "sum(1..3, a)", "exp(i = 1..2)",
        "sum(i = 1..n, a[i]*x)", "model M(x) { param a[1..2]; y = a[3]*x }", "a*2i*x", "complex(u, v) = erf(1i*a)",
        "a*(1i*x > 0)", "model M(x) { param a; y = a*x; derive d = 1i*a }", "complex(y) = a",
        "a*x + b; constraint a*b = 1", "a*x + b; constraint a < x", "a*x + b; constraint a != b",
        "a*x + b; constraint a - a < 1", "a*x + b; constraint a + c = 1", "a*x + b; constraint a + b");

    [Fact]
    public Task Mistakes_in_losses() => VerifyMessages(
        "loss own(u) = -u", "loss own(u) = u + 1", "loss own(u) = u*exp(-u)", "loss own(u) = 0*u",
        "loss own(u) = asin(u)",
        "loss own() = 1", "loss huber(u) = u", Using("hubber"), Using("best"), Using("huber(0)"), Using("huber(a)"),
        Using("l2(1)"), Using("barron"), Using("trimmed(70)"), Using("huber scale -1"), Using("l1; loss l2"),
        "fn own(u) = u\n" + Using("own"), "loss own(u, k = 1) = k*u\n" + Using("own(-1)"));

    [Fact]
    public Task One_run_reports_every_mistake_of_a_file_once() => VerifyMessages("""
        model Decay(t) {
            param amp = 1, tau = -1 in 0..inf
            param amp, pi, rate = amp in 2..1
            const c = t
            let early = late + 1
            let late = 2
            let broken = 2t
            let half = ampl * ampl * sin + e
            volts = half * exp(-t / tau
            derive last = tau * t
            prior tua = 5 sigma 0
            fn inner(x) = x
        }
        """);

    [Fact]
    public Task A_missing_model_or_loss_is_named_with_the_choices()
    {
        var file =
            ModelFile.Parse("model Rise(x) { param a; y = a*x }\nmodel Fall(x) { param a; y = -a*x }", "two.fit");
        Action[] requests =
        [
            () => file.GetModel(), () => file.GetModel("rise"), () => file.GetModel("Other"), () => Model.Parse(" "),
            () => Loss.Parse("huber(1.5"), () => Loss.Parse("1.5"), () => Loss.Parse(""), () => Loss.Parse("huber(k)"),
        ];
        return Verify(
            string.Join("\n\n", requests.Select(request => Assert.Throws<ModelSyntaxException>(request).Message)));
    }

    [Fact]
    public void A_long_line_is_shown_around_its_mistake()
    {
        string terms = string.Concat(Enumerable.Repeat("a*x + ", 1000));
        string[] lines =
            Assert.Throws<ModelSyntaxException>(() => Model.Parse($"{terms}$ + {terms}1")).Message.Split('\n');
        Assert.InRange(lines[1].Length, 100, 140);
        Assert.Equal(lines[1].IndexOf('$', StringComparison.Ordinal), lines[2].IndexOf('^', StringComparison.Ordinal));
    }

    [Fact]
    public void The_manual_lists_every_id_and_function()
    {
        Assert.All(
            Enum.GetValues<Fault>(),
            fault => Assert.Contains($"| {Diagnostic.IdOf(fault)} |", Manual, StringComparison.Ordinal));
        string functions = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "functions.md"));
        Assert.All(Interactive.Editing.FunctionNames, name => Assert.Matches($"`{name}[`(]", functions));
    }

    [Fact]
    public void The_examples_of_the_manual_compile()
    {
        string[] examples = [.. Manual.Split("```fit\n").Skip(1).Select(block => block.Split("```")[0])];
        Assert.NotEmpty(examples);
        Assert.All(examples, example => Assert.Empty(new FitFile(example).Diagnostics));
    }

    private static string Using(string loss) => $"model M(x) {{ param a; y = a*x; loss {loss} }}";

    private static Task VerifyMessages(params string[] texts)
    {
        var reports = texts.Select(text => string.Join('\n', new FitFile(text, "a.fit").Diagnostics)).ToList();
        Assert.DoesNotContain("", reports);
        return Verify(string.Join("\n\n", reports));
    }
}
