using ModelDsl.Models;
using ModelDsl.Numerics;

namespace ModelDsl.Dynamic;

/// <summary>
/// Fits each model of the library that applies to some data. Most are wrong, and a search tries longest where it
/// fails, so each gets a short one first. Only those that lead are fitted again as any other fit would be.
/// </summary>
internal sealed class Screening
{
    public const string Simplest = "Constant";

    /// <summary>The efforts of a search: one round, a few, and the usual number.</summary>
    private const double Glance = 0, SecondLook = 0.2, Full = 1;

    /// <summary>A fit that needs more steps from a searched start is nearly always running away.</summary>
    private const int FewIterations = 60;

    /// <summary>The difference in AICc within which two fits are about as good.</summary>
    private const double Tie = 2;

    private readonly ReadOnlyMemory<double>[] _columns;
    private readonly FitOptions _options;
    private readonly FitResult _level;
    private readonly int _threads;

    /// <param name="columns">x and y.</param>
    /// <param name="options">Settings for every fit.</param>
    public Screening(ReadOnlyMemory<double>[] columns, FitOptions options)
    {
        RequireMeaning(options);
        (_columns, _options) = (columns, options with { OnIteration = null, Progress = null });

        // The simplest fit refuses what all would refuse, and tells which rows count.
        _level = ModelLibrary.Get(Simplest).Fit(columns, _options);
        options.CancellationToken.ThrowIfCancellationRequested();
        if (!HasRowsFor(_level.Model!))
        {
            throw Refusal.Of($"Ranking models needs at least 4 rows, not {_level.Rows}.");
        }

        bool callsUser = options.Spreads.Values.Any(spread => spread.CallsUser);
        _threads = options.Threads ?? (callsUser ? 1 : Environment.ProcessorCount);
        Trial[] trials = GlanceAtAll(options.Progress);
        LookAgain(trials);
        while (UnsettledLeader(trials) is >= 0 and int leader)
        {
            trials[leader] = Try(trials[leader].Model, Full);
        }

        Trials = Judged(trials);
    }

    /// <summary>One for each model that applies, in the library's order.</summary>
    public Trial[] Trials { get; }

    public FitResult[] Sound => Array.ConvertAll(Array.FindAll(Trials, trial => trial.IsSound), trial => trial.Fit);

    private static void RequireMeaning(FitOptions options)
    {
        FormattableString? refusal = options switch
        {
            { Loss: { IsRobust: true } loss } =>
                $"AICc needs least squares, not the loss {loss}. Leave the wrong rows out, or give them a weight of 0.",
            { Start.Count: > 0 } or { Fixed.Count: > 0 } or { Bounds.Count: > 0 } or { Constraints.Count: > 0 } =>
                $"Each model has parameters of its own, so none takes a start, a fixed value, bounds or constraints.",
            { Search: Search.Off } => $"The library's models have no starts, so the search cannot be off.",
            _ => (FormattableString?)null,
        };
        if (refusal is not null)
        {
            throw Refusal.Of(refusal);
        }
    }

    private static Trial[] Judged(Trial[] trials) => Array.ConvertAll(trials, trial => trial.Beside(trials));

    /// <summary>The best sound fit, or a flawed one that beats it, if it lacks a full search; else −1.</summary>
    private static int UnsettledLeader(Trial[] trials)
    {
        Trial[] judged = Judged(trials);
        bool IsUnsettled(int i) => i >= 0 && judged[i].Effort < Full;
        int first = Lowest(judged, trial => trial.IsSound);
        int closest = Lowest(judged, trial => trial.WouldLead(first < 0 ? null : judged[first], Tie));
        return IsUnsettled(first) ? first : IsUnsettled(closest) ? closest : -1;
    }

    /// <summary>The place of the lowest AICc among some trials, or −1.</summary>
    private static int Lowest(Trial[] trials, Predicate<Trial> competes)
    {
        (int best, double record) = (-1, double.PositiveInfinity);
        for (int i = 0; i < trials.Length; i++)
        {
            if (competes(trials[i]) && trials[i].Fit.Aicc < record)
            {
                (best, record) = (i, trials[i].Fit.Aicc);
            }
        }

        return best;
    }

    private Trial[] GlanceAtAll(IProgress<double>? progress)
    {
        var trials = new Trial?[ModelLibrary.Names.Count];
        Workers.For(trials.Length, _threads, TryOne, progress);
        return [.. trials.OfType<Trial>()];

        void TryOne(int i)
        {
            Model model = ModelLibrary.Get(ModelLibrary.Names[i]);
            trials[i] = HasRowsFor(model) && IsDefined(model) ? Try(model, Glance) : null;
        }
    }

    /// <summary>
    /// A flaw may be the short search's. That matters for the kin of the best fit, such as the other peaks, and for
    /// all if none is sound.
    /// </summary>
    private void LookAgain(Trial[] trials)
    {
        Trial? best = Lowest(trials, trial => trial.IsSound) is >= 0 and int first ? trials[first] : null;
        Workers.For(trials.Length, _threads, i =>
        {
            bool matters = !trials[i].IsSound && (best is null || trials[i].Group == best.Group);
            trials[i] = matters ? Try(trials[i].Model, SecondLook) : trials[i];
        });
    }

    private Trial Try(Model model, double effort)
    {
        FitResult fit = model.Fit(_columns, effort == Full ? _options : _options with
        {
            Effort = effort,
            MaxIterations = Math.Min(_options.MaxIterations, FewIterations),
            Threads = Math.Max(1, _threads / ModelLibrary.Names.Count),
        });
        _options.CancellationToken.ThrowIfCancellationRequested();
        return new(fit, effort);
    }

    /// <summary>AICc needs a row for each parameter, one for the noise, and two more.</summary>
    private bool HasRowsFor(Model model) => _level.Rows >= model.Parameters.Count + 3;

    /// <summary>
    /// Whether the formula is finite for each sign that x takes, 0 among them. Parameters make up for the unit of x, so
    /// any ordinary numbers will do that are no whole powers and meet at no pole.
    /// </summary>
    private bool IsDefined(Model model)
    {
        Interval range = _level.Outcome.Summary.Ranges[0];
        double low = 0.6 * Math.Sign(range.Lower), high = 0.6 * Math.Sign(range.Upper);
        double[] x = [low, (low + high) / 2, high], parameters = new double[model.Parameters.Count];
        for (int j = 0; j < parameters.Length; j++)
        {
            ParameterDefinition parameter = model.Definition.Parameters[j];
            parameters[j] = Math.Clamp(0.71 + (0.04 * j), parameter.Lower, parameter.Upper);
        }

        return Array.TrueForAll(model.Residuals([x, new double[x.Length]], parameters), double.IsFinite);
    }
}
