using ModelDsl.Evaluation;
using ModelDsl.Inference;
using ModelDsl.Losses;
using ModelDsl.Objectives;
using ModelDsl.Solvers;
using ModelDsl.Verdicts;

namespace ModelDsl.Fitting;

/// <summary>What all curves have in common that a <see cref="LaneFit{T, TRow}"/> fits under one set-up.</summary>
internal sealed class LanePlan
{
    /// <summary>Beyond this the checks of the residuals take a sample, and a fit's fixed costs matter little.</summary>
    public const int MostRows = 1024;

    private const int MostParameters = 24;

    private readonly ModelDefinition _model;
    private readonly Loss _loss;

    private LanePlan(ModelData data, Setup setup, Weighting weighting, Loss loss)
    {
        (_model, Setup, Weighting, _loss, Scale) = (data.Model, setup, weighting, loss, setup.ScaleOf(data));
        Free = new int[Space.FreeCount];
        for (int j = 0, k = 0; k < Free.Length; k += Space.Free[j++] ? 1 : 0)
        {
            Free[k] = j;
        }
    }

    public Setup Setup { get; }

    public ResidualModel Model => _model.Core;

    public ParameterSpace Space => Setup.Space;

    public Weighting Weighting { get; }

    /// <summary>Null for least squares.</summary>
    public LossFunction? Rho => _loss.Rho;

    /// <summary>The scale, if it is fixed.</summary>
    public double? Scale { get; }

    public int[] Free { get; }

    /// <summary>The number of values of an <see cref="Outcome"/>.</summary>
    public int Stride => Outcome.Size(Space.Count, Space.Count);

    public bool IsNoiseKnown => Weighting == Weighting.Sigma && Rho is null;

    /// <summary>The free parameters in which the model is linear.</summary>
    public bool[] Linear => field ??= Model.Graph!.LinearParameters(Space.Free);

    /// <summary>Those of them that say how much there is of a shape which other parameters place.</summary>
    public int[] Amplitudes => field ??= Array.FindAll(Free, j =>
        Linear[j] && Model.Graph!.Scales(j, [.. Space.Free.Zip(Linear, (free, linear) => free && !linear)]));

    /// <summary>Null unless the fit is of the plain kind that lanes can take.</summary>
    public static LanePlan? For(ModelData data, Setup setup, Weighting weighting)
    {
        Loss loss = setup.LossOf(data);
        return data is { IsPlain: true, Model.Core: { Equations: 1, ColumnCount: 2, Inputs.Count: 1, IsClosed: true } }
            && data.Model.Core.Graph is { ExplicitColumns: [1] }
            && loss is { Kind: LossKind.Squares } or { Kind: LossKind.Smooth, Rho.IsConvex: true }
            && setup.Space is { Priors: [], Constraints: [], FreeCount: > 0, Count: <= MostParameters }
            && setup.Options is { Search: not Search.Always, Interval: IntervalMethod.Wald, Solver.IsStandard: true }
            && setup.Options is { MaxIterations: > 0, Hessian: Hessian.Auto }
            ? new(data, setup, weighting, loss)
            : null;
    }

    public bool Takes(int rows) => rows > Free.Length && rows <= MostRows;

    /// <summary>The summary of a fit that gave no trouble.</summary>
    /// <param name="rows">Its rows.</param>
    /// <param name="ending">How it ended.</param>
    /// <param name="ranges">The spans of its columns.</param>
    public Summary Summarize(int rows, Ending ending, Interval[] ranges)
    {
        Stop stop =
            ending.IsSmall ? new(StopReason.SmallStep, Limit: Setup.Controls.Tolerance) : new(StopReason.Rounding);
        var method = new Method(Weighting, Setup.Options.Interval, Setup.Options.Level);
        return new(_model, method, Space, stop, _loss, rows, Space.Count, Free.Length)
        {
            Ranges = ranges,
            Residuals = rows,
            DegreesOfFreedom = rows - Free.Length,
            Freedom = IsNoiseKnown ? double.PositiveInfinity : rows - Free.Length,
            Likelihood = Rho is not null ? Likelihood.None
                : IsNoiseKnown ? Likelihood.KnownNoise
                : Likelihood.EstimatedNoise,
            Warnings = ending.AtLower + ending.AtUpper == 0 ? [] : [AtBound(ending)],
        };
    }

    /// <summary>The summary of such a fit with any warnings on its noise.</summary>
    /// <param name="curve">Its rows.</param>
    /// <param name="fit">Its result.</param>
    /// <param name="rounding">The length of the rounding error of its residuals.</param>
    public Summary CheckNoise(in Curve curve, Outcome fit, double rounding)
    {
        var rows = new Rows(
            Weighting == Weighting.None ? [curve.X, curve.Y] : [curve.X, curve.Y, curve.Spread],
            curve.Y.Length,
            Weighting);
        double[] point = [.. fit.Values];
        var evidence = new NoiseEvidence(
            Model, point, Rho is null ? double.PositiveInfinity : fit.Scale, rounding / Math.Sqrt(rows.Count),
            (double)Free.Length / rows.Count, some => Evaluator.Widest.Outputs(Model.Kernel, some, point, false),
            () => fit.Uncertainty);
        (FitWarning? uneven, FitWarning? correlated) = NoiseCheck.Run(evidence, rows, hasPattern: false);
        return uneven is null && correlated is null ? fit.Summary : fit.Summary with
        {
            Warnings = [.. fit.Summary.Warnings.Append(uneven).Append(correlated).OfType<FitWarning>()],
        };
    }

    private FitWarning AtBound(Ending ending) => Warnings.AtBound(
    [
        .. from j in Free
           where (((ending.AtLower | ending.AtUpper) >> j) & 1) != 0
           let isLower = ((ending.AtLower >> j) & 1) != 0
           select (Space.Names[j], isLower ? Space.Lower[j] : Space.Upper[j], isLower),
    ]);
}

/// <summary>All that tells the summaries of such fits apart, but for their rows.</summary>
/// <param name="IsSmall">Whether the tolerance was met, rather than the limit of rounding.</param>
/// <param name="AtLower">A bit for each parameter that is at its lower bound.</param>
/// <param name="AtUpper">The same for the upper.</param>
internal readonly record struct Ending(bool IsSmall, int AtLower, int AtUpper);
