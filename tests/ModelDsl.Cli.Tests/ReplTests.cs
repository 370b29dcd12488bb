using System.Text.Json;
using ModelDsl.Cli.Repl;

namespace ModelDsl.Cli.Tests;

public sealed class ReplTests
{
    private const string Load = ":load samples/data/puromycin.csv";

    [Fact]
    public Task It_calculates() => Snapshot.Of(Transcript.Of(
        "0.1 + 0.2",
        "k = 7",
        "k^2 - 2^-1",
        "fn bell(x, w = 1) = exp(-(x/w)^2)",
        "bell(1)",
        "a*x + x*a + k",
        ":diff a*exp(-b*x) b",
        ":diff k^2*t k",
        "1/0",
        "sqrt(-1)",
        ":vars"));

    [Fact]
    public Task A_mistake_gets_a_caret_and_loses_nothing() => Snapshot.Of(Transcript.Of(
        "k = 7",
        "fn f(x) = 2*x",
        "k = 2x",
        "k = unknown + 1",
        "fn f(x) = sine(x)",
        ":fit a*x",
        Load,
        ":load missing.csv",
        ":fit rate = a*conc +* b",
        ":fit rate = a*conc --los mm",
        "z = 2*conc",
        ":save Nothing.fit",
        ":lod x",
        ":load",
        ":diff k",
        "f(k)",
        ":vars"));

    [Fact]
    public Task Fitted_parameters_are_variables_and_stay_parameters() => Snapshot.Of(Transcript.Of(
        Load,
        ":fit rate = Vm*conc/(K+conc)",
        ":vars",
        "rate - Vm*conc/(K+conc)",
        ":fit rate = Vm*conc/(K+conc) + c --loss huber(1.5)",
        "K = 0.05",
        ":fit rate = Vm*conc/(K+conc)",
        ":vars"));

    [Fact]
    public Task The_help_lists_every_command() => Snapshot.Of(Transcript.Of(":help", ":help plot"));

