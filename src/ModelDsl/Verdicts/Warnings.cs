using ModelDsl.Evaluation;
using ModelDsl.Objectives;
using ModelDsl.Solvers;

namespace ModelDsl.Verdicts;

/// <summary>Every warning, with its cause and its remedy. Codes are never reused.</summary>
internal static class Warnings
{
    public const string Pattern = "residual_pattern", Overdispersion = "overdispersed";

    /// <summary>Whether a warning says nothing against the values themselves.</summary>
    public static bool LeavesOptimumSound(FitWarning warning) =>
        warning.Code is "at_bound" or "uneven_noise" or "correlated_noise" or "coarse_readings";

    /// <summary>A set of one is a parameter that has no effect.</summary>
    public static FitWarning Unidentifiable(string[][] sets, Predicate<string> onlyMovesSteps)
    {
        string[] alone = [.. sets.Where(set => set.Length == 1).Select(set => set[0])];
        string[] steps = Array.FindAll(alone, onlyMovesSteps), idle = [.. alone.Except(steps)];
        string mixed = string.Join(", nor ", sets.Where(set => set.Length > 1).Select(set => $"{List(set)} apart"));
        (string has, string it) = idle.Length == 1 ? ("has", "it") : ("have", "them");
        string[] sentences =
        [
            mixed == "" ? "" : $"The data cannot tell {mixed}: other values give the same curve, so they have no standard errors. Fix one, merge them, take data at more inputs, or shift an input that lies far from 0.",
            steps is [] ? "" : $"{List(steps)} {(steps.Length == 1 ? "acts" : "act")} only through a step, which gives no slope and so no standard error. Other values that keep each row on its side fit as well, and the other errors take the step as exact. To get one, round the step off, as with sigmoid.",
            idle is [] ? "" : $"{List(idle)} {has} no effect on the fit at this point, and so no standard error. Fix {it}, bound {it}, or take data that depend on {it}.",
        ];
        return new("unidentifiable", $"{string.Join(' ', sentences.Where(sentence => sentence != ""))}", [.. sets.SelectMany(set => set)]);
    }

    public static FitWarning AtBound(List<(string Name, double Value, bool IsLower)> all) => new(
        "at_bound",
        all is [var (name, value, lower)]
            ? (FormattableString)$"{name} stopped at its {(lower ? "lower" : "upper")} bound, {value}, so the bound sets it and not the data, and its standard error is only a guide. Widen the bound, or fix {name}."
            : $"{List([.. all.Select(one => FormattableString.Invariant($"{one.Name} = {one.Value}"))])} stopped at bounds, which set them and not the data, so their standard errors are only a guide. Widen the bounds, or fix these parameters.",
        [.. all.Select(one => one.Name)]);

    public static FitWarning AtConstraint(Constraint constraint, string[] names) => new(
        "at_bound",
        $"The fit stopped at the edge of the constraint {constraint}, so that sets {List(names)} and not the data alone, and the standard errors are only a guide. Loosen the constraint, or make it an equality.",
        names);

    public static FitWarning Unbounded(string[] growing, string[] vanishing) => new(
        "unbounded",
        vanishing is []
            ? (FormattableString)$"{List(growing)} {Verb(growing, "run")} away: the fit is no worse at ever larger values, so the ones given mean little. Set a bound, fix a parameter, or use a simpler model."
            : $"{List(vanishing)} {Verb(vanishing, "tend")} to 0, and {List(growing)} {Verb(growing, "run")} away to make up for it: the data show too little of this shape, so these values mean little. Fix {vanishing[0]} or bound it away from 0, use a simpler model, or take data over a wider range.",
        [.. vanishing, .. growing]);

    public static FitWarning NotFinite(FormattableString cause, int? row, string[] names) => new(
        "not_finite",
        $"{FormattableString.Invariant(cause)}. {(names.Length == 0 ? "Leave the row out, or change the formula" : "Give starts or bounds that keep it finite")}.",
        names,
        row);

    public static FitWarning BadData(string name, double value, int row) =>
        new(
            "not_finite",
            $"{name} is {value}, so this curve was not fitted. Fit it by itself, without that row.",
            null,
            row);

    public static FitWarning BadRow(string refusal, int row) =>
        new("not_finite", $"This curve was not fitted. {refusal}", null, row);

    public static FitWarning OutOfRange(string name, double value, string input, double first) => new(
        "out_of_range",
        $"The optimum needs numbers that a double cannot hold: {name} has reached {value:G2}. Shift or scale {input} in the formula, as in ({input} - {first:G10}) or ({input}/{first:G10}).",
        [name]);

    public static FitWarning PoorlyDetermined(string[] names) => new(
        "poorly_determined",
        names is [var only]
            ? (FormattableString)$"The data barely determine {only}: it is uncertain by over twice its value, and by more than a standard error can express. Fix it, use a profile interval, or take data where it matters."
            : $"The data barely tell {List(names)} apart: each is uncertain by over twice its value, as the others can make up for it. Fix one, use a simpler model, or take data over a wider range.",
        names);

    public static FitWarning ResidualPattern(string input, double correlation) => new(
        Pattern,
        $"The residuals are not noise: along {input}, neighbours correlate by {correlation:F2}. The model misses part of the signal, or the noise drifts; either way the standard errors are too small. Plot the residuals, and try another model.");

