using System.Buffers;
using ModelDsl.Fitting;
using ModelDsl.Losses;
using ModelDsl.Objectives;
using ModelDsl.Results;
using ModelDsl.Solvers;

namespace ModelDsl.Statistics;

/// <summary>Some of a problem's parameters, under the names that a result gives them.</summary>
/// <param name="Parameters">Their indices in the problem.</param>
/// <param name="Space">Their names and bounds.</param>
/// <param name="Uncertainty">Their covariance, still to be multiplied by <see cref="Assessment.Deviation"/>.</param>
internal sealed record View(int[] Parameters, ParameterSpace Space, Uncertainty Uncertainty);

/// <summary>The statistics of a solution.</summary>
internal sealed class Assessment
{
    private readonly Objective _objective;

    /// <summary>The parameters of each term, which are alike for all of its slices.</summary>
    private readonly ParameterSpace?[] _spaces;

    /// <summary>Of the information matrix; null if the solution is not finite.</summary>
    private readonly Factorization? _information;

    /// <param name="solution">The optimum.</param>
    /// <param name="totalSquares">Of the observed around its mean, or NaN.</param>
    /// <param name="shared">In a joint fit, the parameters that all groups share.</param>
    public Assessment(Solution solution, double totalSquares, int[]? shared = null)
    {
        (Solution, TotalSquares, _objective) = (solution, totalSquares, solution.Objective);
        Term[] terms = _objective.Terms;
        _spaces = new ParameterSpace?[terms.Length];
        int rank;
        if (_objective.IsSingle)
        {
            // One noise level multiplies the whole covariance, and its estimate depends on the rank.
            _information = Information(null, out rank);
            Terms = [new(solution, terms[0], rank)];
            _information = terms[0].Loss.Kind == LossKind.Trimmed ? Information(Terms, out rank) : _information;
            double variance =
                Terms[0].Variance * (IsWeighted(terms[0]) && terms[0].Shape is not null ? Terms[0].MeanWeight : 1);
            double rounding = terms[0].HasSigma ? 0 : solution.At.Rounding / Math.Sqrt(_objective.ResidualCount) / 8;
            Deviation = Math.Max(Math.Sqrt(variance), Math.Max(rounding, 1e-150));
        }
        else
        {
            Terms = Array.ConvertAll(terms, term => new TermNoise(solution, term, _objective.FittedShare(term)));
            _information = Information(Terms, out rank);
        }

        bool plain = Array.TrueForAll(terms, term => term.Loss.Kind == LossKind.Squares);
        bool known = plain && Array.TrueForAll(terms, term => term.HasSigma);
        DegreesOfFreedom = Math.Max(0, _objective.ResidualCount - rank);
        Freedom = known ? double.PositiveInfinity : DegreesOfFreedom;
        Likelihood = !plain || _objective.Space.Priors.Length > 0 ? Likelihood.None
            : known ? Likelihood.KnownNoise
            : terms.Length == 1 ? Likelihood.EstimatedNoise
            : Likelihood.None;
        for (int t = 0; t < terms.Length; t++)
        {
            Dispersion += terms[t].Factor * Terms[t].Dispersion * terms[t].Count / _objective.RowCount;
            Rss += Total(Terms[t].SliceRss);
        }

        Cost = _objective.IsSingle || !solution.At.IsFinite ? Total(Terms[0].SliceCosts) : solution.Cost;
        int[] all =
            shared ?? (terms.Length == 1 ? terms[0].Slices[0].Map : [.. Enumerable.Range(0, _objective.Space.Count)]);
        ParameterSpace space = Select(all, Array.ConvertAll(all, j => _objective.Space.Names[j]));
        Overview = ViewOf(all, all, shared is null ? .. : 0..0, space);
    }

    public Solution Solution { get; }

    public TermNoise[] Terms { get; }

    public double TotalSquares { get; }

    public double Rss { get; }

    public double Cost { get; }

    /// <summary>Multiplies the covariance factor of a view.</summary>
    public double Deviation { get; } = 1;

    /// <summary>Twice the rise in the objective's cost over one standard error.</summary>
    public double Dispersion { get; }

    public int DegreesOfFreedom { get; }

    /// <inheritdoc cref="Summary.Freedom"/>
    public double Freedom { get; }

    public Likelihood Likelihood { get; }

    /// <summary>All parameters or, in a joint fit, the shared ones.</summary>
    public View Overview { get; }

    /// <summary>
    /// The parameters of one slice, with the uncertainty that the other slices leave in the shared ones.
    /// </summary>
    public View ViewOf(int term, int slice)
    {
        // Either there is one term, or each term has one slice.
        (Term owner, int index) = (_objective.Terms[term], term + slice);
        int[] map = owner.Slices[slice].Map;
        _spaces[term] ??= Select(map, [.. owner.Model.Parameters]);
        return ViewOf(map, _spaces.Length == 1 ? map : Overview.Parameters, index..(index + 1), _spaces[term]!);
    }

