using System.Globalization;
using ModelDsl.Evaluation;
using ModelDsl.Fitting;
using ModelDsl.Numerics;
using ModelDsl.Pictures.Documents;

namespace ModelDsl.Pictures;

/// <summary>Joins a result to its data again, and writes the two in either form.</summary>
internal sealed class Drawing
{
    private readonly FinishedFit _fit;
    private readonly LogAxes _axes;

    private Drawing(FinishedFit fit, Method method, PictureOptions options)
    {
        (_fit, _axes) = (fit, (options.LogX ? LogAxes.X : 0) | (options.LogY ? LogAxes.Y : 0));
        if (fit.Noise.Weighting != method.Weighting)
        {
            string had = method.Weighting switch
            {
                Weighting.Sigma => "sigmas",
                Weighting.Weights => "weights",
                _ => "no sigmas or weights",
            };
            throw Refusal.Of($"The fit had {had}. Set PictureOptions.FitOptions to the options that it was made with.");
        }
    }

    public static Drawing Of(FitResult result, IReadOnlyList<ReadOnlyMemory<double>> columns, PictureOptions? options)
    {
        ArgumentNullException.ThrowIfNull(result);
        options ??= new();
        Model model = result.Model ?? throw Refusal.Of($"A problem of several models is drawn term by term.");
        Method method = result.Outcome.Summary.Method;
        var fit = new FinishedFit(new ColumnRows(model, columns, result.Weights.Count, options))
        {
            Model = model,
            Options = With(method, options),
            Groups = [new(null, null, result)],
            Status = result.Status,
            Warnings = result.Warnings,
        };
        return new(fit, method, options);
    }

    public static Drawing Of(
        GroupedResult result, IReadOnlyList<ReadOnlyMemory<double>> columns, PictureOptions? options)
    {
        ArgumentNullException.ThrowIfNull(result);
        options ??= new();
        int count = result.Groups.Sum(group => group.Rows.Count);
        var fit = new FinishedFit(new ColumnRows(result.Model, columns, count, options) { GroupColumn = "group" })
        {
            Model = result.Model,
            Options = With(result.Outcome.Method, options),
            Groups =
            [
                .. result.Groups.Select(group => new FittedGroup(group.Label, group.Rows, group.Result, group.Error)
                {
                    Warnings = group.Result?.Warnings ?? [],
                }),
            ],
            Grouped = result,
            Status = result.Status,
            Warnings = result.Warnings,
        };
        return new(fit, result.Outcome.Method, options);
    }

    public string Svg() => Write(writer => writer.WriteLine(SvgPicture.Of(_fit, _axes, standsAlone: true)));

    public string Html() =>
        Write(writer => new HtmlReport(writer).Write(_fit, SvgPicture.Of(_fit, _axes, standsAlone: false)));

    private static FitOptions With(Method method, PictureOptions options) =>
        (options.FitOptions ?? FitOptions.Default) with { Interval = method.Interval, Level = method.Level };

    /// <summary>The caller's culture must change nothing, here or in the plotting library.</summary>
    private static string Write(Action<TextWriter> write)
    {
        CultureInfo culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            using var writer = new StringWriter { NewLine = "\n" };
            write(writer);
            return writer.ToString();
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }
}
