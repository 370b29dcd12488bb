using System.Text.Json;
using ModelDsl.Cli.Data;
using ModelDsl.Cli.Formatting;
using ModelDsl.Cli.Reports;
using ModelDsl.Storage;

namespace ModelDsl.Cli.Predicting;

/// <summary>The value and the bands at each new row.</summary>
internal sealed class Forecasts : IAnswer
{
    private readonly StoredFit _fit;
    private readonly FitData _data;
    private readonly double _level;
    private readonly Forecast[] _forecasts;

    public Forecasts(StoredFit fit, NewRows rows, double level, double? noise)
    {
        (_fit, _data, _level) = (fit, rows.Data, level);
        List<Forecast> found = [];
        foreach ((StoredCurve curve, FittedGroup part) in rows.Parts.Where(part => part.Curve.Fit is not null))
        {
            ReadOnlyMemory<double>[] inputs = part.Take(_data.Columns);
            for (int equation = 0; equation < fit.Model.Equations; equation++)
            {
                Prediction[] predictions = fit.PredictorOf(curve).Predict(inputs, level, equation, noise);
                for (int i = 0; i < predictions.Length; i++)
                {
                    found.Add(
                        new(part.DataIndex(i), curve.Label, equation, predictions[i], IsOutside(curve, inputs, i)));
                }
            }
        }

        _forecasts = [.. found.OrderBy(forecast => forecast.Index)];
    }

    private bool Grouped => _fit.GroupColumn is not null;

    private bool Several => _fit.Model.Equations > 1;

    public Grid ToGrid()
    {
        Grid grid = new Grid().Text(_fit.GroupColumn ?? "");
        _data.Columns.ToList().ForEach(column => grid.Number(column.Title));
        string level = Numbers.Percent(_level);
        grid.Text(Several ? "observed" : "").Number(Several ? "value" : Observed(0)).Number("std. error")
            .Text($"{level} confidence band").Text($"{level} prediction band").Text("");
        foreach ((int index, string? label, int equation, Prediction prediction, bool outside) in _forecasts)
        {
            grid.Add(
            [
                label ?? "",
                .. _data.Columns.Select(column => column.Text(index)),
                Several ? Observed(equation) : "",
                Numbers.Resolved(prediction.Value, prediction.StandardError, 6),
                Numbers.Rounded(prediction.StandardError, 3),
                Numbers.Range(prediction.ConfidenceBand),
                Numbers.Range(prediction.PredictionBand),
                outside ? "extrapolated" : "",
            ]);
        }

        return grid;
    }

    public void WriteCsv(CsvWriter csv)
    {
        csv.Header(
            Grouped ? ["row", "group"] : ["row"],
            _data.Columns.Select(column => column.Title),
            [
                .. Several ? ["observed"] : Array.Empty<string>(), "value", "stderr", "confidence_lower",
                "confidence_upper", "prediction_lower", "prediction_upper", "extrapolated",
            ]);
        foreach ((int index, string? label, int equation, Prediction prediction, bool outside) in _forecasts)
        {
            csv.Number(_data.RowNumber(index)).TextIfAny(label);
            foreach (DataColumn column in _data.Columns)
            {
                column.WriteCell(csv, index);
            }

            csv.TextIfAny(Several ? Observed(equation) : null).Number(prediction.Value).Number(prediction.StandardError)
                .Ends(prediction.ConfidenceBand).Ends(prediction.PredictionBand).Number(outside ? 1 : 0).EndRow();
        }
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteFigure("level", _level);
        json.WriteStartArray("predictions");
        foreach ((int index, string? label, int equation, Prediction prediction, bool outside) in _forecasts)
        {
            json.StartRow(_data.RowNumber(index), label);
            json.WriteStartObject("inputs");
            foreach (DataColumn column in _data.Columns)
            {
                json.WriteFigure(column.Name, column.Values.Span[index]);
            }

            json.WriteEndObject();
            json.WriteString("observed", Observed(equation));
            json.WriteFigure("value", prediction.Value);
            json.WriteFigure("stderr", prediction.StandardError);
            json.WriteFigures("confidence", prediction.ConfidenceBand.Lower, prediction.ConfidenceBand.Upper);
            json.WriteFigures("prediction", prediction.PredictionBand.Lower, prediction.PredictionBand.Upper);
            json.WriteBoolean("extrapolated", outside);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static bool IsOutside(StoredCurve curve, ReadOnlyMemory<double>[] inputs, int row)
    {
        bool outside = false;
        for (int k = 0; k < inputs.Length; k++)
        {
            outside |= !curve.Ranges[k].Contains(inputs[k].Span[row]);
        }

        return outside;
    }

    private string Observed(int equation) =>
        _fit.Observed.Count == _fit.Model.Equations ? _fit.Observed[equation].Name : $"equation {equation + 1}";

    private readonly record struct Forecast(
        int Index, string? Label, int Equation, Prediction Prediction, bool Outside);
}
