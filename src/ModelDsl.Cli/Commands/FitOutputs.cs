using ModelDsl.Cli.Data;
using ModelDsl.Cli.Errors;
using ModelDsl.Cli.Options;
using ModelDsl.Cli.Pictures;
using ModelDsl.Cli.Reports;
using ModelDsl.Cli.Terminals;

namespace ModelDsl.Cli.Commands;

/// <summary>
/// Where a fit goes: the form on standard output, and the files. All are checked before the fit starts.
/// </summary>
internal sealed class FitOutputs
{
    private readonly Arguments _arguments;
    private readonly OutputFile? _residuals;
    private readonly OutputFile? _plot;
    private readonly OutputFile? _report;
    private readonly LogAxes _axes;

    /// <param name="arguments">The options of the fit.</param>
    /// <param name="inputs">The paths that must not be written to.</param>
    public FitOutputs(Arguments arguments, IReadOnlyList<string> inputs)
    {
        _arguments = arguments;
        arguments.RequireAtMostOne(Flags.Json, Flags.Csv);
        _axes = Axes(arguments);
        _residuals = Claim(Flags.Residuals, inputs, "CSV", [".xlsx", ".xls", ".parquet", ".gz", ".json"]);
        _plot = Claim(Flags.Plot, inputs, "SVG", [".png", ".pdf", ".jpg", ".jpeg", ".eps", ".gif", ".html", ".csv"]);
        _report = Claim(Flags.Report, inputs, "HTML", [".pdf", ".md", ".docx", ".json", ".svg", ".csv"]);
        _plot?.RequireOtherThan(_residuals);
        _report?.RequireOtherThan(_residuals);
        _report?.RequireOtherThan(_plot);
    }

    public static LogAxes Axes(Arguments arguments) =>
        !arguments.Has(Flags.Log) ? LogAxes.None : arguments.Choice(Flags.Log) switch
        {
            "x" => LogAxes.X,
            "y" => LogAxes.Y,
            _ => LogAxes.X | LogAxes.Y,
        };

    /// <summary>Prints the result first, so that it is not lost if a file cannot be written.</summary>
    public void Write(FileFit fit, Terminal terminal)
    {
        Print(fit, terminal);
        terminal.Flush();
        if (fit.Status == FitStatus.Cancelled)
        {
            if ((_residuals ?? _plot ?? _report) is not null)
            {
                terminal.Note("The fit was interrupted, so no file was written.");
            }

            return;
        }

        _residuals?.Write(writer => ResidualReport.Write(writer, fit));
        if (fit.Data.Count == 0 && (_plot ?? _report) is not null)
        {
            terminal.Note("This shard has no rows, so no plot or report was written.");
            return;
        }

        _plot?.Write(writer => Picture.WriteSvg(writer, fit, _axes));
        _report?.Write(writer => Picture.WriteHtml(writer, fit, _axes));
    }

    private void Print(FileFit fit, Terminal terminal)
    {
        if (_arguments.Has(Flags.Json))
        {
            JsonReport.Write(terminal.Out, fit);
        }
        else if (_arguments.Has(Flags.Csv))
        {
            TextReport.SayWarnings(terminal, Sections.Warnings(fit));
            CsvReport.Write(terminal.Out, fit);
        }
        else
        {
            // The plot comes first: in a short window it is the plot that scrolls away, and not a warning.
            if (terminal.OutputIsTerminal && fit.Status != FitStatus.Cancelled && fit.Data.Count > 0)
            {
                Picture.Draw(terminal, fit, _axes);
            }

            TextReport.Write(terminal, fit);
        }
    }

    private OutputFile? Claim(Flag flag, IReadOnlyList<string> inputs, string format, string[] otherFormats)
    {
        if (_arguments.Text(flag) is not { } path)
        {
            return null;
        }

        var file = OutputFile.Claim(flag.Name, path, inputs);
        return Array.Exists(otherFormats, ending => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase))
            ? throw new InputException(
                $"{flag.Name} {path}: it writes {format}. Name it as in {flag.Name} {flag.Value}.")
            : file;
    }
}
