using ModelDsl.Evaluation;
using ModelDsl.Storage;

namespace ModelDsl.Reports;

/// <summary>A labelled line of a report.</summary>
internal sealed record Fact(string Label, string Text);

/// <summary>
/// What a report says about a fit, in any medium. The texts are raw: whoever prints them escapes them.
/// </summary>
internal static class Sections
{
    private const string GroupFailed = "group_failed";

    /// <summary>
    /// Everything that speaks against the result, the worst first. Groups with one trouble share a line.
    /// </summary>
    public static List<Fact> Warnings(FinishedFit fit)
    {
        List<Fact> warnings = [];
        if ((fit.Only ?? fit.Joint) is { Converged: false } whole)
        {
            warnings.Add(
                new("not converged", $"{Sentence(whole.Message)} The values below are the best point so far."));
        }

        foreach (FitWarning notice in fit.Warnings)
        {
            // Thousands of groups may fail, so those are gathered below.
            if (notice.Code != GroupFailed)
            {
                warnings.Add(new(notice.Code, notice.Message));
            }
        }

        if (fit.IsGrouped)
        {
            AddGroupTroubles(fit, warnings);
        }

        return warnings;
    }

    /// <summary>Which names were taken as data and which as parameters, and how the fit was made.</summary>
    public static List<Fact> Setup(FinishedFit fit)
    {
        IFittedRows data = fit.Data;
        List<string> names = [];
        List<Fact> dates = [];
        foreach (NamedColumn column in data.Columns)
        {
            names.Add(column.Description);
            if (column.Dates is { } time)
            {
                dates.Add(new("Dates", $"{column.Name} counts {time.Text}"));
            }
        }

        string rows = Numbers.Count(data.Count, "row") + (data.Source is { } file ? " of " + file : "");
        List<Fact> facts =
        [
            new("Data", $"{string.Join(", ", names)} ({rows})"),
            .. data.Condition is { } where
                ? [new Fact("Where", $"{where} (leaves out {Numbers.Count(data.LeftOutCount, "row")})")]
                : Array.Empty<Fact>(),
            .. dates,
            new("Parameters", PlainText.Shorten(string.Join(", ", fit.Model.Parameters), 400)),
        ];
        if (fit.IsGrouped)
        {
            string how = fit.Joint is null ? "each fitted alone" : "fitted jointly";
            facts.Add(new("Groups", $"{fit.Groups.Count} by {data.GroupColumn}, {how}"));
        }

        if (data.Count > 0)
        {
            facts.Add(Noise(fit));
        }

        if ((fit.Joint ?? FirstResult(fit)) is { } result)
        {
            string loss = result.Loss.ToString();
            facts.Add(new("Loss", loss == "l2" ? "l2 (least squares)" : loss));
        }

        facts.Add(new("Status", Status(fit)));
        return facts;
    }

    /// <summary>A row for each parameter and each derived value.</summary>
    public static Grid Estimates(FitResult result, FitOptions options)
    {
        Grid grid = new Grid().Text("name").Number("value").Number("std. error").Text(IntervalTitle(options)).Text("");
        foreach (Estimate estimate in result.Estimates)
        {
            grid.Add(Cells(estimate, ""));
        }

        foreach (Estimate estimate in result.Derived)
        {
            grid.Add(Cells(estimate, "derived"));
        }

        return grid;
    }

    /// <summary>The figures that mean something for this fit.</summary>
    public static List<Fact> Statistics(FitResult result)
    {
        bool squares = result.Loss.ToString() == "l2";
        List<Fact> facts = [];
        bool isLikelihood = !double.IsNaN(result.Deviance);
        Add(isLikelihood ? "deviance" : "RSS", Numbers.Rounded(isLikelihood ? result.Deviance : result.Rss));
        Add("dof", $"{result.DegreesOfFreedom}");
        Add("cost", squares ? Numbers.Missing : Numbers.Rounded(result.Cost));
        Add(squares ? "residual SD" : "scale", isLikelihood ? Numbers.Missing : Numbers.Rounded(result.Scale, 4));
        Add("R²", Numbers.Resolved(result.RSquared, 10 * (1 - result.RSquared), 4));
        Add("reduced χ²", isLikelihood ? Numbers.Missing : Numbers.Rounded(result.ReducedChiSquared, 4));
        Add("AICc", Numbers.Fixed(result.Aicc, 2));
        Add("BIC", Numbers.Fixed(result.Bic, 2));
        return facts;

        void Add(string label, string text)
        {
            if (text != Numbers.Missing)
            {
                facts.Add(new(label, text));
            }
        }
    }

