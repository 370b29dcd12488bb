using System.Text.Json;
using ModelDsl.Cli.Data;
using ModelDsl.Cli.Formatting;
using ModelDsl.Cli.Reports;
using ModelDsl.Storage;
using ModelDsl.Tables.Columns;

namespace ModelDsl.Cli.Predicting;

/// <summary>For each measured value, the inputs at which the curve gives it: none, one or several.</summary>
internal sealed class Inversions : IAnswer
{
    private readonly StoredFit _fit;
    private readonly FitData _data;
    private readonly double _level;
    private readonly Inversion[] _inversions;

    /// <param name="fit">The saved fit, of one input and one observed.</param>
    /// <param name="rows">The measured values.</param>
    /// <param name="level">The confidence level.</param>
    /// <param name="noise">The standard deviation of a measured value, if it is not the fit's.</param>
    /// <param name="range">Where to look; an infinite end means that of the fitted rows.</param>
    public Inversions(StoredFit fit, NewRows rows, double level, double? noise, Interval range)
    {
        (_fit, _data, _level) = (fit, rows.Data, level);
        List<Inversion> found = [];
        foreach ((StoredCurve curve, FittedGroup part) in rows.Parts.Where(part => part.Curve.Fit is not null))
        {
            var within = new Interval(
                double.IsFinite(range.Lower) ? range.Lower : curve.Ranges[0].Lower,
                double.IsFinite(range.Upper) ? range.Upper : curve.Ranges[0].Upper);
            for (int i = 0; i < part.Count; i++)
            {
                int index = part.DataIndex(i);
                IReadOnlyList<Estimate> solutions =
                    fit.PredictorOf(curve).Invert(
                        Measured.Values.Span[index], within.Lower, within.Upper, level, noise);
                found.Add(new(index, curve.Label, within, solutions));
            }
        }

        _inversions = [.. found.OrderBy(inversion => inversion.Index)];
    }

    private DataColumn Measured => _data.Columns[0];

    private TimeAxis? Time => StoredFit.TimeOf(_fit.Inputs[0]);

    public Grid ToGrid()
    {
        Grid grid = new Grid().Text(_fit.GroupColumn ?? "").Number(Measured.Title).Number(_fit.Inputs[0].Name)
            .Number(Time is null ? "std. error" : $"std. error ({Time.Unit})")
            .Text($"{Numbers.Percent(_level)} interval").Text("");
        Func<double, string>? dates = Time is null ? null : Time.Format;
        foreach ((int index, string? label, Interval range, IReadOnlyList<Estimate> solutions) in _inversions)
        {
            if (solutions.Count == 0)
            {
                string remark = $"no solution in {Numbers.Range(range, dates)}";
                grid.Add(label ?? "", Measured.Text(index), "none", "", "", remark);
            }

            foreach ((int k, Estimate solution) in solutions.Index())
            {
                grid.Add(
                    label ?? "",
                    Measured.Text(index),
                    Time?.Format(solution.Value) ?? Numbers.Resolved(solution.Value, solution.StandardError, 6),
                    Numbers.Rounded(solution.StandardError, 3),
                    Numbers.Range(solution.Interval, dates),
                    solutions.Count > 1 ? $"solution {k + 1} of {solutions.Count}" : "");
            }
        }

        return grid;
    }

    public void WriteCsv(CsvWriter csv)
    {
        csv.Header(
            _fit.GroupColumn is null ? ["row"] : ["row", "group"],
            [Measured.Title],
            ["solutions", "value", "stderr", "lower", "upper"]);
        foreach ((int index, string? label, _, IReadOnlyList<Estimate> solutions) in _inversions)
        {
            foreach (Estimate? solution in solutions.DefaultIfEmpty())
            {
                csv.Number(_data.RowNumber(index)).TextIfAny(label);
                Measured.WriteCell(csv, index);
                csv.Number(solutions.Count);
                Input(solution?.Value);
                csv.Number(solution?.StandardError ?? double.NaN);
                Input(solution?.Interval.Lower);
                Input(solution?.Interval.Upper);
                csv.EndRow();
            }
        }

        void Input(double? value) => _ = Time is not null && value is { } moment && double.IsFinite(moment)
            ? csv.Text(Time.Format(moment))
            : csv.Number(value ?? double.NaN);
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteFigure("level", _level);
        json.WriteStartArray("inversions");
        foreach ((int index, string? label, Interval range, IReadOnlyList<Estimate> solutions) in _inversions)
        {
            json.StartRow(_data.RowNumber(index), label);
            json.WriteFigure("measured", Measured.Values.Span[index]);
            json.WriteFigures("range", range.Lower, range.Upper);
            json.WriteStartArray("solutions");
            foreach (Estimate solution in solutions)
            {
                json.WriteStartObject();
                json.WriteEstimate(solution);
                if (Time is not null)
                {
                    json.WriteString("moment", Time.Format(solution.Value));
                }

                json.WriteEndObject();
            }

            json.WriteEndArray();
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private sealed record Inversion(int Index, string? Label, Interval Range, IReadOnlyList<Estimate> Solutions);
}
