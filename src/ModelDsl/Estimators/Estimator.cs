using ModelDsl.Objectives;
using ModelDsl.Solvers;

namespace ModelDsl.Estimators;

/// <summary>
/// All that differs between kinds of loss: the stages that lead to the optimum, the scale, and the covariance. It
/// holds no state; that of a run is in its <see cref="Descent"/>.
/// </summary>
internal abstract class Estimator
{
    /// <summary>One for each <see cref="Loss.Kind"/>. Those of one problem finish in this order.</summary>
    public static readonly Estimator[] All =
        [new LeastSquares(), new MEstimator(), new LeastTrimmed(), new MMEstimator(), new LeastAbsolute()];

    /// <summary>Whether it resists wrong rows at extreme inputs, given a start that they have not captured.</summary>
    public virtual bool IsResistant => false;

    /// <summary>The accuracy that its first stage needs, if that is not its last.</summary>
    public virtual double FirstTolerance => 0;

    public static Estimator Of(Loss loss) => All[(int)loss.Kind];

    /// <summary>A start from which it finds the right optimum, for an objective of one block.</summary>
    public virtual double[] Start(Objective objective, double[] start, Controls controls) => start;

    /// <summary>The rows of the sample that goes before all of them.</summary>
    public virtual int SampleRows(Objective objective, Controls controls) => StagedSampling.SampleRows;

    /// <summary>A term at its first stage.</summary>
    public abstract Term Begin(Term term, Descent descent);

    /// <summary>Runs the first stage of all terms.</summary>
    public virtual Stop Descend(Descent descent, double tolerance) =>
        ScaleIteration.Settle(descent, tolerance, descent.StartedNear);

    /// <summary>Runs the later stages of its own terms.</summary>
    public virtual Stop Finish(Descent descent, Stop stop) => stop;

    /// <summary>Whether rounding has left it unable to rank a term's rows, so that its optimum means little.</summary>
    public virtual bool IsTied(Solution solution, Term term) => false;

    /// <summary>The loss of its last stage, whose costs can be compared at a fixed scale.</summary>
    public virtual Loss Last(Loss loss) => loss;

    /// <summary>An estimate from the rows' ‖r‖² that is σ for normal noise. The guess is the last, or 0.</summary>
    public abstract double Scale(Term term, ReadOnlyMemory<double> squares, double fitted, double guess, int threads);

    /// <summary>What the residuals at the optimum say.</summary>
    public abstract TermNoise Assess(Solution solution, Term term, double fitted);

    /// <summary>The term as its JᵀJ enters the covariance. The noise is null while the rank is sought.</summary>
    public virtual Term Informing(Solution solution, Term term, TermNoise? noise) => term with { Rho = null };
}