    /// <summary>The lower triangle, over the parameters that have an error; null if fewer than two have.</summary>
    public static Grid? Correlations(FitResult result)
    {
        IReadOnlyList<Estimate> estimates = result.Estimates;
        List<int> free = [];
        for (int i = 0; i < estimates.Count; i++)
        {
            if (estimates[i].StandardError > 0 && double.IsFinite(estimates[i].StandardError))
            {
                free.Add(i);
            }
        }

        if (free.Count < 2)
        {
            return null;
        }

        double[,] correlation = result.Correlation;
        Grid grid = new Grid().Text("correlation");
        for (int row = 1; row < free.Count; row++)
        {
            grid.Number(estimates[free[row - 1]].Name);
            var cells = new string[row + 1];
            cells[0] = estimates[free[row]].Name;
            for (int column = 0; column < row; column++)
            {
                cells[column + 1] = Numbers.Fixed(correlation[free[row], free[column]], 3);
            }

            grid.Add(cells);
        }

        return grid;
    }

    /// <summary>
    /// A row for each group, with its own parameters. Those in <see cref="FinishedFit.Joint"/> are left out.
    /// </summary>
    public static Grid Groups(FinishedFit fit)
    {
        Grid grid = new Grid().Text(fit.Data.GroupColumn!).Number("rows").Text("status");
        FitResult? first = FirstResult(fit);
        List<Estimate> shown = first is null ? [] : Own(fit, first);
        shown.ForEach(estimate => grid.Number(estimate.Name).Number("±"));
        bool robust = first is not null && first.Loss.ToString() != "l2";
        grid.Number("RSS").Number(robust ? "outliers" : "");
        foreach (FittedGroup group in fit.Groups)
        {
            List<string> cells =
                [group.Label!, $"{group.Fitted}", JsonOutput.NameOf(group.Result?.Status).Replace('_', ' ')];
            if (group.Result is { } result)
            {
                Own(fit, result).ForEach(estimate => cells.AddRange(Cells(estimate, "")[1..3]));
                cells.Add(Numbers.Rounded(result.Rss));
                cells.Add(robust ? $"{result.Outliers.Count}" : "");
            }

            grid.Add([.. cells]);
        }

        return grid;
    }

    /// <summary>A row for each of each group's own estimates, with its interval.</summary>
    public static Grid GroupIntervals(FinishedFit fit)
    {
        Grid grid = new Grid().Text(fit.Data.GroupColumn!).Text("name").Text(IntervalTitle(fit.Options));
        foreach (FittedGroup group in fit.Groups)
        {
            foreach (Estimate estimate in group.Result is { } result ? Own(fit, result) : [])
            {
                grid.Add(group.Label!, estimate.Name, Cells(estimate, "")[3]);
            }
        }

        return grid;
    }

    /// <summary>The rows that a robust loss set aside; null under least squares, which lists none.</summary>
    public static Fact? Outliers(FinishedFit fit)
    {
        if (FirstResult(fit) is not { } first || first.Loss.ToString() == "l2")
        {
            return null;
        }

        List<int> rows = [];
        foreach (FittedGroup group in fit.Groups)
        {
            rows.AddRange(group.Result?.Outliers.Select(group.DataIndex) ?? []);
        }

        string which = $"{Numbers.Count(rows.Count, "row")}: {fit.Data.NameRows(rows)}";
        return new("Outliers", rows.Count == 0 ? "none" : which);
    }

    public static FitResult? FirstResult(FinishedFit fit) =>
        fit.Groups.FirstOrDefault(group => group.Result is not null)?.Result;

