using ModelDsl.Estimators;
using ModelDsl.Evaluation;
using ModelDsl.Objectives;
using ModelDsl.Solvers;

namespace ModelDsl.Starts;

/// <summary>A point with its cost.</summary>
internal sealed record Candidate(double[] Point, double Cost, bool IsSettled = false)
{
    /// <summary>Costs that agree this closely belong to one optimum, or to its mirror images.</summary>
    public const double Tie = 1e-6;

    public bool Ties(Candidate other) => Math.Abs(Cost - other.Cost) <= Tie * other.Cost;

    public static int ByCost(Candidate a, Candidate b) => a.Cost.CompareTo(b.Cost);
}

/// <summary>
/// The cost that the search ranks points by, on a sample of the rows. It is least squares, or for any other loss Geman
/// and McClure's, at a scale that shrinks as the fit improves. That one ignores wrong rows, yet unlike a trimmed cost
/// it still sees a peak that covers few rows. The residuals of an implicit equation count in its
/// <see cref="Yardstick"/>, and so does their scale.
/// </summary>
internal sealed class MeritFunction
{
    private const int ReweightedSolves = 2;
    private const int MostIterations = 200;

    /// <summary>The share of the data's size below which a residual is rounding error.</summary>
    private const double Resolution = 1e-15;

    private readonly Survey _survey;
    private readonly Probes _probes;
    private readonly Budget _budget;
    private readonly Minimizer _loop;
    private readonly Projection _linear;

    /// <summary>For the first linear solve, which has no residuals to take its weights from.</summary>
    private readonly Projection? _pilot;

    private readonly Yardstick? _yardstick;
    private readonly double _pass;
    private Objective _all;

    public MeritFunction(Survey survey, Rows rows, Probes probes, bool robust, Budget budget, Controls controls)
    {
        (_survey, Rows, _probes, IsRobust, _budget) = (survey, rows, probes, robust, budget);
        _pass = Budget.Pass(survey.Model, rows.Count);
        Loss loss = robust ? Loss.GemanMcClure(1.5) : Loss.L2();
        _all = Make(survey.Space, rows, loss);
        _loop = new(_all, controls.Inner(0, MostIterations));
        ParameterSpace linear = survey.Space with { Free = survey.Linear };
        _linear = new(Make(linear, rows, loss));
        double[][] observed = survey.Observed(rows, probes);
        _pilot = robust && linear.FreeCount > 0
            ? new(Make(linear with { Priors = [] }, Trusted(observed), Loss.L2()))
            : null;

        _yardstick = Yardstick.Of(survey.Model, rows);
        if (_yardstick is not null)
        {
            Floor = Resolution;
            SetScale(1);
            return;
        }

        Floor = Resolution * Signals.SizeAt(Whitened([.. observed[0]]), robust ? rows.Count / 2 : rows.Count);
        observed = Array.ConvertAll(observed, side => Whitened(Signals.Centred(side)));
        double scale = Math.Max(Floor, ScaleOf(observed));
        SetScale(scale is > 0 and < double.PositiveInfinity ? scale : double.NaN);
    }

    public Rows Rows { get; }

    public bool IsRobust { get; }

    public bool IsImplicit => _yardstick is not null;

    /// <summary>The size of the residuals of the best fit so far; NaN before there is any measure of it.</summary>
    public double Scale { get; private set; }

    /// <summary>Residuals this small are rounding errors.</summary>
    public double Floor { get; }

    /// <summary>Solves the linear parameters of a point in place, and returns the cost there.</summary>
    public double Score(double[] point)
    {
        for (int j = 0; j < point.Length; j++)
        {
            point[j] = _survey.Linear[j] ? _survey.Space.Clamp(j, 0) : point[j];
        }

        _budget.Spend(_pass);
        double cost = (_pilot ?? _linear).Solve(point);
        Measure(point);
        for (int round = 0; _pilot is not null && round < ReweightedSolves && double.IsFinite(cost); round++)
        {
            _budget.Spend(_pass);
            cost = _linear.Solve(point);
        }

        return _yardstick is null || !double.IsFinite(cost) ? cost : Cost(point);
    }

    /// <summary>The cost at a point as it is.</summary>
    public double Cost(double[] point)
    {
        _budget.Spend(_pass);
        if (_yardstick is null)
        {
            return _linear.Cost(point) * Doubt(_linear.At);
        }

        // Beside priors, a term without sigmas is divided by its scale already.
        double unit = Measure(point);
        double cost = _linear.Cost(point) + _linear.At.CostNoise;
        cost = _all.IsSingle || _all.Terms[0].HasSigma ? cost / unit / unit : cost;
        return double.IsNaN(cost + unit) ? double.PositiveInfinity : cost;
    }

    public Candidate Descend(double[] point, int iterations)
    {
        // A step takes about three passes. Solving the linear parameters counts as the first.
        int steps = (int)Math.Clamp(_budget.Left / _pass / 3, 1, iterations);
        double before = IsImplicit ? Cost(point) : double.PositiveInfinity;
        Stop stop = _loop.Run(_all, point, 1e-4, taken: 1, limit: 1 + steps);
        _budget.Spend(3 * _pass * _loop.Iterations);
        double cost = IsImplicit ? Cost(_loop.Current.Point) : _loop.Current.Cost * Doubt(_loop.Current);

        // A descent that ends further from the data is on its way to a collapse, and its start is the better lead.
        return cost > before
            ? new([.. point], before, IsSettled: true)
            : new([.. _loop.Current.Point], cost, stop.Status != FitStatus.IterationLimit);
    }

