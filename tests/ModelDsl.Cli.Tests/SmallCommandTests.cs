namespace ModelDsl.Cli.Tests;

public sealed class SmallCommandTests
{
    [Theory]
    [InlineData("1024", "2^10")]
    [InlineData("-9", "-x^2", "x=3")]
    [InlineData("0.30000000000000004", "0.1+0.2")]
    [InlineData("1e-7", "τ", "τ=1e-7")]
    [InlineData("3.141592653589793", "2*w", "w=pi/2")]
    [InlineData("-inf", "log(0)")]
    [InlineData("NaN", "sqrt(x)", "x=−1")]
    [InlineData("6", "fn twice(x) = 2*x; twice(3)")]
    public void Eval_prints_just_the_number(string number, params string[] words) =>
        Assert.Equal(new(0, number + "\n", ""), Cli.Run(["eval", .. words]));

    [Theory]
    [InlineData("unknown name 'k'", "2*k")]
    [InlineData("2*x", "2x", "x=1")]
    [InlineData("Put the expression in quotes", "1", "+", "2")]
    [InlineData("given twice", "x", "x=1", "x=2")]
    [InlineData("\"one\" is not a number", "x", "x=one")]
    [InlineData("other than pi", "pi", "pi=3")]
    public void Eval_refuses_what_has_no_value(string message, params string[] words) =>
        Cli.Run(["eval", .. words]).Refused(message);

    [Fact]
    public void Emit_names_the_class_after_the_file()
    {
        using var scratch = new Scratch();

        Outcome outcome = Cli.Run("emit", scratch.Write("Wave.fit", "a*cos(b*x+c)+d")).Succeeded();

        Assert.Contains("partial class Wave", outcome.Out, StringComparison.Ordinal);
        Assert.DoesNotContain(scratch.Folder, outcome.Out, StringComparison.Ordinal);
    }

    [Fact]
    public void Emit_prints_no_code_for_a_broken_model()
    {
        Cli.Run("emit", "a*(x").Refused("error FIT");
        Cli.Run("emit", "# nothing").Refused("has no model");
    }

    [Fact]
    public Task The_help_gives_an_overview() => Snapshot.Of(Cli.Run("--help").Succeeded().Out);

    [Fact]
    public void The_help_of_each_command_has_examples_and_every_option() => Assert.All(CommandLine.Names, name =>
    {
        string help = Cli.Run(name, "--help").Succeeded().Out;

        Assert.Contains($"Examples:\n  modeldsl {name}", help, StringComparison.Ordinal);
        Assert.All(
            CommandLine.Find(name).Groups.SelectMany(group => group.Flags),
            flag => Assert.Contains($"\n  {flag.Name} ", help, StringComparison.Ordinal));
    });

    [Fact]
    public void The_version_is_a_plain_number() => Assert.Matches(@"^\d+\.\d+\.\d+\n$", Cli.Run("--version").Out);
}