    private static void AddGroupTroubles(FinishedFit fit, List<Fact> warnings)
    {
        const int Shown = 10;
        var troubles = new Dictionary<Fact, List<string>>();
        foreach (FittedGroup group in fit.Groups.Where(g => g is not { Warnings: [], Result.Converged: true }))
        {
            List<Fact> own = [.. group.Warnings.Select(notice => new Fact(notice.Code, notice.Message))];
            if (group.Result is null || (!group.Result.Converged && fit.Joint is null))
            {
                // An error may start with a file's name, whose case must stay.
                own.Insert(0, group.Result is null
                    ? new(GroupFailed, Stopped(group.Error!))
                    : new("not converged", Sentence(group.Result.Message)));
            }

            foreach (Fact trouble in own.Except(warnings))
            {
                troubles.TryAdd(trouble, []);
                troubles[trouble].Add($"\"{PlainText.Shorten(group.Label!, 40)}\"");
            }
        }

        foreach ((Fact trouble, List<string> labels) in troubles.Take(Shown))
        {
            string more = labels.Count > 5 ? $" and {labels.Count - 5} more" : "";
            string groups = (labels.Count == 1 ? "Group " : "Groups ") + string.Join(", ", labels.Take(5)) + more;
            warnings.Add(trouble with { Text = $"{groups}: {trouble.Text}" });
        }

        if (troubles.Count > Shown)
        {
            warnings.Add(
                new("more", $"{troubles.Count - Shown} more concern single groups. --json and --csv list all."));
        }
    }

    private static List<Estimate> Own(FinishedFit fit, FitResult result)
    {
        List<Estimate> own = [.. result.Estimates, .. result.Derived];
        if (fit.Joint is { } joint)
        {
            HashSet<string> shared = [.. joint.Estimates.Concat(joint.Derived).Select(estimate => estimate.Name)];
            own.RemoveAll(estimate => shared.Contains(estimate.Name));
        }

        return own;
    }

    private static string[] Cells(Estimate estimate, string remark) => estimate.IsFixed
        ? [estimate.Name, Numbers.Rounded(estimate.Value, 15), "fixed", "", remark]
        :
        [
            estimate.Name,
            Numbers.Resolved(estimate.Value, estimate.StandardError),
            Numbers.Rounded(estimate.StandardError, 3),
            Numbers.Range(estimate.Interval),
            remark,
        ];

    private static string IntervalTitle(FitOptions options) =>
        $"{Numbers.Percent(options.Level)} interval " + options.Interval switch
        {
            IntervalMethod.Profile => "(profile)",
            IntervalMethod.Bootstrap => "(bootstrap)",
            IntervalMethod.Sandwich => "(sandwich)",
            IntervalMethod.Serial => "(serial)",
            _ => "(Wald)",
        };

    private static Fact Noise(FinishedFit fit)
    {
        (IFittedRows data, FittedNoise noise) = (fit.Data, fit.Noise);
        string errors = fit.Options.Interval >= IntervalMethod.Sandwich ? "errors are taken from the residuals"
            : noise.Weighting == Weighting.Sigma
                || fit.Model.Definition.Distributions.Count > 0 ? "errors are not rescaled"
            : "errors are scaled by the residuals";
        if (fit.Model.Definition.Distributions is { Count: > 0 } distributions)
        {
            return new("Noise", $"{string.Join(", ", distributions.Distinct())}, by maximum likelihood; {errors}");
        }

        string source = data.NoiseSource ?? "the model";
        string kind = noise.Weighting switch
        {
            Weighting.Sigma => $"absolute sigmas from {source}",
            Weighting.Weights => $"relative, from {source}",
            _ => "equal",
        };
        return new("Weights", kind + (noise.IsOrthogonal ? "; the fit is orthogonal" : "")
            + (noise.FollowsFit ? "; reweighted until settled" : "") + $"; {errors}"
            + (noise.RowsLeftOut > 0 ? $"; {Numbers.Count(noise.RowsLeftOut, "row")} of weight 0 left out" : ""));
    }

    private static string Status(FinishedFit fit)
    {
        if ((fit.Only ?? fit.Joint) is { } result)
        {
            string steps = Numbers.Count(result.Iterations, "iteration");
            return result.Converged ? $"converged in {steps}" : $"not converged after {steps}";
        }

        int converged = fit.Groups.Count(group => group.Result is { Converged: true });
        return $"{converged} of {Numbers.Count(fit.Groups.Count, "group")} converged";
    }

    private static string Sentence(string text) =>
        text.Length == 0 ? text : Stopped(char.ToUpperInvariant(text[0]) + text[1..]);

    private static string Stopped(string text) => text.EndsWith('.') ? text : text + ".";
}