    /// <summary>Takes the scale from a closer fit. Returns whether that changes the costs.</summary>
    public bool Adapt(double[] point)
    {
        double scale = Math.Max(Floor, ScaleOf(_survey.Residuals(Rows, point)) / (_yardstick?.At(point) ?? 1));
        if (!(scale is > 1e-150 and < double.PositiveInfinity) || scale > 0.8 * Scale)
        {
            return false;
        }

        SetScale(scale);
        return IsRobust || !_all.IsSingle;
    }

    /// <summary>
    /// A factor for the cost. Where huge terms cancel, rounding errors grow as large as the residuals, and a search
    /// would find the point at which they happen to fit the noise.
    /// </summary>
    private double Doubt(Linearization at)
    {
        if (_survey.Outline is not { } outline || !at.IsFinite)
        {
            return 1;
        }

        double cancellation = _probes.Cancellation(outline.Equations[0], at.Point);
        double residual = at.ResidualNorm / Math.Sqrt(_survey.Whole.RowCount * _all.Terms[0].Factor);
        return cancellation > 1e6 && Floor > 0 ? 1 + Math.Min(10, cancellation * Floor / residual) : 1;
    }

    private Objective Make(ParameterSpace space, Rows rows, Loss loss)
    {
        ResidualBlock block = _survey.Whole.Blocks[0] with { Rows = rows };
        double multiplicity = (double)_survey.Whole.RowCount / rows.Count;
        return new(space, [new Term(_survey.Model, [block], loss) { Multiplicity = multiplicity }], 1);
    }

    private void SetScale(double scale)
    {
        Scale = scale;
        Restage(scale);
    }

    /// <summary>The yardstick at a point, if there is one. The losses take the scale in that unit.</summary>
    private double Measure(double[] point)
    {
        if (_yardstick is null)
        {
            return 1;
        }

        _budget.Spend(_pass);
        double unit = _yardstick.At(point);
        Restage(Scale * unit);
        return unit;
    }

    private void Restage(double scale)
    {
        scale = double.IsNaN(scale) ? 1 : scale;
        _all = _all.Restaged(term => _all.AtScale(term, scale));
        _linear.Rescale(scale);
    }

    /// <summary>The root mean square; or twice a low quantile, past the rows that can be fitted exactly.</summary>
    private double ScaleOf(double[][] residuals)
    {
        var norms = new double[Rows.Count];
        double sum = 0;
        for (int i = 0; i < norms.Length; i++)
        {
            foreach (double[] equation in residuals)
            {
                norms[i] += equation[i] * equation[i];
            }

            (sum, norms[i]) = (sum + norms[i], Math.Sqrt(norms[i]));
        }

        if (!IsRobust)
        {
            return Math.Sqrt(sum / norms.Length / residuals.Length);
        }

        // The median keeps a minority of equal values, such as a baseline of zeros, from passing for an exact fit.
        int fitted = Math.Min(norms.Length / 2, _survey.Space.FreeCount / residuals.Length);
        double half = Math.Min(0.5, _survey.Whole.Terms[0].Loss.Keep) * (norms.Length - fitted);
        double least = Math.Max(_survey.Whole.Terms[0].LeastScale, 0.2 * Signals.SizeAt(norms, (int)half));
        return Math.Max(2 * Signals.SizeAt(norms, fitted + (int)(0.6 * half)), least);
    }

    private double[] Whitened(double[] values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] *= Rows.Precision(i);
        }

        return values;
    }

    /// <summary>The rows, weighted by how well each agrees with its neighbours.</summary>
    private Rows Trusted(double[][] observed)
    {
        var weights = new double[Rows.Count];
        Array.Fill(weights, 1);
        foreach (double[] side in observed)
        {
            double[] centred = Signals.Centred(side);
            double[] gaps = Signals.RunningMode(centred, Math.Clamp(Rows.Count / 12, 2, 8));
            for (int i = 0; i < gaps.Length; i++)
            {
                gaps[i] -= centred[i];
            }

            double limit = 3 * Signals.SizeAt(gaps, gaps.Length / 2);
            for (int i = 0; limit > 0 && i < gaps.Length; i++)
            {
                weights[i] /= Math.Pow(1 + (gaps[i] / limit * (gaps[i] / limit)), 2);
            }
        }

        for (int i = 0; i < weights.Length; i++)
        {
            weights[i] *= Rows.Precision(i) * Rows.Precision(i);
        }

        return Rows.Like([.. Rows.Columns[.._survey.Model.ColumnCount], weights], Rows.Count, Weighting.Weights);
    }

    /// <summary>An objective in which only the linear parameters are free.</summary>
    private sealed class Projection(Objective objective)
    {
        private readonly Linearization _at = new(objective);
        private readonly StepSolver _steps = new(objective);
        private readonly double[] _step = new double[objective.Space.Count];

        public Linearization At => _at;

        public void Rescale(double scale) => objective = objective.Restaged(term => objective.AtScale(term, scale));

        public double Cost(double[] point)
        {
            point.CopyTo(_at.Point, 0);
            objective.Linearize(_at);
            return _at.Cost;
        }

        /// <summary>One pass gives both the step and the cost after it.</summary>
        public double Solve(double[] point)
        {
            if (!double.IsFinite(Cost(point)) || objective.Space.FreeCount == 0)
            {
                return _at.Cost;
            }

            _steps.Partial(_at, objective.Space.Free, _step);
            double cost = Math.Abs(_at.Cost - _at.Predict(_step));
            for (int j = 0; double.IsFinite(cost) && j < point.Length; j++)
            {
                point[j] = objective.Space.Clamp(j, point[j] + _step[j]);
            }

            return double.IsFinite(cost) ? cost : double.PositiveInfinity;
        }
    }
}
