namespace ModelDsl.Cli.Tests.Pictures;

public sealed class HtmlReportTests : IDisposable
{
    private const string Hostile = "</title><img src=pixel.png onerror=window.ran=1><script>window.ran=1</script>";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [SkippableFact]
    public async Task A_browser_shows_the_plot_and_the_table_and_asks_for_nothing_else()
    {
        string? program = Browser.Find();
        Skip.If(program is null, "No Chromium is on the PATH. Install it, or set CHROMIUM to its path.");
        using var browser = new Browser(program, _scratch["profile"]);

        // First a page that does ask for something, to show that it would be seen.
        await browser.Open(_scratch.Write("control.html", Hostile));
        Assert.Contains(browser.Requests, url => url.EndsWith("pixel.png", StringComparison.Ordinal));
        Assert.Equal("1", await browser.Evaluate("window.ran"));

        Report(Samples.Treated, Samples.Enzyme);
        await browser.Open(_scratch["report.html"]);
        Assert.Equal([new Uri(_scratch["report.html"]).AbsoluteUri], browser.Requests);
        Assert.Equal("true", await browser.Evaluate("document.querySelector('#plot svg').clientHeight > 300"));

        // Each of the twelve rows is in the plot and among the residuals, and the key has one more marker.
        Assert.Equal("25", await browser.Evaluate("document.querySelectorAll('#plot svg ellipse').length"));
        Assert.StartsWith("Vm\t212.68", await browser.Evaluate("document.querySelector('tbody').innerText"));

        string rows = Samples.Table($"{Hostile},y,g", 12, i =>
            $"{i},{i + Samples.Noise(i)},{(i % 2 == 0 ? Hostile : "b")}");
        Report(rows, $"a*x + b # {Hostile}", "--column", "x=1", "--by", "g");
        await browser.Open(_scratch["report.html"]);
        Assert.Single(browser.Requests);
        Assert.Equal("undefined", await browser.Evaluate("window.ran"));
        Assert.Equal("0", await browser.Evaluate("document.querySelectorAll('img, script').length"));
        Assert.Contains(Hostile, await browser.Evaluate("document.querySelector('#groups').innerText"));
    }

    [Fact]
    public void Warnings_come_first_and_the_command_last()
    {
        string html = Report(Samples.Line + "6,NA\n", "a*x + b");
        string[] sections = [.. html.Split("<section id=\"").Skip(1).Select(section => section.Split('"')[0])];
        Assert.Equal(["warnings", "model", "parameters", "plot", "correlations", "statistics", "command"], sections);
        Assert.Contains("<strong>rows_skipped</strong>", html, StringComparison.Ordinal);
        Assert.Contains("<pre>modeldsl fit 'a*x + b' -", html, StringComparison.Ordinal);

        // For a line through x = 1 to 5 the correlation is -3 / sqrt(11).
        Assert.Contains(">-0.905<", html, StringComparison.Ordinal);
    }

    [Fact]
    public void A_sound_fit_has_no_section_of_warnings() =>
        Assert.DoesNotContain("id=\"warnings\"", Report(Samples.Line, "a*x + b"), StringComparison.Ordinal);

    private string Report(string data, string model, params string[] options)
    {
        Cli.Pipe(data, ["fit", model, "-", "--report", _scratch["report.html"], .. options]).Succeeded();
        return _scratch.Read("report.html");
    }
}
