using System.Text.Json;
using ModelDsl.Cli.Data;
using ModelDsl.Cli.Formatting;
using ModelDsl.Cli.Reports;

namespace ModelDsl.Cli.Comparing;

/// <summary>Models in order of AICc, with their Akaike weights. Those without an AICc come last, unranked.</summary>
internal sealed class Ranking : IAnswer
{
    private readonly List<Place> _places;
    private readonly int _rows;

    public Ranking(IReadOnlyList<Contestant> fits, FitData data)
    {
        _rows = data.Count;
        List<Contestant> ranked = [.. fits.Where(HasRank).OrderBy(fit => fit.Result.Aicc)];

        // An exact fit has an AICc of -inf, from which it differs by nothing.
        double[] deltas = [.. ranked.Select(fit => fit.Result.Aicc).Select(aicc => Delta(aicc, ranked[0].Result.Aicc))];
        double total = deltas.Sum(delta => Math.Exp(-delta / 2));
        _places =
        [
            .. ranked.Select((fit, i) => new Place(i + 1, fit, deltas[i], Math.Exp(-deltas[i] / 2) / total)),
            .. fits.Where(fit => !HasRank(fit)).Select(fit => new Place(null, fit, double.NaN, double.NaN)),
        ];
        foreach ((int? rank, (Candidate candidate, _, FitResult result), _, _) in _places)
        {
            if (rank is null)
            {
                string reason = result.Converged
                    ? "it has too many parameters for these rows to give an AICc"
                    : $"it did not converge ({result.Message.TrimEnd('.')})";
                Warnings.Add(new("not_ranked", $"{candidate.Quoted} is not ranked: {reason}.", []));
            }

            Warnings.AddRange(data.Locate(result.Warnings)
                .Select(warning => warning with { Message = $"{candidate.Quoted}: {warning.Message}" }));
        }

        if (data.SkippedRows is { } skipped)
        {
            Warnings.Add(skipped with { Message = skipped.Message + " No model was given them." });
        }

        static double Delta(double aicc, double best) => aicc == best ? 0 : aicc - best;
    }

    public List<Notice> Warnings { get; } = [];

    public Grid ToGrid()
    {
        Grid grid = new Grid().Number("rank").Text("model").Text("data").Text("parameters").Number("RSS").Number("AICc")
            .Number("ΔAICc").Number("weight").Number("BIC");
        foreach ((int? rank, (Candidate candidate, _, FitResult result), double delta, double weight) in _places)
        {
            IEnumerable<string> columns = candidate.Binding.Names.Select(
                name => name.Name == name.Column.Name ? name.Name : $"{name.Name}={name.Column.Name}");
            grid.Add(
                rank is null ? "-" : $"{rank}",
                Terminals.PlainText.Shorten(candidate.Title, 60),
                Terminals.PlainText.Shorten(string.Join(", ", columns), 40),
                Terminals.PlainText.Shorten(string.Join(", ", candidate.Model.Parameters), 40),
                Numbers.Rounded(result.Rss),
                Numbers.Fixed(result.Aicc, 2),
                Numbers.Fixed(delta, 2),
                Numbers.Fixed(weight, 3),
                Numbers.Fixed(result.Bic, 2));
        }

        return grid;
    }

    public void WriteCsv(CsvWriter csv)
    {
        csv.Header(["rank", "model", "status", "dof", "rss", "aicc", "delta_aicc", "weight", "bic"], [], []);
        foreach ((int? rank, (Candidate candidate, _, FitResult result), double delta, double weight) in _places)
        {
            csv.Number(rank ?? double.NaN).Text(candidate.Title).Text(StatusName.Of(result))
                .Number(result.DegreesOfFreedom)
                .Number(result.Rss).Number(result.Aicc).Number(delta).Number(weight).Number(result.Bic).EndRow();
        }
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteNumber("rows", _rows);
        json.WriteStartArray("models");
        foreach ((int? rank, (Candidate candidate, _, FitResult result), double delta, double weight) in _places)
        {
            json.WriteStartObject();
            json.WriteFigure("rank", rank ?? double.NaN);
            json.WriteString("model", candidate.Title);
            json.WriteString("status", StatusName.Of(result));
            JsonReport.WriteEstimates(json, "parameters", result.Estimates);
            json.WriteNumber("dof", result.DegreesOfFreedom);
            json.WriteFigure("rss", result.Rss);
            json.WriteFigure("aicc", result.Aicc);
            json.WriteFigure("delta_aicc", delta);
            json.WriteFigure("weight", weight);
            json.WriteFigure("bic", result.Bic);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static bool HasRank(Contestant fit) => fit.Result.Converged && fit.Result.Aicc < double.PositiveInfinity;

    private sealed record Place(int? Rank, Contestant Fit, double Delta, double Weight);
}
