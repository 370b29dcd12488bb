using System.Xml.Linq;
using ModelDsl.Pictures.Figures;

namespace ModelDsl.Pictures.Documents;

/// <summary>A fit as one page that needs no other file, no script and no network.</summary>
internal sealed class HtmlReport(TextWriter writer)
{
    private const int MostCorrelated = 30;

    private const string Style = """
        body { max-width: 50rem; margin: 2rem auto; padding: 0 1rem; color: #1f2328; background: #fff;
               font: 15px/1.5 system-ui, Helvetica, Arial, sans-serif; }
        h1 { font-size: 1.4rem; margin: 0 0 1rem; overflow-wrap: anywhere; }
        h2 { font-size: 1.05rem; margin: 1.8rem 0 .5rem; }
        pre { margin: 0; padding: .7rem .9rem; background: #f6f8fa; border-radius: 6px; white-space: pre-wrap;
              overflow-wrap: anywhere; font: 14px/1.45 ui-monospace, Consolas, monospace; }
        svg { display: block; width: 100%; height: auto; }
        section { overflow-x: auto; }
        table { border-collapse: collapse; font-variant-numeric: tabular-nums; white-space: nowrap; }
        table + table { margin-top: 1rem; }
        th, td { padding: .25rem 1.4rem .25rem 0; text-align: left; border-bottom: 1px solid #e4e7eb; }
        thead th { color: #59636e; font-weight: 500; border-bottom-color: #8c959f; }
        .number { text-align: right; }
        dl { display: grid; grid-template-columns: 7rem 1fr; gap: .15rem 1rem; margin: .8rem 0 0; }
        dt { color: #59636e; }
        dd { margin: 0; overflow-wrap: anywhere; }
        #warnings { padding: .7rem 1rem; background: #fff8e5; border-left: 4px solid #d4a017; }
        #warnings h2, #warnings p { margin: .2rem 0; }
        @media print { body { margin: 0; } section { break-inside: avoid; } }
        """;

    public void Write(FinishedFit fit, XElement plot)
    {
        string title = Markup.Escape($"Fit of {SvgPicture.Heading(fit)}");
        writer.WriteLine($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy"
                  content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <link rel="icon" href="data:,">
            <title>{title}</title>
            <style>
            {Style}
            </style>
            </head>
            <body>
            <h1>{title}</h1>
            """);
        if (Sections.Warnings(fit) is { Count: > 0 } warnings)
        {
            Section("Warnings", () => warnings.ForEach(warning => writer.WriteLine(
                $"<p><strong>{Markup.Escape(warning.Label)}</strong>: {Markup.Escape(warning.Text)}</p>")));
        }

        Section("Model", () =>
        {
            Code(fit.Formula.Trim());
            Facts([.. Sections.Setup(fit), .. fit.Data.Notes.Select(note => new Fact("Note", note))]);
        });
        WriteResults(fit, plot);
        if (fit.Command is { } command)
        {
            Section("Command", () => Code(command));
        }

        writer.WriteLine("</body>\n</html>");
    }

    private void WriteResults(FinishedFit fit, XElement plot)
    {
        FitResult? whole = fit.Only ?? fit.Joint;
        if (whole is not null)
        {
            Section("Parameters", () => Table(Sections.Estimates(whole, fit.Options)));
        }

        if (fit.IsGrouped)
        {
            Section("Groups", () => Table(Sections.Groups(fit)));
        }

        Section("Plot", () => writer.WriteLine(plot));
        if (fit.IsGrouped && Sections.GroupIntervals(fit) is { Rows.Count: > 0 } intervals)
        {
            Section("Intervals", () => Table(intervals));
        }

        List<Grid> correlations = [];
        FittedGroup[] few = fit.IsGrouped && fit.Groups.Count <= FitFigure.MostLayers ? [.. fit.Groups] : [];
        foreach (FittedGroup group in few.Length > 0 ? few : [new(null, null, whole)])
        {
            if (group.Result is { Values.Length: <= MostCorrelated } result
                && Sections.Correlations(result) is { } grid)
            {
                grid.Headers[0] = group.Label ?? "";
                correlations.Add(grid);
            }
        }

        if (correlations.Count > 0)
        {
            Section("Correlations", () => correlations.ForEach(Table));
        }

        List<Fact> statistics = whole is null ? [] : Sections.Statistics(whole);
        statistics.AddRange(Sections.Outliers(fit) is { } outliers ? [outliers] : []);
        if (statistics.Count > 0)
        {
            Section("Statistics", () => Facts(statistics));
        }
    }

    private void Section(string heading, Action writeContent)
    {
        writer.WriteLine($"<section id=\"{heading.ToLowerInvariant()}\">\n<h2>{heading}</h2>");
        writeContent();
        writer.WriteLine("</section>");
    }

    private void Code(string text) => writer.WriteLine($"<pre>{Markup.Escape(text)}</pre>");

    private void Facts(List<Fact> facts)
    {
        writer.WriteLine("<dl>");
        facts.ForEach(fact =>
            writer.WriteLine($"<dt>{Markup.Escape(fact.Label)}</dt><dd>{Markup.Escape(fact.Text)}</dd>"));
        writer.WriteLine("</dl>");
    }

    private void Table(Grid grid)
    {
        int[] used =
        [
            .. Enumerable.Range(0, grid.Headers.Count)
                .Where(i => grid.Headers[i] != "" || grid.Rows.Exists(row => i < row.Length && row[i] != "")),
        ];
        writer.WriteLine($"<table>\n<thead>{Row([.. grid.Headers], "th")}</thead>\n<tbody>");
        grid.Rows.ForEach(row => writer.WriteLine(Row(row, "td")));
        writer.WriteLine("</tbody>\n</table>");

        string Row(string[] cells, string tag) =>
            $"<tr>{string.Concat(used.Select(i => Cell(cells.ElementAtOrDefault(i), grid.Numeric[i], tag)))}</tr>";

        static string Cell(string? text, bool isNumber, string tag) =>
            $"<{tag}{(isNumber ? " class=\"number\"" : "")}>{Markup.Escape(text ?? "")}</{tag}>";
    }
}
