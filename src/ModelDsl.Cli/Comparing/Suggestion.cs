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

    private readonly Trial[] _trials, _dropped;
    private readonly FitResult? _first;
    private readonly Trial? _closest;

    public Suggestion(Screening screening, FitData data)
    {
        FitResult[] sound = screening.Sound;
        Candidate[] candidates = Array.ConvertAll(sound, fit => new Candidate(Title(fit), fit.Model!, data.Binding));
        Comparison = new(candidates, sound, data);
        (_trials, _first) = (screening.Trials, Comparison.First);
        _dropped = Array.FindAll(_trials, trial => !trial.IsSound);
        Trial? best = Array.Find(_trials, trial => trial.Fit == _first);
        _closest = _dropped.Where(trial => trial.WouldLead(best, ClearLead)).MinBy(trial => trial.Fit.Aicc);
    }

    /// <summary>The ranking of the sound fits.</summary>
    public Comparison Comparison { get; }

    /// <summary>The model to look at next: the first, else the dropped one that comes closest to the rows.</summary>
    public string? Next => (_first ?? _closest?.Fit) is { } fit ? Title(fit) : null;

    /// <summary>A warning for each dropped model.</summary>
    public IEnumerable<FitWarning> Dropped => _dropped.Select(
        trial => new FitWarning("not_ranked", $"\"{Title(trial.Fit)}\" was dropped for {Reason(trial)}."));

    /// <summary>What became of the other models, and what to make of the ranking. It leads up to a command.</summary>
    public IEnumerable<string> Remarks()
    {
        if (_first is null)
        {
            yield return "No model of the library fits these data soundly.";
        }

        int all = ModelLibrary.Names.Count;
        IEnumerable<string> reasons = _dropped.GroupBy(Reason)
            .OrderByDescending(group => group.Count()).Select(group => $"{group.Count()} for {group.Key}");
        yield return (_trials.Length == all
                ? $"All {all} models were fitted."
                : $"Of the {all} models, {all - _trials.Length} need more rows or are not defined at every x.")
            + (_dropped is [] ? "" : $" Dropped {_dropped.Length}: {string.Join(", ", reasons)}.");
        if (_first is null)
        {
            if (_closest is not null)
            {
                yield return $"The closest was dropped for {Reason(_closest)}. To see it:";
            }

            yield break;
        }

        if (_closest is not null)
        {
            yield return $"{Title(_closest.Fit)} has an AICc {Numbers.Fixed(_first.Aicc - _closest.Fit.Aicc, 1)} "
                + $"below the first, but was dropped for {Reason(_closest)}.";
        }

        yield return "A rank tells how well a curve follows these rows. It is no evidence of a mechanism.";
        yield return "To fit the first:";
    }

    private static string Title(FitResult fit) => LibraryEntry.Prefix + fit.Model!.Name;

    private static string Reason(Trial trial) => trial.Flaw switch
    {
        "residual_pattern" => "a pattern in the residuals",
        "flat_fit" or Trial.Chance => "a gain that noise could give",
        "at_bound" => "a parameter on its bound",
        "unbounded" or "unidentifiable" => "a parameter that the data do not fix",
        "not_finite" or "out_of_range" => "values out of range",
        Trial.Redundant => "more parameters than an exact fit needs",
        _ => "not converging",
    };
}
