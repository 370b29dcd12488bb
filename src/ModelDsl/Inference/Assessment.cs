using ModelDsl.Estimators;
using ModelDsl.Evaluation;
using ModelDsl.Objectives;
using ModelDsl.Solvers;

namespace ModelDsl.Inference;

/// <summary>Some of a problem's parameters, under the names that a result gives them.</summary>
/// <remarks>Their uncertainty is still to be multiplied by <see cref="Assessment.Deviation"/>.</remarks>
internal sealed record View(int[] Parameters, ParameterSpace Space, Uncertainty Uncertainty)
{
    /// <summary>The problem's parameter behind each column of the factor, as far as the rank goes.</summary>
    public int[] Sources { get; init; } = [];
}

/// <summary>Whether a fit has a likelihood, which information criteria need.</summary>
internal enum Likelihood
{
    None,
    EstimatedNoise,
    KnownNoise,
}

/// <summary>The statistics of a solution.</summary>
internal sealed class Assessment
{
    private readonly Objective _objective;

    /// <summary>The parameters of each term, which are alike for all of its blocks.</summary>
    private readonly ParameterSpace?[] _spaces;

    /// <summary>The blocks whose own parameters are in the overview.</summary>
    private readonly Range _overviewed;
    private readonly int[] _sources;

    /// <summary>Of the information matrix, along the equalities; null if the solution is not finite.</summary>
    private FaceFactorization? _information;

    /// <summary>The residuals that were last asked for, and their rows.</summary>
    private (Rows? Rows, Kernel? Kernel, double[] Values) _residuals;

    /// <summary>The total squares are those of the observed around its mean, or NaN.</summary>
    public Assessment(Solution solution, double totalSquares, int[]? shared = null)
    {
        (Solution, TotalSquares, _objective) = (solution, totalSquares, solution.Objective);
        Term[] terms = _objective.Terms;
        _spaces = new ParameterSpace?[terms.Length];
        int rank;
        if (_objective.IsSingle)
        {
            // One noise level multiplies the whole covariance, and its estimate depends on the rank.
            Term first = Informing(terms[0], null);
            rank = Factor(terms[0].Rho is null && !solution.IsDeficient ? null : [first]);
            Terms = [TermNoise.Of(solution, terms[0], rank)];
            Term last = Informing(terms[0], Terms[0]);
            rank = last.Loss == first.Loss ? rank : Factor([last]);
            double rounding = terms[0].HasSigma ? 0 : solution.At.Rounding / Math.Sqrt(_objective.ResidualCount) / 8;
            Deviation = Math.Max(Math.Sqrt(Variance(last, Terms[0])), Math.Max(rounding, 1e-150));
        }
        else
        {
            Terms = Array.ConvertAll(terms, term => TermNoise.Of(solution, term, _objective.FittedShare(term)));

            // A term too small to tell its own noise counts as it did in the fit.
            Term Weighed(Term term, int t) =>
                term with { Factor = Variance(term, Terms[t]) is > 0 and var own ? 1 / own : terms[t].Factor };
            rank = Factor([.. terms.Zip(Terms, Informing).Select(Weighed)]);
        }

        bool plain = !Array.Exists(terms, term => term.Loss.IsRobust);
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
            Rss += Terms[t].BlockRss.Sum();
        }

        Cost = _objective.IsSingle || !solution.At.IsFinite ? Terms[0].BlockCosts.Sum() : solution.Cost;
        int[] all = shared ?? Arithmetic.Indices(_objective.Space.Count);

        // A lone group shares nothing in the factorisation, so its own columns bear on the shared ones too.
        bool isWhole = shared is null || _objective.Blocks.Length == 1;
        (_overviewed, _sources) = isWhole ? (.., Arithmetic.Indices(_objective.Space.Count)) : (0..0, all);
        Overview = ViewOf(all, _sources, _overviewed, _objective.Space.Select(all));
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

    /// <summary>The degrees of freedom of Student's t: infinite when the noise is known.</summary>
    public double Freedom { get; }

    public Likelihood Likelihood { get; }

    /// <summary>All parameters or, in a joint fit, the shared ones.</summary>
    public View Overview { get; private set; }