    /// <summary>The standard error of every parameter.</summary>
    public double[] StandardErrors()
    {
        var errors = new double[_objective.Space.Count];
        foreach (View view in _objective.Terms.SelectMany((term, t) => term.Slices.Select((_, s) => ViewOf(t, s))))
        {
            for (int i = 0; i < view.Parameters.Length; i++)
            {
                errors[view.Parameters[i]] = Deviation * view.Uncertainty.StandardError(i);
            }
        }

        return errors;
    }

    private static double Total(double[] values)
    {
        double total = 0;
        foreach (double value in values)
        {
            total += value;
        }

        return total;
    }

    private View ViewOf(int[] wanted, int[] sources, Range slices, ParameterSpace own)
    {
        ParameterSpace space = _objective.Space;
        int columns = sources.Length;
        var factor = new double[wanted.Length * columns];
        Span<double> direction = wanted.Length <= 256 ? stackalloc double[wanted.Length] : new double[wanted.Length];
        int rank = 0;
        foreach (int j in sources)
        {
            rank += space.Free[j] && _information?.IsDependent(j) != true ? 1 : 0;
        }

        (int regular, int blind) = (0, rank);
        foreach (int j in sources)
        {
            if (!space.Free[j])
            {
                continue;
            }

            int column = _information?.IsDependent(j) == true ? blind++ : regular++;
            _information?.Direction(j, slices, wanted, direction);
            for (int i = 0; i < wanted.Length; i++)
            {
                factor[(i * columns) + column] = !space.Free[wanted[i]] ? 0
                    : _information is null ? double.NaN
                    : direction[i];
            }
        }

        return new(wanted, own, new(factor, wanted.Length, rank));
    }

    private ParameterSpace Select(int[] wanted, string[] names) => new(
        names,
        Array.ConvertAll(wanted, j => _objective.Space.Lower[j]),
        Array.ConvertAll(wanted, j => _objective.Space.Upper[j]),
        Array.ConvertAll(wanted, j => _objective.Space.Free[j]),
        []);

    /// <summary>
    /// Huber's formula takes JᵀJ over all rows. That is wrong where rejected rows have leverage, which is what
    /// <c>mm</c> is for, or where only they would determine a parameter: there the final weights go into it.
    /// </summary>
    private bool IsWeighted(Term term) => term.Loss.Kind is LossKind.MM or LossKind.Trimmed
        || (term.Loss.Kind == LossKind.Smooth && Solution.IsDeficient);

    /// <summary>The term with the rows and the weight that it has in the inverse covariance.</summary>
    private Term Informing(Term term, TermNoise? noise)
    {
        Loss loss = term.Loss.Kind == LossKind.Trimmed && noise is not null ? Loss.Trimmed(noise.GoodShare) : term.Loss;
        Shape? shape = IsWeighted(term) ? term.Shape : null;
        double variance = _objective.IsSingle ? 1 : noise!.Variance * (shape is null ? 1 : noise.MeanWeight);

        // A term too small to tell its own noise counts as it did in the fit.
        return new(term.Model, term.Slices, loss, term.Scale)
        {
            Shape = shape,
            Factor = variance > 0 ? 1 / variance : term.Factor,
        };
    }

    private Factorization? Information(TermNoise[]? noises, out int rank)
    {
        // Blind directions must be those of the very point reported, so a deficient fit is evaluated again too.
        Linearization at = Solution.At;
        if (at.IsFinite && (noises is not null || _objective.Terms[0].Shape is not null || Solution.IsDeficient))
        {
            Term[] terms = [.. _objective.Terms.Select((term, t) => Informing(term, noises?[t]))];
            double[] room = ArrayPool<double>.Shared.Rent(terms.Max(term => term.Kept < term.Count ? term.Count : 0));
            Array.ForEach(terms, term => term.RowValues = room);
            at = new Objective(_objective.Space, terms, _objective.Threads).Linearize(at.Point);
            ArrayPool<double>.Shared.Return(room);
        }

        rank = _objective.Space.FreeCount;
        if (!at.IsFinite)
        {
            return null;
        }

        ParameterSpace space = _objective.Space;
        Factorization information = Solution.Workspace;
        information.Factor(
            at, Array.ConvertAll(space.Free, free => !free), new double[space.Count], [], _objective.Precision);
        for (int j = 0; j < space.Count; j++)
        {
            rank -= space.Free[j] && information.IsDependent(j) ? 1 : 0;
        }

        return information;
    }
}
