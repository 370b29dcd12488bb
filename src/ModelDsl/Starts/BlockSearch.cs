using ModelDsl.Estimators;
using ModelDsl.Evaluation;
using ModelDsl.Losses;
using ModelDsl.Objectives;
using ModelDsl.Solvers;

namespace ModelDsl.Starts;

/// <summary>The search on one block: on a thin sample first, then on thicker ones while they show more.</summary>
internal sealed class BlockSearch(Objective objective, Start start, Controls controls, double operations)
{
    private const int ThinRows = 400;
    private const int Growth = 6;

    /// <summary>The effort of a search with amplitudes of one sign, and its share of the work that is left.</summary>
    private const double OneSignEffort = 0.5, OneSignShare = 0.5;

    /// <summary>The share of the usual search that follows when placing like terms has left only noise.</summary>
    private const double PursuedEffort = 0.2;

    private readonly Survey _survey = new(objective, start, new(controls.Seed));
    private readonly List<double[]> _finalists = [];
    private double _left = operations;

    private Loss Loss => objective.Terms[0].Loss;

    public double[] Run()
    {
        if (_survey.Drawn.Length == 0)
        {
            return SolveLinear();
        }

        bool robust = Loss.IsRobust;
        Rows rows = Sample(Math.Max(ThinRows, 12 * objective.Space.FreeCount));
        List<Candidate> seeds = Pursuit.For(_survey, () => rows = Sample(3 * rows.Count), controls) is { } pursuit
            ? [pursuit.Run()]
            : [];
        double rest = seeds is [{ IsSettled: true }] ? PursuedEffort : 1;
        Explorer explorer = Explore(rows, robust: false, seeds, rest * (robust ? 0.3 : 1), rest * (robust ? 0.2 : 0.6));
        if (robust)
        {
            Nominate(explorer, 1);
            explorer = Explore(rows, robust: true, explorer.Best, 1, 0.7);
        }

        if (seeds.Count == 0 || explorer.LeavesPattern)
        {
            TryOneSign(explorer);
        }

        while (rows != _survey.Rows && !controls.IsCancelled)
        {
            // All rows of the survey choose among the optima, and tell whether the sample has missed something.
            Explorer check = Explore(_survey.Rows, robust, Contenders(explorer), 0, 0.5);
            if (!check.LeavesPattern && !explorer.IsFaint())
            {
                explorer = check;
                break;
            }

            Nominate(check, 1);
            rows = Sample(Growth * rows.Count);
            explorer = Explore(rows, robust, check.Best, 0.2, 0.5);
        }

        Nominate(explorer, robust ? 3 : 1);
        return _finalists.Count == 0 ? start.Point : Finalists.Best(objective, _finalists, controls);
    }

    /// <summary>The optima that more rows might put first.</summary>
    private static List<Candidate> Contenders(Explorer explorer) => explorer.Best.FindAll(
        candidate => candidate.Cost <= explorer.Best[0].Cost * (1 + (30.0 / explorer.Merit.Rows.Count)));

    private Rows Sample(int rows) =>
        3 * rows >= 2 * _survey.Rows.Count ? _survey.Rows : _survey.Chance.Sample(_survey.Rows, rows);

    private Explorer Explore(Rows rows, bool robust, List<Candidate> seeds, double effort, double share)
    {
        var budget = new Budget(share * _left, controls.CancellationToken);
        var explorer = new Explorer(_survey, rows, robust, budget, controls);
        seeds.ForEach(seed => explorer.Adopt(seed.Point));
        if (effort > 0)
        {
            explorer.Run(effort * controls.Effort);
        }

        _left = ((1 - share) * _left) + Math.Max(0, budget.Left);
        return explorer;
    }

    /// <summary>Searches afresh with all amplitudes of the sign that starts better, and adds what that finds.</summary>
    private void TryOneSign(Explorer explorer)
    {
        if (explorer.Best.Count == 0 || explorer.IsExact)
        {
            return;
        }

        var budget = new Budget(OneSignShare * _left, controls.CancellationToken);
        (Explorer? signed, double least) = (null, double.PositiveInfinity);
        foreach (ParameterSpace space in Amplitudes.OfOneSign(_survey, explorer.Best[0].Point))
        {
            var rival = new Explorer(_survey.Within(space), explorer.Merit.Rows, Loss.IsRobust, budget, controls);
            if (rival.Round() && explorer.Merit.Cost(rival.Best[0].Point) is var cost && cost < least)
            {
                (signed, least) = (rival, cost);
            }
        }

        signed?.Run(OneSignEffort * controls.Effort);
        signed?.Best.ForEach(candidate => explorer.Adopt(candidate.Point));
        _left = ((1 - OneSignShare) * _left) + Math.Max(0, budget.Left);
    }

    private void Nominate(Explorer explorer, int count)
    {
        for (int k = Math.Min(count, explorer.Best.Count) - 1; k >= 0; k--)
        {
            _finalists.Insert(0, explorer.SharpenOnAll(explorer.Form.Of(explorer.Best[k].Point)));
        }
    }

    /// <summary>
    /// Nothing is to be drawn. Under a smooth loss that gives up on far rows, wrong rows at extreme inputs can still
    /// hold a least-squares start, so a fit through random subsets competes with it.
    /// </summary>
    private double[] SolveLinear()
    {
        Objective sample = objective.On(_ => _survey.Rows);
        ParameterSpace unknown = objective.Space with { Free = start.Unknown };
        double[] plain = LeastSquares.Pilot(sample.Copy(unknown), start.Point, controls);
        return !Estimator.Of(Loss).IsResistant && Loss.Rho is { } rho && Redescends(rho)
            ? Finalists.Best(
                objective, [plain, Estimator.Of(Loss.MM()).Start(sample.Under(Loss.MM()), plain, controls)], controls)
            : plain;
    }

    /// <summary>Whether a row pulls less at 100 scales than at 10. If not, a linear model has one optimum.</summary>
    private static bool Redescends(LossFunction rho)
    {
        double Pull(double u) => Evaluator.Widest.Moments(rho, 1, new[] { u * u }, default, 1).SlopeSquared;
        return Pull(100) <= 0.9 * Pull(10);
    }
}
