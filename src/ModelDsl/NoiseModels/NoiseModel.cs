using ModelDsl.Evaluation;

namespace ModelDsl.NoiseModels;

/// <summary>
/// A model together with the way in which its rows scatter. Its kernel gives residuals that all have one size, so
/// losses, solvers and intervals act on it as on any other.
/// </summary>
internal abstract class NoiseModel : ResidualModel
{
    protected NoiseModel(ResidualModel curve, Kernel kernel)
        : base(curve.Name, curve.Inputs, curve.Observed, curve.Parameters, kernel) =>
        (Curve, Structure, Sketch) = (curve, curve.Structure, curve.Sketch);

    /// <summary>The model alone, whose residuals are left side minus right side.</summary>
    public ResidualModel Curve { get; }

    public sealed override bool IsPlain => Kernel == Curve.Kernel;

    /// <summary>
    /// Whether <see cref="Normalization"/> completes a likelihood of the observed values as they are.
    /// </summary>
    public virtual bool HasLikelihood => true;

    /// <summary>
    /// Rows on which plain least squares of the <see cref="Curve"/> comes near to this model's optimum.
    /// </summary>
    public abstract Rows Pilot(Rows rows, double[] point);

    /// <summary>What −2 log L holds beside the sum of the squared residuals.</summary>
    public abstract double Normalization(Rows rows, double[] point);

    /// <summary>For each equation, the noise of a new measurement.</summary>
    /// <param name="rows">A sample of the rows.</param>
    /// <param name="point">The fitted parameters.</param>
    /// <param name="scale">The size of this model's residuals.</param>
    public abstract NoiseCurve[] Noises(Rows rows, double[] point, double scale);

    /// <summary>Why the noise cannot be as the model has it at a row where the curve is finite; else null.</summary>
    public virtual FormattableString? Fault(Rows row, double[] point) => null;
}
