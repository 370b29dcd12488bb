using ModelDsl.Cli.Data;
using ModelDsl.Cli.Formatting;
using ModelDsl.Cli.Terminals;

namespace ModelDsl.Cli.Reports;

/// <summary>A fit as people read it: the warnings first, then what was fitted, then the figures.</summary>
internal static class TextReport
{
    private const int LabelWidth = 12;
    private const int MostCorrelated = 12;
    private const int MostGroupIntervals = 40;

    public static void Write(Terminal terminal, FileFit fit)
    {
        TextWriter writer = terminal.Out;
        WriteWarnings(terminal, Sections.Warnings(fit));
        WriteFormula(writer, fit.Formula);
        Sections.Setup(fit).ForEach(fact => WriteFact(terminal, fact));
        FitResult? whole = fit.Only ?? fit.Joint;
        if (whole is not null)
        {
            WriteGrid(writer, Sections.Estimates(whole, fit.Options));
        }

        if (fit.IsGrouped)
        {
            WriteGrid(writer, Sections.Groups(fit));

            // Wald intervals add little to the errors beside each value, so a long list of them is left to --csv.
            if (Sections.GroupIntervals(fit) is { Rows.Count: > 0 } intervals
                && (intervals.Rows.Count <= MostGroupIntervals || fit.Options.Interval != IntervalMethod.Wald))
            {
                WriteGrid(writer, intervals);
            }
        }

        if (whole is not null)
        {
            if (whole.Estimates.Count <= MostCorrelated && Sections.Correlations(whole) is { } correlations)
            {
                WriteGrid(writer, correlations);
            }

            writer.WriteLine();
            WriteStatistics(terminal, Sections.Statistics(whole));
        }

        if (Sections.Outliers(fit) is { } outliers)
        {
            writer.Write(whole is null ? writer.NewLine : "");
            WriteFact(terminal, outliers);
        }
    }

    /// <summary>Writes each warning as a paragraph, and an empty line after the last.</summary>
    public static void WriteWarnings(Terminal terminal, List<Fact> warnings)
    {
        const string Lead = "warning";
        foreach (Fact warning in warnings)
        {
            List<string> lines = Wrap(terminal, $"{Lead} ({warning.Label}): {warning.Text}", 2);
            string lead = terminal.Colour ? $"\e[1;33m{Lead}\e[0m" : Lead;
            terminal.Out.WriteLine(lead + string.Join(terminal.Out.NewLine + "  ", lines)[Lead.Length..]);
        }

        if (warnings.Count > 0)
        {
            terminal.Out.WriteLine();
        }
    }

    /// <summary>Writes the warnings on stderr, for a form of output that has no place for them.</summary>
    public static void SayWarnings(Terminal terminal, List<Fact> warnings) =>
        warnings.ForEach(warning => terminal.Say(PlainText.Line($"warning ({warning.Label}): {warning.Text}")));

    public static void WriteFact(Terminal terminal, Fact fact) =>
        WriteLabelled(terminal.Out, fact.Label, Wrap(terminal, fact.Text, LabelWidth));

    /// <summary>Redirected text keeps each message on one line, where a search finds it.</summary>
    private static List<string> Wrap(Terminal terminal, string text, int indent) => terminal.OutputIsTerminal
        ? PlainText.Wrap(PlainText.Line(text), Math.Max(20, terminal.Width - indent - 1))
        : [PlainText.Line(text)];

    private static void WriteFormula(TextWriter writer, string formula)
    {
        const int MostLines = 20;
        List<string> lines = [.. PlainText.Lines(formula.Trim()).Split('\n')];
        if (lines.Count > MostLines)
        {
            lines = [.. lines[..(MostLines - 1)], "…"];
        }

        WriteLabelled(writer, "Model", lines.ConvertAll(line => PlainText.Shorten(line, 400)));
    }

    private static void WriteStatistics(Terminal terminal, List<Fact> facts)
    {
        List<string> lines = [""];
        foreach (Fact fact in facts)
        {
            string figure = $"{fact.Label} {fact.Text}";
            if (lines[^1].Length > 0 && LabelWidth + lines[^1].Length + 3 + figure.Length > terminal.Width)
            {
                lines.Add("");
            }

            lines[^1] += (lines[^1].Length > 0 ? "   " : "") + figure;
        }

        WriteLabelled(terminal.Out, "Fit", lines);
    }

    private static void WriteLabelled(TextWriter writer, string label, List<string> lines)
    {
        foreach (string line in lines)
        {
            writer.WriteLine((label.PadRight(LabelWidth) + line).TrimEnd());
            label = "";
        }
    }

    private static void WriteGrid(TextWriter writer, Grid grid)
    {
        writer.WriteLine();
        grid.Write(writer);
    }
}
