using ModelDsl.Language.Diagnostics;
using ModelDsl.Language.Interactive;
using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests;

public class LimitTests
{
    /// <summary>The stack of the compiler's threads on Windows.</summary>
    private const int CompilerKilobytes = 1024;

    private static readonly Dictionary<string, (Func<string> Text, string Refusal)> TooLarge = new()
    {
        ["text"] = (() => "a*x" + new string(' ', 2_000_000), "2,000,000 characters"),
        ["tokens"] = (() => Repeat("a+", 250_001) + "x", "500,000 names"),
        ["name"] = (() => new string('a', 201) + "*x", "200 characters in a name"),
        ["brackets"] = (() => Repeat("(", 20_000) + "a" + Repeat(")", 20_000), "256 levels"),
        ["calls"] = (() => Repeat("sin(", 257) + "a" + Repeat(")", 257), "256 levels"),
        ["signs"] = (() => Repeat("-", 20_000) + "a", "256 levels"),
        ["powers"] = (() => Repeat("a^", 20_000) + "x", "256 levels"),
        ["expansion"] = (
            () => "fn f0(x) = sin(x)\n" + Join("\n", 60, i => $"fn f{i + 1}(x) = f{i}(f{i}(x))"),
            "1,000,000 operations"),
        ["parameters"] = (() => Join("+", 1001, i => $"a{i}"), "1,000 parameters"),
        ["columns"] = (() => $"model M({Join(",", 1000, i => $"x{i}")}) {{ param a; y = a }}", "1,000 data columns"),
        ["equations"] = (() => Join(";", 101, i => $"y{i} = a"), "100 equations"),
        ["models"] = (() => Join("\n", 1001, i => $"model M{i} {{ param a; y = a }}"), "1,000 models"),
        ["definitions"] = (() => Join("\n", 10_002, i => $"fn f{i}(x) = x"), "10,000 functions"),
        ["arguments"] = (() => $"fn f({Join(",", 1001, i => $"x{i}")}) = 1; a*f(x)", "1,000 arguments"),
        ["derivatives"] = (
            () => $"model M(x) {{ param a; let s = {Join("+", 8000, i => $"sin(a*x+{i})")}\n"
                + $"{Join(";", 100, i => $"y{i} = s^{i + 2}")} }}",
            "3,000,000 steps"),
    };

    public static TheoryData<string> Excesses => [.. TooLarge.Keys];

    [Theory]
    [MemberData(nameof(Excesses))]
    public void Past_a_limit_there_is_one_short_refusal(string excess)
    {
        var diagnostic =
            Assert.Single(OnStack(() => new FitFile(TooLarge[excess].Text()).Diagnostics, CompilerKilobytes));
        Assert.Equal("FIT007", diagnostic.Id);
        Assert.Contains(TooLarge[excess].Refusal, diagnostic.Message, StringComparison.Ordinal);
        Assert.InRange(diagnostic.ToString().Length, 0, 400);
    }

    [Fact]
    public void A_file_of_nothing_but_mistakes_gets_fifty_diagnostics() =>
        Assert.Equal(50, new FitFile(Repeat("2x\n", 10_000)).Diagnostics.Count);

    [Fact]
    public void The_deepest_nesting_works_on_the_compilers_stack_and_overflows_no_smaller_one()
    {
        string text = Repeat("abs(", 256) + "a" + Repeat(")", 256) + "*x";
        Assert.Equal([-3, 6], OnStack(() => Run.Gradient(text, 3, -2), CompilerKilobytes));
        for (int kilobytes = 192; kilobytes < CompilerKilobytes; kilobytes += 32)
        {
            Assert.All(OnStack(() => new FitFile(text).Diagnostics, kilobytes), d => Assert.Equal("FIT007", d.Id));
        }
    }

    [Fact]
    public void A_long_chain_of_functions_needs_no_stack()
    {
        string text = Join("\n", 5000, i => $"fn f{i}(x) = f{i + 1}(x)") + "\nfn f5000(x) = 2*x\nf0(a*x)";
        Assert.Equal([6, 30], OnStack(() => Run.Gradient(text, 3, 5)));
    }

    [Fact]
    public void A_sum_of_20000_terms_is_run_simplified_and_written_as_CSharp()
    {
        const double Sum = 20_000.0 * 19_999 / 2;
        string text = Join(" + ", 20_000, i => i % 2 == 0 ? $"a*{i}" : $"{i}*x");
        double[] expected = [(Sum - 10_000) / 2, (Sum - 10_000) + (3 * (Sum + 10_000) / 2)];
        Assert.Equal(expected, OnStack(() => Run.Gradient(text, 3, 2)));
        Assert.Equal("100000000*x + 99990000*a", OnStack(() => new Session().Read(text).Simplify()));
        string code = OnStack(() => new FitFile(text).Checked().ToCSharp());
        Assert.Contains("19999.0", code, StringComparison.Ordinal);
    }

    [Fact]
    public void A_kernel_too_large_to_optimise_runs_as_CSharp()
    {
        string text = Join(" + ", 900, i => $"sin(a*x + {i})");
        var generated = Consumer.Load([Consumer.File("Sum.fit", text)]).GeneratedModel("Lab.Sum");
        double[] actual = Run.Outputs(Run.Evaluators[0], generated.Core.Kernel, [3], [2], derivatives: true);

        Assert.True(new FitFile(text).Models[0].Kernel!.Differentiate!.IsHuge);
        Assert.Equal(Enumerable.Range(6, 900).Sum(angle => 3 * Math.Cos(angle)), -actual[0], 1e-11);
        Assert.Equal(Enumerable.Range(6, 900).Sum(angle => Math.Sin(angle)), -actual[1], 1e-11);
    }

    [Fact]
    public void A_model_of_200_parameters_is_fitted()
    {
        var model = Model.Parse(Join(" + ", 200, i => $"a{i}*max(0, 1 - abs(x - {i}))"));
        double[] x = [.. Enumerable.Range(0, 399).Select(i => i / 2.0)];
        var fit = model.Fit(x, [.. x.Select(v => (3 * v) + 1)], new FitOptions { Search = Search.Off });

        Assert.True(fit.Converged);
        Assert.All(fit.Estimates, (estimate, i) => Assert.Equal((3 * i) + 1, estimate.Value, 1e-8));
    }

    [Fact]
    public void A_model_of_the_most_parameters_compiles_as_CSharp() => Assert.Equal(
        1000,
        Consumer.Load([Consumer.File("Wide.fit", Join("+", 1000, i => $"a{i}"))]).GeneratedModel("Lab.Wide")
            .Parameters.Count);

    [Fact]
    public void A_result_too_long_to_print_is_refused()
    {
        var formula = new Session().Read("fn f(x) = sin(x) + cos(x)\n" + Repeat("f(", 40) + "x" + Repeat(")", 40));
        Assert.Equal("FIT007", Assert.Throws<LanguageException>(formula.Simplify).Diagnostics[0].Id);
    }

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static string Join(string separator, int count, Func<int, string> item) =>
        string.Join(separator, Enumerable.Range(0, count).Select(item));

    private static T OnStack<T>(Func<T> work, int kilobytes = 512)
    {
        var task = new Task<T>(work);
        var thread = new Thread(task.RunSynchronously, kilobytes * 1024);
        thread.Start();
        return task.GetAwaiter().GetResult();
    }
}