    /// <summary>The outputs of a term's kernel on some rows of a block. Several checks read the same ones.</summary>
    public double[] Residuals(int term, int block, Rows rows)
    {
        (Kernel kernel, int[] map) = (_objective.Terms[term].Model.Kernel, _objective.Terms[term].Blocks[block].Map);
        if (_residuals.Rows != rows || _residuals.Kernel != kernel)
        {
            // An integration need only be good beside the noise.
            double noise = _objective.Accuracy > 0 ? Solution.At.ResidualNorm / Solution.At.Magnitude : 0;
            Rows rough = rows.Coarsened(Math.Min(1e-4, 3e-3 * noise));
            _residuals = (rows, kernel, Evaluator.Widest.Outputs(kernel, rough, Solution.Point.At(map), false));
        }

        return _residuals.Values;
    }

    /// <summary>The parameters of one block, with the uncertainty that the others leave in the shared ones.</summary>
    public View ViewOf(int term, int block)
    {
        // Either there is one term, or each term has one block.
        (int[] map, int index) = (_objective.Terms[term].Blocks[block].Map, term + block);
        ParameterSpace space = _spaces[term] ??= _objective.Space.Select(map);
        return ViewOf(map, _spaces.Length == 1 ? map : Overview.Parameters, index..(index + 1), space);
    }

    /// <summary>A copy whose views invert the curvature of the cost itself, with that of a robust loss.</summary>
    public Assessment OfCurvature()
    {
        var copy = (Assessment)MemberwiseClone();
        var at = new Linearization(_objective);
        Solution.Point.CopyTo(at.Point, 0);
        _objective.Copy().Linearize(at, curved: true);
        copy.Factor(at);
        copy.Overview = copy.ViewOf(Overview.Parameters, _sources, _overviewed, Overview.Space);
        return copy;
    }

    /// <summary>The standard error of every parameter.</summary>
    public double[] StandardErrors()
    {
        var errors = new double[_objective.Space.Count];
        foreach (View view in _objective.Terms.SelectMany((term, t) => term.Blocks.Select((_, s) => ViewOf(t, s))))
        {
            for (int i = 0; i < view.Parameters.Length; i++)
            {
                errors[view.Parameters[i]] = Deviation * view.Uncertainty.StandardError(i);
            }
        }

        return errors;
    }

    /// <summary>What the inverse of a term's JᵀWJ is multiplied by.</summary>
    private static double Variance(Term informing, TermNoise noise) =>
        noise.Variance * (informing.Rho is null ? 1 : noise.MeanWeight);

    private Term Informing(Term term, TermNoise? noise) => Estimator.Of(term.Loss).Informing(Solution, term, noise);

    private View ViewOf(int[] wanted, int[] sources, Range blocks, ParameterSpace own)
    {
        bool[] free = _objective.Space.Free;
        int[] determined = Determined(sources);
        int columns = sources.Length, rank = determined.Length;
        (var factor, var direction) = (new double[wanted.Length * columns], new double[wanted.Length]);
        (int regular, int blind) = (0, rank);
        foreach (int j in Array.FindAll(sources, IsLoose))
        {
            int column = _information?.IsDependent(j) == true ? blind++ : regular++;
            _information?.Direction(j, blocks, wanted, direction);
            for (int i = 0; i < wanted.Length; i++)
            {
                factor[(i * columns) + column] =
                    !free[wanted[i]] ? 0 : _information is null ? double.NaN : direction[i];
            }
        }

        return new(wanted, own, new(factor, wanted.Length, rank)) { Sources = determined };
    }

    private bool IsLoose(int j) => _information?.IsLoose(j) ?? _objective.Space.Free[j];

    private int[] Determined(int[] parameters) =>
        Array.FindAll(parameters, j => IsLoose(j) && _information?.IsDependent(j) != true);

    /// <summary>
    /// Factorises the information of some terms at the very point reported, which blind directions need; for null,
    /// that of the last step. Returns the rank.
    /// </summary>
    private int Factor(Term[]? terms) => Factor(terms is null || !Solution.At.IsFinite
        ? Solution.At
        : new Objective(_objective.Space, terms, _objective.Threads).Linearize(Solution.Point));

    private int Factor(Linearization at)
    {
        ParameterSpace space = _objective.Space;
        Face? face =
            space.Constraints is [] ? null : Face.OfEqualities(space, Face.UnitsOf(at.Norms), _objective.Shared);
        _information = at.IsFinite ? new(at, space.Free, face, _objective.Precision) : null;
        return Determined(Arithmetic.Indices(space.Count)).Length;
    }
}
