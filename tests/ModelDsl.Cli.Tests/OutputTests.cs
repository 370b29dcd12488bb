using ModelDsl.Cli.Commands;
using ModelDsl.Cli.Errors;
using ModelDsl.Cli.Formatting;
using ModelDsl.Cli.Reports;
using ModelDsl.Cli.Terminals;

namespace ModelDsl.Cli.Tests;

public sealed class OutputTests
{
    [Fact]
    public void An_input_is_never_written_over_by_any_of_its_names()
    {
        using var scratch = new Scratch();
        string data = scratch.Write("data.csv", Samples.Line), model = scratch.Write("Line.fit", "a*x+b");
        List<string> aliases = [data, model, scratch["./data.csv"]];
        if (!OperatingSystem.IsWindows())
        {
            aliases.Add(File.CreateSymbolicLink(scratch["link.csv"], "data.csv").FullName);
            aliases.Add(Path.Join(Directory.CreateSymbolicLink(scratch["here"], ".").FullName, "data.csv"));
        }

        Assert.All(
            aliases, alias => Cli.Run("fit", model, data, "--residuals", alias).Refused("would overwrite an input"));
        Assert.Equal((Samples.Line, "a*x+b"), (scratch.Read("data.csv"), scratch.Read("Line.fit")));
    }

    [Fact]
    public void Paths_are_checked_before_the_fit()
    {
        using var scratch = new Scratch();
        Outcome Run(params string[] options) => Cli.Pipe(Samples.Line, ["fit", "a*x+b", "-", .. options]);

        Run("--residuals", scratch["no/r.csv"]).Refused("does not exist");
        Run("--residuals", scratch.Folder).Refused("needs the name of a file");
        Run("--residuals", scratch["out"], "--report", scratch["out"]).Refused("both name");
    }

    [Fact]
    public void A_write_that_fails_leaves_the_old_file_and_no_draft()
    {
        using var scratch = new Scratch();
        var file = OutputFile.Claim("--residuals", scratch.Write("r.csv", "old"), []);

        var error = Assert.Throws<InputException>(() => file.Write(writer =>
        {
            writer.Write(new string('x', 1 << 20));
            throw new IOException("No space left on device.");
        }));

        Assert.Contains("could not be written. No space left", error.Message, StringComparison.Ordinal);
        Assert.Equal(["r.csv"], scratch.Files);
        Assert.Equal("old", scratch.Read("r.csv"));
    }

    [SkippableFact]
    public void A_link_is_written_through()
    {
        Skip.If(OperatingSystem.IsWindows(), "Making a link needs a privilege on Windows.");
        using var scratch = new Scratch();
        File.CreateSymbolicLink(scratch["latest.csv"], scratch.Write("run.csv", "old"));

        OutputFile.Claim("--residuals", scratch["latest.csv"], []).Write(writer => writer.Write("new"));

        Assert.Equal("new", scratch.Read("run.csv"));
    }

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData(" @SUM(A1)", "' @SUM(A1)")]
    [InlineData("-2+3", "'-2+3")]
    [InlineData("-2.5", "-2.5")]
    [InlineData("a;=1", "\"a;=1\"")]
    [InlineData("say \"hi\", twice", "\"say \"\"hi\"\", twice\"")]
    [InlineData("\t=1\n", "\\t=1\\n")]
    public void Text_in_CSV_stays_text(string text, string cell)
    {
        using var writer = new StringWriter();

        new CsvWriter(writer).Text(text).EndRow();

        Assert.Equal(cell + "\n", writer.ToString());
    }

    [Theory]
    [InlineData]
    [InlineData("--csv")]
    [InlineData("--json")]
    [InlineData("--sigma", "none")]
    public void Names_and_labels_cannot_act_on_a_terminal(params string[] options)
    {
        string data =
            Samples.Table("load\u009B2J,volts,g", 9, i => $"{i},{i + Samples.Noise(i)},\"{(i < 9 ? "a" : "b")}\e[2J\"");

        Outcome outcome = Cli.Pipe(data, ["fit", "a*x+b # \e[31m", "-", "--by", "g", .. options]);

        Assert.DoesNotContain(outcome.Out + outcome.Error, c => char.IsControl(c) && c != '\n');
        Assert.Contains("2J", outcome.Out + outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Warnings_are_wrapped_and_coloured_only_on_a_terminal()
    {
        List<Fact> warnings = [new("at_bound", "one two three four five six seven eight nine ten")];
        FakeTerminal window = new() { Window = 40, Coloured = true }, pipe = new();

        TextReport.WriteWarnings(window, warnings);
        TextReport.WriteWarnings(pipe, warnings);

        Assert.Equal("\e[1;33mwarning\e[0m (at_bound): one two three\n  four five six seven eight nine ten\n\n",
            window.Out.ToString());
        Assert.Equal($"warning (at_bound): {warnings[0].Text}\n\n", pipe.Out.ToString());
    }

    [Fact]
    public void Columns_line_up_under_wide_characters()
    {
        using var writer = new StringWriter { NewLine = "\n" };
        Grid grid = new Grid().Text("site").Number("n");
        grid.Add("東京都", "7");
        grid.Add("Zu\u0308rich", "12");

        grid.Write(writer);

        Assert.Equal("site     n\n東京都   7\nZu\u0308rich  12\n", writer.ToString());
    }

    [Theory]
    [InlineData(212.68374313, 6.9, "212.6837")]
    [InlineData(2442000123.456, 1.5, "2442000123.46")]
    [InlineData(1.23456789e-9, 1e-10, "1.234568e-9")]
    [InlineData(3, 0, "3")]
    [InlineData(double.NaN, 1, "n/a")]
    public void A_value_keeps_the_digits_that_its_error_can_tell(double value, double error, string text) =>
        Assert.Equal(text, Numbers.Resolved(value, error));

    [Fact]
    public void An_open_end_is_called_open() =>
        Assert.Equal("1.5 .. inf (open)", Numbers.Range(new(1.5, double.PositiveInfinity)));

    [Fact]
    public void Quoted_words_are_safe_for_a_shell()
    {
        Assert.Equal("fit 'a*x' 'it'\\''s' --fix a=1 ''", ShellWords.Join(["fit", "a*x", "it's", "--fix", "a=1", ""]));
        Assert.Equal(["barron(1, 2)", "x=U (V)", @"C:\a.csv"], ShellWords.Split(@"barron(1, 2)  x='U (V)' C:\a.csv"));
    }

    [Fact]
    public void Long_work_shows_a_bar_and_wipes_it()
    {
        var terminal = new FakeTerminal { ShowsProgress = true };
        using (ProgressBar bar = ProgressBar.Start(terminal, "Fitting")!)
        {
            bar.Report(0.5);
            Assert.True(SpinWait.SpinUntil(() => ((StringWriter)terminal.Error).GetStringBuilder().Length > 0, 30_000));
        }

        Assert.Matches(@"^\rFitting \[={10} {10}\] 50%, \d+ s.*\r {30,}\r$", terminal.Error.ToString());
        Assert.Null(ProgressBar.Start(new FakeTerminal(), "Fitting"));
    }
}