    public static FitWarning FlatFit() => new(
        "flat_fit",
        $"The model fits no better than a constant, beyond what chance would give. Check the formula and the columns; the data may hold no such signal.");

    public static FitWarning SigmaMismatch(double reduced) => new(
        "sigma_mismatch",
        $"The residuals are {Math.Sqrt(reduced):G3} times as large as the sigmas say, so the standard errors are too small. Check the model, or give the sigmas as weights (1/sigma²) if they are only relative.");

    /// <summary>The cure is a noise model that fits, if one does.</summary>
    public static FitWarning UnevenNoise(string along, double ratio, string? cure) => new(
        "uneven_noise",
        $"The noise is not even: along {along} it varies {(ratio < 100 ? FormattableString.Invariant($"{ratio:G2}") : "over 100")}-fold, so the standard errors are off. {(cure is null ? "Add --interval sandwich, or give sigmas that follow it" : $"To fit it as it is, {cure}; or add --interval sandwich")}.");

    public static FitWarning CorrelatedNoise(double correlation, double effect) => new(
        "correlated_noise",
        $"The noise of each row follows that of the row before, by {correlation:F2}, so standard errors should be up to {effect:G2} times as large. Add --interval serial.");

    public static FitWarning Overdispersed(string name, double ratio) => new(
        Overdispersion,
        $"The variance of {name} is {ratio:G3} times that of its distribution, so the standard errors are too small. Check the model, and that the values are raw counts; or add --interval sandwich.");

    public static FitWarning EmptyEdge(string name) => new(
        "at_bound",
        $"The expected count of {name} reaches the edge of what is possible in some rows, which acts as a bound, so the standard errors are only a guide. Bound the parameter that takes it there, as a background at 0, or use --interval profile.");

    public static FitWarning NoFreedom() => new(
        "no_freedom",
        $"The parameters use up all the rows, so nothing is left to estimate the noise from, and there are no standard errors. Add rows, or give sigmas.");

    public static FitWarning ZeroScale(int outliers) => new(
        "zero_scale",
        $"At least half the rows lie exactly on the curve, so the scale is 0, the other {outliers} count as outliers, and the standard errors say nothing. If rows were repeated, give a fixed scale.");

    public static FitWarning MostlyOutliers(int outliers, int rows, double scale) => new(
        "mostly_outliers",
        $"{outliers} of the {rows} rows are outliers at a scale of {scale:G3}. Raise the scale or make it automatic, or check the starts.");

    public static FitWarning NotConverged(Stop stop) => new(
        "not_converged",
        $"{stop.Describe()} The values are the best so far. {Remedy(stop.Reason)}.");

    public static FitWarning StartsReplaced(Stop first) => new(
        "starts_replaced",
        $"The fit from the given starts {(first.Converged ? "ended at a poor optimum" : "failed")}, so better ones were searched for. To keep the given starts, turn the search off.");

    public static FitWarning BetterOptimum(ParameterSpace space, double[] point, double ratio)
    {
        int[] free = Array.FindAll(Arithmetic.Indices(space.Count), j => space.Free[j]);
        string values =
            string.Join(',', free.Select(j => FormattableString.Invariant($"{space.Names[j]}={point[j]:G7}")));
        return new(
            "better_optimum",
            $"This is the optimum nearest to the given starts, but a search found a better one, with residuals {ratio:G2} times as large: {values}. To take it, leave the starts out or add --search always.",
            space.Names.At(free));
    }

    public static FitWarning KeepRaised() => new(
        "keep_raised",
        $"So many rows have one rounded value that trimming could not rank them, so it kept all rows that are no outliers. On rounded data, use the mm loss.");

    public static FitWarning CoarseReadings(double share) => new(
        "coarse_readings",
        $"{100 * share:F0}% of the readings have one value, and the noise is too small to average their rounding out. The curve may be off by half a step there, which the standard errors do not show. Record more digits, if you can.");

    public static FitWarning TooFewRows(string refusal) =>
        new("no_freedom", $"Rows of weight 0 are left out, so this curve was not fitted. {refusal}");

    public static FitWarning BootstrapFailures(int failed, int asked) => new(
        "bootstrap_failures",
        $"{failed} of the {asked} resampled fits failed and were left out, so the intervals are likely too narrow. Use profile intervals, or more data.");

    public static FitWarning WrongGradient(string name, int row, double given, double measured) => new(
        "wrong_gradient",
        $"The gradient gives {given:G6} as the derivative by {name}, but the value changes by {measured:G6}. Correct it, or leave the gradient out to use finite differences.",
        [name],
        row);

    public static FitWarning GroupFailed(string label, string cause) =>
        new("group_failed", $"Group \"{label}\": {cause}");

    private static string Remedy(StopReason reason) => reason switch
    {
        StopReason.IterationLimit => "Allow more iterations, or try other starts",
        StopReason.UnsettledScale => "Give a fixed scale, or use the mm loss",
        StopReason.UnsettledWeights or StopReason.BadWeights =>
            "Keep the sigma away from 0, as in hypot(0.1*fitted, 1), or fit the noise with ~ normal",
        StopReason.RateTooLarge => "Without a rate, one is chosen for each step",
        _ => "Try other starts",
    };

    private static string Verb(string[] names, string verb) => names.Length == 1 ? verb + "s" : verb;

    private static string List(string[] names) =>
        names.Length == 1 ? names[0] : $"{string.Join(", ", names[..^1])} and {names[^1]}";
}
