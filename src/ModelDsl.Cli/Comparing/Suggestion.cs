using ModelDsl.Cli.Data;
using ModelDsl.Cli.Formatting;
using ModelDsl.Dynamic;
using ModelDsl.Dynamic.Library;

namespace ModelDsl.Cli.Comparing;

/// <summary>A <see cref="Screening"/> of the library, as the command tells it.</summary>
internal sealed class Suggestion
{
    /// <summary>A dropped model is worth a word if its AICc is lower than the first's by this much.</summary>
    private const double ClearLead = 10;

    private readonly Trial[] _dropped;
    private readonly int _models, _fitted;
    private readonly FitResult? _first;
    private readonly Trial? _closest;

    public Suggestion(Screening screening, FitData data)
    {
        FitResult[] sound = screening.Sound;
        Comparison = new(Array.ConvertAll(sound, fit => new Candidate(Title(fit), fit.Model!, data.Binding)), sound, data);
        _dropped = Array.FindAll(screening.Trials, trial => trial.Flaw is not null);
        (_models, _fitted, _first) = (screening.Trials.Length, sound.Length + _dropped.Length, Comparison.First);
        _closest = _dropped
            .Where(trial => trial.Flaw != Screening.Redundant && trial.Fit!.Converged
                && !(trial.Fit.Aicc > _first?.Aicc - ClearLead))
            .MinBy(trial => trial.Fit!.Aicc);
    }

    /// <summary>The ranking of the sound fits.</summary>
    public Comparison Comparison { get; }

    /// <summary>The model to look at next: the first, else the dropped one that comes closest to the rows.</summary>
    public string? Next => (_first ?? _closest?.Fit) is { } fit ? Title(fit) : null;

    /// <summary>A warning for each dropped model.</summary>
    public IEnumerable<FitWarning> Dropped => _dropped.Select(trial =>
        new FitWarning("not_ranked", $"\"{Title(trial.Fit!)}\" is not ranked: it has {Reason(trial.Flaw!)}."));

    /// <summary>What became of the other models, and what to make of the ranking. It leads up to a command.</summary>
    public IEnumerable<string> Remarks()
    {
        if (_first is null)
        {
            yield return "No model of the library fits these data soundly.";
        }

        IEnumerable<string> reasons = _dropped.CountBy(trial => Reason(trial.Flaw!))
            .OrderByDescending(reason => reason.Value).Select(reason => $"{reason.Value} for {reason.Key}");
        yield return $"Fitted {_fitted} of the {_models} models"
            + (_fitted < _models ? "; the others need more rows, or are not defined at every x." : ".")
            + (_dropped is [] ? "" : $" Dropped {_dropped.Length}: {string.Join(", ", reasons)}.");
        if (_first is not null && _closest is not null)
        {
            yield return $"{Title(_closest.Fit!)} has an AICc {Numbers.Fixed(_first.Aicc - _closest.Fit!.Aicc, 1)} "
                + $"below the first, but was dropped for {Reason(_closest.Flaw!)}.";
        }

        if (Next is not null)
        {
            yield return _first is null
                ? $"The closest has {Reason(_closest!.Flaw!)}. To see it:"
                : "A rank tells how well a curve follows these rows, and is no evidence of a mechanism. To fit the first:";
        }
    }

    private static string Title(FitResult fit) => LibraryEntry.Prefix + fit.Model!.Name;

    private static string Reason(string flaw) => flaw switch
    {
        "residual_pattern" => "a pattern in the residuals",
        "flat_fit" => "no more effect than noise",
        "at_bound" => "a parameter on its bound",
        "unbounded" or "unidentifiable" => "a parameter that the data do not fix",
        "not_finite" or "out_of_range" => "values out of range",
        Screening.Redundant => "more parameters than an exact fit needs",
        _ => "no convergence",
    };
}
