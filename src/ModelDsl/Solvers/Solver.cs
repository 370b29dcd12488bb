using ModelDsl.Solvers;

namespace ModelDsl;

/// <summary>A way to propose steps. Each works with every loss, with bounds and with constraints.</summary>
public sealed class Solver
{
    private static readonly Solver Standard = new("lm", static count => new TrustRegion(count));
    private readonly string _name;
    private readonly Func<int, StepRule> _create;

    private Solver(string name, Func<int, StepRule> create) => (_name, _create) = (name, create);

    internal bool IsStandard => this == Standard;

    /// <summary>The default: scaled steps within a trust region, with linear parameters solved exactly.</summary>
    public static Solver LevenbergMarquardt() => Standard;

    /// <summary>Marquardt's schedule: try λ/ν, then λ; if neither lowers the cost, multiply λ by ν.</summary>
    /// <param name="lambda">The first damping, λ₀.</param>
    /// <param name="nu">The factor ν, above 1.</param>
    public static Solver Marquardt(double lambda = 1, double nu = 2)
    {
        Refusal.Positive(lambda, "The damping lambda");
        return nu > 1 && double.IsFinite(nu)
            ? new("marquardt", count => new MarquardtSchedule(count, lambda, nu))
            : throw Refusal.Of($"The factor nu must be above 1, but is {nu}.");
    }

    /// <summary>Undamped steps, halved until the cost falls.</summary>
    public static Solver GaussNewton() => new("gn", static count => new Backtracking(count));

    /// <summary>Steps against the gradient. It needs many more iterations than the others.</summary>
    /// <param name="learningRate">A fixed multiple of the gradient. Null means scaled Barzilai-Borwein steps.</param>
    public static Solver GradientDescent(double? learningRate = null)
    {
        Refusal.Positive(learningRate ?? 1, "The learning rate");
        return new("gd", n => learningRate is { } rate ? new FixedRateDescent(n, rate) : new BarzilaiBorwein(n));
    }

    /// <summary>The solver's name on the command line.</summary>
    public override string ToString() => _name;

    internal StepRule CreateRule(int parameters) => _create(parameters);
}
