using ModelDsl.Evaluation;

namespace ModelDsl.Fitting;

/// <summary>
/// One model on its data. A small curve with its starts first tries a <see cref="LaneFit{T, TRow}"/>.
/// </summary>
internal sealed class SingleFit(LanePlan plan, Curve curve) : IVectorWork
{
    private Outcome? _outcome;

    /// <summary><paramref name="typed"/> is empty, or a whole start.</summary>
    public static Outcome Fit(ModelData data, ReadOnlySpan<double> typed, FitOptions options)
    {
        var noise = new NoisePlan(data);
        var setup = Setup.Of([data], [], typed, options);
        bool mayHurry = setup.Start.IsComplete && options is { OnIteration: null, LooksFurther: false };
        return mayHurry && !setup.Controls.IsCancelled && LanePlan.For(data, setup, noise.Rows.Weighting) is { } plan
            && Try(plan, Curve.Of(noise.Rows)) is { } outcome
            ? outcome
            : Pipeline.Run(setup, [data.Model], [setup.Term(noise, noise.Rows)]).Whole();
    }

    public void Run<T>(int start, int end)
        where T : unmanaged, ILanes<T>
    {
        using var fit = new LaneFit<Lanes1, T>(plan, curve.Y.Length, Origin.Own);
        fit.Run([curve]);
        _outcome = fit.StandingOf(0) == Standing.Settled ? fit.Whole(curve) : null;
    }

    private static Outcome? Try(LanePlan plan, Curve curve)
    {
        if (!plan.Takes(curve.Y.Length))
        {
            return null;
        }

        var fit = new SingleFit(plan, curve);
        Evaluator.Widest.Run(fit, 0, 1);
        return fit._outcome;
    }
}
