using ModelDsl.Cli.Commands;
using ModelDsl.Cli.Data;
using ModelDsl.Cli.Errors;
using ModelDsl.Cli.Fitting;
using ModelDsl.Cli.Options;
using ModelDsl.Cli.Pictures;
using ModelDsl.Cli.Terminals;
using ModelDsl.Language.Interactive;
using ModelDsl.Tables.Columns;

namespace ModelDsl.Cli.Repl;

/// <summary><c>:plot</c>: decides what goes on which axis.</summary>
internal sealed class Plotter(Workspace workspace, Terminal terminal, CancellationToken cancellation)
{
    private const int CurvePoints = 600;

    public void Plot(string subject, Arguments arguments)
    {
        LogAxes axes = FitOutputs.Axes(arguments);
        if (subject == "" && workspace.CurrentFit is { } fit)
        {
            arguments.RequireFor(Flags.PlotRange, false, "a curve, as in :plot sin(x)");
            Picture.Draw(terminal, fit, axes);
            return;
        }

        BoundName[] data = DataAxes();
        if (subject == "" && data.Length < 2)
        {
            throw new InputException("There is nothing to plot yet. Use :load and :fit, or :plot EXPR.");
        }

        // A formula of one variable is meant as a curve, so the variable's own value is not put in.
        Formula typed = workspace.Session.Read(subject == "" ? "0" : subject);
        Formula formula = typed.With(workspace.Session.Variables) is { Names.Count: 0 } && typed.Names.Count == 1
            ? typed
            : typed.With(workspace.Session.Variables);
        string title = PlainText.Shorten(subject, 60);
        if (subject == "")
        {
            arguments.RequireFor(Flags.PlotRange, false, "a curve, as in :plot sin(x)");
            FitData rows = Read(data);
            Picture.Draw(terminal, rows.Columns[0].Title, rows.Columns[1].Title, Points(rows), null, axes);
        }
        else if (formula.Names is [var name] && data is [var x, ..]
            && (name == x.Name || workspace.FindColumn(name) == x.Column))
        {
            FitData rows = Read(data);
            DataColumn input = rows.Columns[0];
            Series curve =
                Curve(formula, Range(arguments, DataColumn.RangeOf(input.Values.Span), input.Time), axes, input.Dates);
            bool overData = data.Length > 1 && !arguments.Has(Flags.PlotRange);
            Picture.Draw(terminal, input.Title, title, overData ? Points(rows) : null, curve, axes);
        }
        else if (data.Length > 0
            && formula.Names.Any(used => workspace.FindColumn(used) is not null || data.Any(d => d.Name == used)))
        {
            arguments.RequireFor(Flags.PlotRange, false, "a curve, as in :plot sin(x)");
            var rows = new RowValues(workspace, formula,
                [data[0], .. data.Skip(1).Where(y => formula.Names.Contains(y.Name))], cancellation);
            DataColumn input = rows.Data.Columns[0];
            Picture.Draw(terminal, input.Title, title, new(input.Values, rows.Values, input.Dates), null, axes);
        }
        else if (formula.Names.Count <= 1)
        {
            Interval range = Range(arguments, axes.HasFlag(LogAxes.X) ? new(0.01, 100) : new(-10, 10), null);
            Picture.Draw(
                terminal, formula.Names.FirstOrDefault("x"), title, null, Curve(formula, range, axes, null), axes);
        }
        else
        {
            throw new InputException($"A curve has one free name, but this has {string.Join(", ", formula.Names)}. "
                + "Give the others values, as in k = 1.");
        }
    }

    private static Series Points(FitData rows) =>
        new(rows.Columns[0].Values, rows.Columns[1].Values, rows.Columns[0].Dates);

    private static Interval Range(Arguments arguments, Interval usual, TimeAxis? time)
    {
        if (arguments.Text(Flags.PlotRange) is not { } text)
        {
            return usual;
        }

        Interval range = Quantity.ParseRange(text, $"--range {text}", time);
        return range.Upper - range.Lower is > 0 and < double.PositiveInfinity
            ? range
            : throw new InputException($"--range {text}: give two different, finite ends.");
    }

    private Series Curve(Formula formula, Interval range, LogAxes axes, DateScale? time)
    {
        bool geometric = axes.HasFlag(LogAxes.X) && range.Lower > 0;
        double[] x =
        [
            .. Enumerable.Range(0, CurvePoints + 1).Select(i => (double)i / CurvePoints).Select(share => geometric
                ? range.Lower * Math.Pow(range.Upper / range.Lower, share)
                : double.Lerp(range.Lower, range.Upper, share)),
        ];
        return new(x, formula.Evaluate(workspace.Session.Variables, x.Length, _ => i => x[i]), time);
    }

    private FitData Read(BoundName[] names) => new(workspace.RequireTable(), new(names, 1), cancellation);

    /// <summary>
    /// The input and the observed of the last fit, else the table's x and y, else its first two numeric columns.
    /// </summary>
    private BoundName[] DataAxes()
    {
        if (workspace.Table is not { } table)
        {
            return [];
        }

        if (workspace.CurrentFit?.Data is { Inputs: [var input], Observed: [var observed] })
        {
            return [.. new[] { input, observed }.Select(
                axis => new BoundName(axis.Name, table.Columns[axis.Number - 1], axis.Time))];
        }

        Column? x = workspace.FindColumn("x"), y = workspace.FindColumn("y");
        var others = new Queue<Column>(ColumnBinder.Numeric(table, x, y));
        x ??= others.TryDequeue(out Column? first) ? first : null;
        y ??= others.TryDequeue(out Column? second) ? second : null;
        return x is null ? [] : y is null ? [new("x", x)] : [new("x", x), new("y", y)];
    }
}
