using ModelDsl.Estimators;
using ModelDsl.Inference;
using ModelDsl.Objectives;
using ModelDsl.Solvers;

namespace ModelDsl.Verdicts;

/// <summary>Examines a solution for everything that should keep a user from trusting it.</summary>
internal sealed class Verdict
{
    /// <summary>A fit that explains less of the variance than this may be a poor local optimum.</summary>
    public const double WeakFit = 0.5;

    /// <summary>A parameter this near the ends of the doubles is taken to be on its way past them.</summary>
    private const double Extreme = 1e250;

    private readonly Solution _solution;
    private readonly Objective _objective;

    public Verdict(Assessment assessment, Controls controls)
    {
        (Assessment, _solution, _objective) = (assessment, assessment.Solution, assessment.Solution.Objective);
        Stop = _solution.Stop;
        if (Stop.Status == FitStatus.Cancelled)
        {
            return;
        }

        if (!_solution.At.IsFinite)
        {
            Warnings.Add(NotFinite.Explain(_objective, _solution.Point));
        }
        else if (Array.TrueForAll(assessment.Terms, noise => noise.MeanWeight < 1e-100))
        {
            Stop = new(StopReason.NoWeight);
            Warnings.Add(
                Verdicts.Warnings.MostlyOutliers(_objective.RowCount, _objective.RowCount, _objective.Terms[0].Scale));
        }
        else if (BeyondDoubles() is { } beyond)
        {
            Stop = new(StopReason.OutOfRange);
            Warnings.Add(beyond);
        }
        else
        {
            ExamineParameters(controls);
            ExamineResiduals();
        }

        IsSuspect |= !Stop.Converged || _solution.IsDeficient;
        if (controls.IsCancelled)
        {
            // Probes that were cut short prove nothing.
            Warnings.Clear();
        }
    }

    public Assessment Assessment { get; }

    public Stop Stop { get; }

    public List<FitWarning> Warnings { get; } = [];

    /// <summary>Whether other starts might do better.</summary>
    public bool IsSuspect { get; private set; }

    /// <summary>What concerns one term of a problem or one group of a joint fit.</summary>
    public static List<FitWarning> OfPart(Assessment assessment, View view, int term, int block)
    {
        List<FitWarning> warnings = OfView(assessment, view);
        if (assessment.Solution.Stop.Converged && ResidualPattern.Find(assessment, term, block) is { } pattern)
        {
            warnings.Add(pattern);
        }

        return warnings;
    }

    /// <summary>Whether χ² is over twice its expectation, and over five standard deviations above it.</summary>
    public static bool ExceedsSigmas(double rss, int freedom) =>
        rss > 2 * freedom
            && Math.Cbrt(rss / freedom) > 1 - (2.0 / (9 * freedom)) + (5 * Math.Sqrt(2.0 / (9 * freedom)));

    private static List<FitWarning> OfView(Assessment assessment, View view, string[]? runaway = null)
    {
        var warnings = new List<FitWarning>();
        ParameterSpace space = view.Space;
        if (view.Uncertainty.Rank < view.Uncertainty.Columns
            && Unidentifiable(view, runaway ?? []) is { Length: > 0 } sets)
        {
            bool OnlyMovesSteps(string name) => Array.TrueForAll(assessment.Solution.Objective.Terms, term =>
                Array.IndexOf(term.Model.Parameters, name) is var j
                    && (j < 0 || term.Model.Graph?.OnlyMovesSteps(j) == true));
            warnings.Add(Verdicts.Warnings.Unidentifiable(sets, OnlyMovesSteps));
        }

        var bounded = new List<(string Name, double Value, bool IsLower)>();
        for (int j = 0; j < space.Count; j++)
        {
            double value = assessment.Solution.Point[view.Parameters[j]];
            if (space.Free[j] && space.AtBound(j, value))
            {
                bounded.Add((space.Names[j], value, value <= space.Lower[j]));
            }
        }

        warnings.AddRange(bounded.Count > 0 ? [Verdicts.Warnings.AtBound(bounded)] : []);
        foreach (Wall wall in space.Stopping(assessment.Solution.Point.At(view.Parameters)))
        {
            string[] names = space.Names.At(Array.FindAll(wall.Parameters, j => space.Free[j]));
            warnings.Add(Verdicts.Warnings.AtConstraint(wall.Source!, names));
        }

        return warnings;
    }

    /// <summary>Blind directions that share a parameter are one set. A set that runs away is told as that.</summary>
    private static string[][] Unidentifiable(View view, string[] runaway)
    {
        (string[] names, Uncertainty uncertainty) = (view.Space.Names, view.Uncertainty);
        var combinations = new List<SortedSet<int>>();
        for (int column = uncertainty.Rank; column < uncertainty.Columns; column++)
        {
            SortedSet<int> members = [.. Enumerable.Range(0, names.Length).Where(j => uncertainty.IsBlind(j, column))];
            members.UnionWith(combinations.Where(members.Overlaps).SelectMany(other => other).ToArray());
            combinations.RemoveAll(members.Overlaps);
            combinations.AddRange(members.Count > 0 ? [members] : []);
        }

        return [.. combinations.Select(members => names.At([.. members])).Where(set => set.Except(runaway).Any())];
    }

