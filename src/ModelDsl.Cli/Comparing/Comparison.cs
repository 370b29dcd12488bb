using System.Text.Json;
using ModelDsl.Cli.Data;
using ModelDsl.Cli.Formatting;
using ModelDsl.Cli.Reports;
using ModelDsl.Storage;

namespace ModelDsl.Cli.Comparing;

/// <summary>A <see cref="Ranking"/> of candidates, as the command prints it.</summary>
internal sealed class Comparison : IAnswer
{
    private readonly Place[] _places;
    private readonly FitData _data;

    public Comparison(IReadOnlyList<Candidate> candidates, IReadOnlyList<FitResult> fits, FitData data)
    {
        _data = data;
        _places = Array.ConvertAll(
            Ranking.ByAicc(fits, i => candidates[i].Quoted),
            place =>
                new Place(place.Rank, candidates[place.Index], place.Fit, place.DeltaAicc, place.Weight, place.Shift));
    }

    /// <summary>The fit of rank 1, if there is one.</summary>
    public FitResult? First => _places is [{ Rank: 1 } first, ..] ? first.Fit : null;

    public List<FitWarning> Warnings => WarningsOn(_places.Length);

    /// <summary>The warnings on so many of the best models, and on the data.</summary>
    public List<FitWarning> WarningsOn(int count)
    {
        List<FitWarning> warnings = [];
        foreach ((int? rank, Candidate candidate, FitResult result, _, _, _) in _places.Take(count))
        {
            if (rank is null)
            {
                string reason = result.Converged
                    ? "it has too many parameters for these rows to give an AICc"
                    : $"it did not converge ({result.Message.TrimEnd('.')})";
                warnings.Add(new("not_ranked", $"{candidate.Quoted} is not ranked: {reason}."));
            }

            warnings.AddRange(_data.Locate(result.Warnings).Select(w => w.At(w.Row, $"{candidate.Quoted}: ")));
        }

        if (_data.SkippedRows is { } skipped)
        {
            warnings.Add(new(skipped.Code, $"{skipped.Message} No model was given them."));
        }

        return warnings;
    }

    public Grid ToGrid()
    {
        Grid grid = new Grid().Number("rank").Text("model").Text("data").Text("parameters").Number("RSS").Number("AICc")
            .Number("ΔAICc").Number("weight").Number("BIC");
        foreach ((int? rank, Candidate candidate, FitResult result, double delta, double weight,
            double shift) in _places)
        {
            IEnumerable<string> columns = candidate.Binding.Names.Select(
                name => name.Name.Trim('`') == name.Column.Name ? name.Name : $"{name.Name}={name.Column.Name}");
            grid.Add(
                rank is null ? "-" : $"{rank}",
                PlainText.Shorten(candidate.Title, 60),
                PlainText.Shorten(string.Join(", ", columns), 40),
                PlainText.Shorten(string.Join(", ", candidate.Model.Parameters), 40),
                Numbers.Rounded(result.Rss),
                Numbers.Fixed(result.Aicc + shift, 2),
                Numbers.Fixed(delta, 2),
                Numbers.Fixed(weight, 3),
                Numbers.Fixed(result.Bic + shift, 2));
        }

        return grid;
    }

    public void WriteCsv(CsvWriter csv)
    {
        csv.Header(["rank", "model", "status", "dof", "rss", "aicc", "delta_aicc", "weight", "bic"], [], []);
        foreach ((int? rank, Candidate candidate, FitResult result, double delta, double weight,
            double shift) in _places)
        {
            csv.Number(rank ?? double.NaN).Text(candidate.Title).Text(JsonOutput.NameOf(result.Status))
                .Number(result.DegreesOfFreedom)
                .Number(result.Rss).Number(result.Aicc + shift).Number(delta).Number(weight).Number(
                    result.Bic + shift).EndRow();
        }
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteNumber("rows", _data.Count);
        json.WriteStartArray("models");
        foreach ((int? rank, Candidate candidate, FitResult result, double delta, double weight,
            double shift) in _places)
        {
            json.WriteStartObject();
            json.WriteFigure("rank", rank ?? double.NaN);
            json.WriteString("model", candidate.Title);
            json.WriteString("status", JsonOutput.NameOf(result.Status));
            json.WriteEstimates("parameters", result.Estimates);
            json.WriteNumber("dof", result.DegreesOfFreedom);
            json.WriteFigure("rss", result.Rss);
            json.WriteFigure("aicc", result.Aicc + shift);
            json.WriteFigure("delta_aicc", delta);
            json.WriteFigure("weight", weight);
            json.WriteFigure("bic", result.Bic + shift);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private sealed record Place(
        int? Rank, Candidate Candidate, FitResult Fit, double Delta, double Weight, double Shift);
}
