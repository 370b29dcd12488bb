using ModelDsl.Cli.Errors;
using ModelDsl.Tables.Columns;

namespace ModelDsl.Cli.Comparing;

/// <summary>
/// AICc ranks models only if their likelihoods are of the same numbers. These checks refuse the rest.
/// </summary>
internal static class Comparability
{
    public static void RequireSameObserved(IReadOnlyList<Candidate> candidates)
    {
        Candidate first = candidates[0];
        foreach (Candidate candidate in candidates)
        {
            if (candidate.Model.Observed.Count == 0)
            {
                throw new InputException($"{candidate.Quoted} cannot be ranked: it is implicit, so the size of its "
                    + "residuals depends on how it is written. Write it as y = ….");
            }

            if (!Observed(candidate).SequenceEqual(Observed(first))
                || candidate.Model.Equations != first.Model.Equations)
            {
                throw new InputException($"{first.Quoted} and {candidate.Quoted} cannot be ranked: one explains "
                    + $"{Names(first)} and the other {Names(candidate)}. Give them the same left side.");
            }
        }

        static string Names(Candidate candidate) => string.Join(", ", Observed(candidate).Select(c => $"\"{c.Name}\""));
    }

    public static void RequireSameLikelihood(IReadOnlyList<Contestant> fits)
    {
        Contestant? first = null;
        foreach (Contestant fit in fits)
        {
            if (fit.Result.Loss.ToString() is not "l2" and var loss)
            {
                throw new InputException($"{fit.Candidate.Quoted} cannot be ranked: it has the loss {loss}, "
                    + "and AICc needs least squares. Take the loss out of the model.");
            }

            if (!fit.Result.Converged)
            {
                continue;
            }

            // Under least squares, nothing but a prior leaves a fit without a BIC.
            if (double.IsNaN(fit.Result.Bic))
            {
                throw new InputException(
                    $"{fit.Candidate.Quoted} cannot be ranked: AICc has no place for its priors. Take them out.");
            }

            if (first is not null && !SameLeftSide(first, fit))
            {
                throw new InputException($"{first.Candidate.Quoted} and {fit.Candidate.Quoted} cannot be ranked: their "
                    + "residuals are on different scales, as those of y and log(y) are. Give them the same left side.");
            }

            first ??= fit;
        }
    }

    private static IEnumerable<Column> Observed(Candidate candidate) =>
        candidate.Binding.Names.Skip(candidate.Binding.InputCount).Select(name => name.Column);

    /// <summary>
    /// Two left sides are the same, however they are written, if the residuals follow the observed alike.
    /// </summary>
    private static bool SameLeftSide(Contestant first, Contestant second)
    {
        double difference = 0, size = 0;
        foreach ((double a, double b) in Response(first).Zip(Response(second)))
        {
            if (double.IsFinite(a - b))
            {
                difference += Math.Abs(a - b);
                size += Math.Abs(a) + Math.Abs(b);
            }
        }

        return difference <= 1e-7 * size;
    }

    /// <summary>
    /// How each residual changes when the observed are halved, which keeps a logarithm or a root defined.
    /// </summary>
    private static IEnumerable<double> Response(Contestant fit)
    {
        Model model = fit.Candidate.Model;
        double[] parameters = [.. fit.Result.Estimates.Select(estimate => estimate.Value)];
        ReadOnlyMemory<double>[] halved =
        [
            .. fit.Columns.Select((column, k) =>
                k < model.Inputs.Count ? column : Array.ConvertAll(column.ToArray(), value => value / 2)),
        ];
        return model.Residuals(fit.Columns, parameters).Zip(model.Residuals(halved, parameters), (a, b) => a - b);
    }
}