    private FitWarning? BeyondDoubles()
    {
        for (int j = 0; j < _solution.Point.Length && (!Stop.Converged || _solution.IsDeficient); j++)
        {
            // Such a parameter makes up for a factor at the other extreme, so that it still has its usual effect.
            double size = Math.Abs(_solution.Point[j]);
            double norm = _solution.At.Norms[j];
            if (_objective.Space.Free[j]
                && ((size < 1 / Extreme && norm > 1e200) || (size > Extreme && norm is > 0 and < 1e-200)))
            {
                (string input, double first) =
                    (_objective.Terms[0].Model.ColumnName(0), _objective.Blocks[0].Rows.Row(0)[0]);
                return Verdicts.Warnings.OutOfRange(_objective.Space.Names[j], _solution.Point[j], input, first);
            }
        }

        return null;
    }

    private void ExamineParameters(Controls controls)
    {
        (string[] growing, string[] vanishing) = Runaway.Find(Assessment, controls);
        List<FitWarning> causes = OfView(Assessment, Assessment.Overview, [.. growing, .. vanishing]);
        if (growing.Length > 0)
        {
            IsSuspect = true;
            causes.Insert(0, Verdicts.Warnings.Unbounded(growing, vanishing));
        }
        else if (Stop.Reason == StopReason.NoDescent && _solution.Obstacle is { } obstacle)
        {
            causes.Insert(0, NotFinite.Explain(_objective, obstacle));
        }
        else if (!Stop.Converged)
        {
            causes.Insert(0, Verdicts.Warnings.NotConverged(Stop));
        }
        else if (causes.Count == 0 && Vagueness.Find(Assessment) is { Length: > 0 } vague)
        {
            causes.Add(Verdicts.Warnings.PoorlyDetermined(vague));
        }

        Warnings.AddRange(causes);
        if (_objective.Terms is [{ Model: { Kernel: FunctionKernel } model, Blocks: [var block] }] && !Stop.Converged)
        {
            Warnings.AddRange(GradientCheck.Run(model, block.Rows, _solution.Point.At(block.Map)));
        }
    }

    private void ExamineResiduals()
    {
        if (!Stop.Converged)
        {
            return;
        }

        int freedom = Assessment.DegreesOfFreedom;
        if (Assessment.Freedom == 0)
        {
            Warnings.Add(Verdicts.Warnings.NoFreedom());
        }

        int before = Warnings.Count;
        for (int t = 0; t < _objective.Terms.Length; t++)
        {
            (Term term, TermNoise noise) = (_objective.Terms[t], Assessment.Terms[t]);
            if (term.Blocks.Length == 1 && ResidualPattern.Find(Assessment, t, 0) is { } pattern)
            {
                Warnings.Add(pattern);
            }

            Warnings.AddRange(term.Model.StatesNoise ? CountCheck.Run(_objective, term, _solution.Point) : []);
            if (noise.Scale == 0 && noise.Outliers.Length > 0)
            {
                Warnings.Add(Verdicts.Warnings.ZeroScale(noise.Outliers.Length));
            }
            else if (term.FixedScale is { } scale
                && noise.Outliers.Length > Math.Max(0.6, 1.1 - term.Loss.Keep) * term.Count)
            {
                Warnings.Add(Verdicts.Warnings.MostlyOutliers(noise.Outliers.Length, term.Count, scale));
            }
        }

        if (Assessment.Likelihood == Likelihood.KnownNoise && freedom > 0 && ExceedsSigmas(Assessment.Rss, freedom)
            && Array.TrueForAll(_objective.Terms, static term => term.Scoring is null))
        {
            Warnings.Add(Verdicts.Warnings.SigmaMismatch(Assessment.Rss / freedom));
        }

        // Noise alone lets each parameter explain about σ², and a choice among n places or frequencies 2σ²·log n more.
        (double total, int fitted) = (Assessment.TotalSquares, _objective.ResidualCount - freedom);
        bool linear = _objective.Linear.AsSpan().SequenceEqual(_objective.Space.Free)
            || _objective.Terms[0].Model.Graph is null;
        double chance = (2 * (fitted - 1)) + (linear ? 0 : 2 * Math.Log(_objective.RowCount));
        if (Assessment.Likelihood != Likelihood.None && fitted > 1 && freedom > 0 && total > 0
            && Assessment.Rss > WeakFit * total && total - Assessment.Rss < chance * Assessment.Rss / freedom)
        {
            Warnings.Add(Verdicts.Warnings.FlatFit());
        }

        double unexplained = Math.Pow(Assessment.Terms[0].Scale, 2) * _objective.RowCount;
        IsSuspect |= Warnings.Count > before || (total > 0 && unexplained > WeakFit * total);
        if (Array.Find(_objective.Terms, IsCoarse) is { } coarse)
        {
            Warnings.Add(Verdicts.Warnings.CoarseReadings(coarse.Commonest));
        }
    }

    /// <summary>Whether the noise fails to spread a long flat stretch over several rounded readings.</summary>
    private bool IsCoarse(Term term)
    {
        if (!term.Loss.IsRobust || !term.HasPlateau)
        {
            return false;
        }

        // With a noise of half a step, which is enough, a fourteenth of the rows that are no outliers lie further out.
        using Lease<double> squares = _objective.Squares(term, _solution.Point);
        return Scans.SumBelow(squares.Span, Math.Pow(1.05 * term.Step, 2)).Count
            > 0.96 * Scans.SumBelow(squares.Span, Math.Pow(3 * term.Step, 2)).Count;
    }
}
