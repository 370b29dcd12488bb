using ModelDsl.Cli.Errors;

namespace ModelDsl.Cli.Tests;

public sealed class BadInputTests
{
    [Theory]
    [InlineData("--strat a=1", "did you mean '--start'?")]
    [InlineData("--start a", "--start a: write it as --start a=1")]
    [InlineData("--start a=1,5", "\"1,5\" is not a number. Write decimals with a point.")]
    [InlineData("--start a=nan", "\"nan\" is not a number")]
    [InlineData("--start a=2024-03-01", "no single column of dates")]
    [InlineData("--start a=1 --start a=2", "names a twice")]
    [InlineData("--start a=1 b=2", "Repeat the option")]
    [InlineData("--fix A=1", "--fix A: there is no parameter \"A\"; did you mean 'a'?")]
    [InlineData("--bound a=5", "write a range as LOW..HIGH")]
    [InlineData("--bound a=5..1", "the lower end is above the upper")]
    [InlineData("--column z=1", "no data named \"z\"")]
    [InlineData("--column x=3", "no such column. It has \"x\", \"y\".")]
    [InlineData("--sigma x --weight y", "exclude each other")]
    [InlineData("--json --csv", "exclude each other")]
    [InlineData("--sigma", "--sigma")]
    [InlineData("--loss l1 --loss l2", "--loss")]
    [InlineData("--loss hubre", "did you mean 'huber'?")]
    [InlineData("--loss huber(-1)", "positive")]
    [InlineData("--loss huber --scale 0", "must be positive")]
    [InlineData("--solver newton", "--solver takes lm, marquardt, gn or gd")]
    [InlineData("--lambda 2", "--lambda works only with --solver marquardt")]
    [InlineData("--samples 9", "--interval bootstrap")]
    [InlineData("--shared a", "--shared works only with --by")]
    [InlineData("--level 95", "such as 0.95")]
    [InlineData("--threads 0", "--threads takes a whole number from 1")]
    [InlineData("--max-iterations 2.5", "whole number")]
    [InlineData("--plot fit.png", "it writes SVG")]
    [InlineData("--decimal dot", "--decimal")]
    public void A_bad_option_is_named_with_its_remedy(string options, string message) =>
        Cli.Pipe(Samples.Line, ["fit", "a*x+b", "-", .. options.Split(' ')]).Refused(message);

    [Theory]
    [InlineData("x,y\n1,2\n2,1.2.3\n3,4\n", "standard input line 3, column \"y\"", "\"1.2.3\"")]
    [InlineData("x,y\n1,2\n2,inf\n3,4\n", "line 3")]
    [InlineData("x,y\n1,2\n2,NA\n", "fewer rows (1)", "1 row with a missing value was skipped")]
    [InlineData("x,y\n1,NA\n2,NA\n", "standard input")]
    [InlineData("x,y\n", "standard input")]
    [InlineData("", "standard input")]
    public void Bad_data_is_named_with_its_place(string data, params string[] parts) =>
        Cli.Pipe(data, "fit", "a*x+b", "-").Refused(parts);

    [Fact]
    public void A_sigma_must_be_positive() =>
        Cli.Pipe("x,y,s\n1,2,1\n2,3,0\n3,4,1\n", "fit", "a*x", "-", "--sigma", "s").Refused("line 3, column \"s\"");

    [Fact]
    public void A_mistake_in_a_formula_gets_a_caret() =>
        Cli.Pipe(Samples.Line, "fit", "a*expp(x)", "-").Refused("(1,3)", "    a*expp(x)\n      ^^^^", "'exp'");

    [Theory]
    [InlineData("fti", "did you mean 'fit'?")]
    [InlineData("fit", "fit needs MODEL DATA")]
    [InlineData("fit a*x missing.csv", "missing.csv: no such file")]
    [InlineData("fit Missing.fit -", "Missing.fit: no such file")]
    [InlineData("fit data.csv a*x", "The order is: fit MODEL DATA")]
    [InlineData("fit a*x + b data.csv", "Put a formula in quotes")]
    public void A_bad_command_line_is_explained(string words, string message) =>
        Cli.Run(words.Split(' ')).Refused(message);

    [Fact]
    public void A_formula_may_start_with_a_minus() =>
        Cli.Pipe(Samples.Line, "fit", "-a*x+b", "-", "--json").Json.Number("parameters.a.value").Is(-2);

    [Fact]
    public void A_fault_of_our_own_has_its_own_exit_code_and_no_stack_trace()
    {
        var terminal = new FakeTerminal();

        int code = Failures.Guard(terminal, () => Array.Empty<int>()[1]);

        Assert.Equal(70, code);
        Assert.StartsWith("internal error: ", terminal.Error.ToString(), StringComparison.Ordinal);
        Assert.DoesNotContain("   at ", terminal.Error.ToString(), StringComparison.Ordinal);
    }
}