    [Fact]
    public void Piped_input_gets_no_prompts_and_goes_on_after_a_mistake()
    {
        Outcome outcome = Cli.Pipe("k = 2\nk +* 1\n\n# note\nk * 3\n:quit\n4\n", "repl");

        Assert.Equal((2, "6\n"), (outcome.Code, outcome.Out));
        Assert.StartsWith("line 2: ", outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_bare_modeldsl_is_the_REPL() => Assert.Equal(new(0, "3\n", ""), Cli.Pipe("\uFEFF1 + 2\r\n"));

    [Theory]
    [InlineData("1 +\n2\n", "3\n", 0)]
    [InlineData("max(1,\n  5)\n", "5\n", 0)]
    [InlineData(":diff x^2 +\n x x\n", "2*x + 1\n", 0)]
    [InlineData("sin(1\n\n2\n", "2\n", 2)]
    [InlineData("model M(x) {\n:diff 3*x x\n", "3\n", 2)]
    [InlineData("1 +", "", 2)]
    public void Unfinished_input_continues_until_it_cannot(string input, string output, int code)
    {
        Outcome outcome = Cli.Pipe(input, "repl");

        Assert.Equal((output, code), (outcome.Out, outcome.Code));
    }

    [Fact]
    public void A_model_and_a_loss_are_defined_as_in_a_file()
    {
        JsonElement fit = LastJson($$"""
            loss parabola(u) = u^2/2
            model Enzyme(conc) {
                param Vm, K

                rate = Vm*conc/(K+conc)
            }
            K = 99
            :load {{Samples.Puromycin}}
            :fit Enzyme --by state --loss parabola --json
            """);

        Assert.Equal("parabola", fit.Text("loss"));
        fit.Number("groups.0.parameters.K.value").Is(0.0641212817);
    }

    [Fact]
    public void A_saved_model_starts_at_the_fit_and_keeps_its_settings()
    {
        using var scratch = new Scratch();
        string data = scratch.Write("my data.csv", Samples.Treated), saved = scratch["Kinetics.fit"];
        Cli.Pipe(
            $"fn sat(c, k) = c/(k+c)\nc0 = 0\n:load {data}\n"
                + $":fit rate = Vm*sat(conc, K) + c0 --bound K=0..1\n:save {saved}\n",
            "repl").Succeeded();

        JsonElement fit = Cli.Run("fit", saved, data, "--search", "off", "--max-iterations", "1", "--json").Json;

        fit.Number("parameters.K.value").Is(0.0641212817);
        Assert.Matches(
            @"model Kinetics\(conc\) \{\s+param Vm = 212\.6837\d+\s+param K = 0\.0641\d+ in 0\.\.1\s+const c0 = 0",
            scratch.Read("Kinetics.fit"));
        Assert.Contains("class Kinetics", Cli.Run("emit", saved).Succeeded().Out, StringComparison.Ordinal);
    }

    [Fact]
    public void Nothing_that_was_loaded_is_written_over()
    {
        using var scratch = new Scratch();
        string data = scratch.Write("d.csv", Samples.Line), model = scratch.Write("Line.fit", "a*x + b");

        Outcome outcome =
            Cli.Pipe($":load {data}\n:fit {model}\n:save {model}\n:fit Line --residuals {data}\na\n", "repl");

        Assert.Equal(2, outcome.Error.Split("would overwrite an input").Length - 1);
        Assert.Equal((Samples.Line, "a*x + b"), (scratch.Read("d.csv"), scratch.Read("Line.fit")));
        double.Parse(outcome.Out.Trim().Split('\n')[^1], null).Is(2);
    }

    [Fact]
    public void An_interrupted_fit_leaves_the_session_as_it_was()
    {
        int entry = 0;
        var terminal = new FakeTerminal
        {
            Input = $":load {Samples.Puromycin}\n:fit rate = a*conc\nq = a\n:fit rate = a*conc^2 --json\nq - a\n",
            Interrupt = () => new(canceled: ++entry == 4),
        };

        Outcome outcome = terminal.Run("repl");

        Assert.Equal(1, outcome.Code);
        Assert.EndsWith("\n0\n", outcome.Out, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(":plot sinc(t)", "sinc(t)")]
    [InlineData(Load + "\n:plot", "rate")]
    [InlineData(Load + "\n:plot 200*conc/(0.1+conc) --log x", "200*conc/(0.1+conc)")]
    [InlineData(Load + "\nk = 2\n:plot rate^k", "rate^k")]
    public void A_plot_is_named_after_what_it_shows(string input, string title)
    {
        Outcome outcome = Cli.Pipe(input.Replace("samples/", Samples.Root + "/samples/"), "repl").Succeeded();

        Assert.Contains(outcome.Out.Split('\n').Where(line => !line.Contains("23 rows")), line => line.Contains(title));
        Assert.True(outcome.Out.Count('\n') > 10);
    }

    [Fact]
    public void A_plot_needs_one_free_name() => Cli.Pipe(":plot a*t", "repl").Refused("this has a, t");

    [Fact]
    public void Emit_prints_the_last_model_with_its_columns_as_data()
    {
        Outcome outcome = Cli.Pipe($":load {Samples.Puromycin}\n:fit {Samples.Enzyme}\n:emit\n", "repl").Succeeded();

        Assert.Contains("ReadOnlySpan<double> conc", outcome.Out, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(":f", 0, ":fit")]
    [InlineData(":fit a*x --lev", 9, "--level")]
    [InlineData(":fit a*x --loss tu", 16, "tukey")]
    [InlineData("2*spe", 2, "speed")]
    [InlineData("1+sq", 2, "sqrt")]
    public void Completion_knows_what_may_stand_at_the_caret(string text, int start, string word)
    {
        using var workspace = new Workspace();
        workspace.Set("speed", 1);

        var completions = Completions.At(text, text.Length, workspace);

        Assert.Equal((start, word), (completions.Start, Assert.Single(completions.Words)));
    }

    [Fact]
    public void Completion_finds_files()
    {
        using var workspace = new Workspace();
        string text = ":load " + Samples.Puromycin[..^6];

        Assert.Equal(["puromycin.csv"], Completions.At(text, text.Length, workspace).Words);
    }

    private static JsonElement LastJson(string input)
    {
        Outcome outcome = Cli.Pipe(input, "repl").Succeeded();
        return (outcome with { Out = outcome.Out[outcome.Out.IndexOf('{', StringComparison.Ordinal)..] }).Json;
    }
}
