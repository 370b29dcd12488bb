using ModelDsl.Losses;
using ModelDsl.Models;
using ModelDsl.Passes;

namespace ModelDsl.Objectives;

/// <summary>The function to minimise: the costs of some terms and priors. One thread at a time may use it.</summary>
internal sealed class Objective
{
    private readonly Pass[] _passes;

    /// <summary>The slices whose last Jacobian was too ill-conditioned for the normal equations.</summary>
    private readonly bool[] _delicate;

    private readonly double[] _levels;
    private bool[]? _linear;

    public Objective(ParameterSpace space, Term[] terms, int threads)
    {
        (Space, Terms, Threads) = (space, terms, threads);
        Slices = terms.Length == 1 ? terms[0].Slices : [.. terms.SelectMany(term => term.Slices)];
        (_passes, _delicate, _levels) = (new Pass[Slices.Length], new bool[Slices.Length], new double[terms.Length]);
        for (int t = 0, s = 0; t < terms.Length; t++)
        {
            RowCount += terms[t].Count;
            ResidualCount += terms[t].Kept * terms[t].Model.Equations;
            _levels[t] = ObservedLevel(terms[t]);
            foreach (Slice slice in terms[t].Slices)
            {
                Pass pass = _passes[s++] = new(terms[t].Model.Kernel, slice.Rows);
                for (int j = 0; j < slice.Map.Length; j++)
                {
                    pass.Free[j] = space.Free[slice.Map[j]];
                }
            }
        }
    }

    public ParameterSpace Space { get; }

    public Term[] Terms { get; }

    /// <summary>Those of all terms, in order.</summary>
    public Slice[] Slices { get; }

    public int Threads { get; }

    public int RowCount { get; }

    /// <summary>The residuals that count, over all equations.</summary>
    public int ResidualCount { get; }

    /// <summary>The relative error of the Jacobian: columns that agree this closely are the same.</summary>
    public double Precision =>
        Array.Exists(Terms, static term => term.Model.Kernel is FunctionKernel { IsApproximate: true }) ? 1e-9 : 2e-14;

    /// <summary>Whether one term is all there is, so that its noise level cannot move the optimum.</summary>
    public bool IsSingle => Terms.Length == 1 && Space.Priors.Length == 0;

    /// <summary>Free parameters in which every residual is jointly linear.</summary>
    public bool[] Linear => _linear ??= FindLinear();

    /// <summary>A copy with its own state, and perhaps other free parameters or another number of threads.</summary>
    public Objective Copy(ParameterSpace? space = null, int? threads = null) =>
        new(
            space ?? Space,
            Array.ConvertAll(Terms, term => term.On(term.Slices, term.Multiplicity)),
            threads ?? Threads);

    public Objective WithoutPriors() => Copy(Space with { Priors = [] });

    /// <summary>The same rows under another loss, in its first state.</summary>
    public Objective Under(Loss loss, double? scale = null) => new(
        Space,
        Array.ConvertAll(
            Terms, term => new Term(term.Model, term.Slices, loss, scale) { Multiplicity = term.Multiplicity }),
        Threads);

    /// <summary>A copy on one thread whose scales no longer adapt, so that its costs can be compared.</summary>
    public Objective Frozen(ParameterSpace space) => new(
        space,
        Array.ConvertAll(Terms, term =>
            new Term(term.Model, term.Slices, term.Loss.Kind == LossKind.MM ? Loss.Tukey() : term.Loss, term.Scale)
            {
                Multiplicity = term.Multiplicity,
            }),
        1);

    /// <summary>A copy on one thread in which each slice has other rows, and still weighs as much as before.</summary>
    public Objective On(Func<Term, Slice, Rows> rows)
    {
        var terms = new Term[Terms.Length];
        for (int t = 0; t < terms.Length; t++)
        {
            Term term = Terms[t];
            Slice[] slices = Array.ConvertAll(term.Slices, slice => slice with { Rows = rows(term, slice) });
            terms[t] = term.On(slices, term.Multiplicity * term.Count / slices.Sum(slice => slice.Rows.Count));
        }

        return new(Space, terms, 1) { _linear = _linear };
    }

    /// <summary>A copy with at most <paramref name="rows"/> rows in each slice.</summary>
    public Objective Sample(int rows, int seed)
    {
        var random = new SplitMix(seed, rows);
        return On((_, slice) => slice.Rows.Sample(rows, ref random));
    }

    /// <summary>
    /// Each row's ‖r/σ‖², in the term's <see cref="Term.RowValues"/>, which the next call overwrites.
    /// </summary>
    public double[] Squares(Term term, ReadOnlySpan<double> point)
    {
        int s = Array.FindIndex(Slices, slice => ReferenceEquals(slice, term.Slices[0]));
        for (int offset = 0; offset < term.Count; offset += Slices[s++].Rows.Count)
        {
            Engine.Widest.Squares(At(s, point), term.RowValues.AsMemory(offset, Slices[s].Rows.Count), Threads);
        }

        return term.RowValues;
    }

    /// <summary>A size of residual, for one row, below which there is only rounding error in the observed.</summary>
    public double Resolution(Term term) => Linearization.Epsilon * _levels[Array.IndexOf(Terms, term)];

    /// <summary>
    /// The degrees of freedom that the parameters take from a term: its share of them, by its residuals.
    /// </summary>
    public double FittedShare(Term term) => (double)Space.FreeCount * term.Kept * term.Model.Equations / ResidualCount;

    public Linearization Linearize(ReadOnlySpan<double> point)
    {
        var at = new Linearization(this);
        point.CopyTo(at.Point);
        Linearize(at);
        return at;
    }

    /// <summary>Evaluates the cost and its quadratic model at <c>at.Point</c>.</summary>
    /// <param name="at">Holds the point, and receives the rest.</param>
    /// <param name="curved">Whether to keep the losses' curvature where that leaves a minimum to step to.</param>
    public void Linearize(Linearization at, bool curved = false)
    {
        Array.Clear(at.Gradient);
        Array.Clear(at.Norms);
        (at.Cost, at.Curved) = (0, false);
        double misfit = 0;
        double magnitude = 0;
        for (int t = 0, s = 0; t < Terms.Length; t++)
        {
            Term term = Terms[t];
            double factor = term.Factor * term.Multiplicity;
            double squares = 0;
            for (int offset = 0; offset < term.Count && at.IsFinite; offset += Slices[s++].Rows.Count)
            {
                at.Cost += factor * Reduce(term, s, offset, at, curved);
                squares += Accumulate(at, s, Math.Sqrt(factor));
            }

            misfit += term.Shape is null
                ? squares
                : Math.Min(squares, 4 * factor * term.Count * term.Scale * term.Scale);
            magnitude += _levels[t] * Math.Sqrt(factor * term.Count);
        }

        at.Misfit = Math.Sqrt(misfit + AddPriors(at));
        for (int j = 0; j < Space.Count; j++)
        {
            magnitude += Math.Abs(at.Point[j]) * at.Norms[j];
        }

        at.Rounding = Linearization.Epsilon * (magnitude + at.Misfit);
        at.Cost = double.IsFinite(at.Cost + at.Rounding) ? at.Cost : double.PositiveInfinity;
    }

    private Pass At(int s, ReadOnlySpan<double> point)
    {
        Pass pass = _passes[s];
        for (int j = 0; j < pass.Parameters.Length; j++)
        {
            pass.Parameters[j] = point[Slices[s].Map[j]];
        }

        return pass;
    }

    /// <summary>Makes a slice's triangle by the fastest route that is accurate, and returns the slice's cost.</summary>
    private double Reduce(Term term, int s, int offset, Linearization at, bool curved)
    {
        Pass pass = At(s, at.Point);
        (pass.Shape, pass.Scale) = (term.Shape, term.Scale);
        if (term.Kept < term.Count)
        {
            Memory<double> mask = term.RowValues.AsMemory(offset, pass.Rows.Count);
            Engine.Widest.Squares(pass, mask, Threads);
            Selection.MarkLeast(mask.Span, Math.Max(1, term.Keep(mask.Length)));
            pass.Mask = mask;
        }

        double[] triangle = at.Triangles[s];
        pass.Reduction = _delicate[s] ? Reduction.Triangular
            : curved && term.Shape is not null ? Reduction.Curved
            : Reduction.Reweighted;
        while (true)
        {
            double cost = Engine.Widest.Reduce(pass, triangle, Threads);
            if (!double.IsFinite(cost))
            {
                return cost;
            }

            if (pass.Reduction == Reduction.Triangular)
            {
                _delicate[s] = !Triangle.IsWellConditioned(triangle, pass.Free);
                return cost;
            }

            if (Triangle.FromNormalEquations(triangle, pass.Free))
            {
                at.Curved |= pass.Reduction == Reduction.Curved;
                return cost;
            }

            pass.Reduction = pass.Reduction == Reduction.Curved ? Reduction.Reweighted : Reduction.Triangular;
        }
    }

    /// <summary>
    /// Scales a triangle, adds it to the gradient and the norms, and returns its weighted sum of squares.
    /// </summary>
    private double Accumulate(Linearization at, int s, double factor)
    {
        (double[] triangle, int[] map) = (at.Triangles[s], Slices[s].Map);
        int width = map.Length + 1;
        for (int k = 0; factor != 1 && k < triangle.Length; k++)
        {
            triangle[k] *= factor;
        }

        for (int j = 0; j < map.Length; j++)
        {
            for (int i = 0; i <= j; i++)
            {
                at.Gradient[map[j]] += triangle[(i * width) + j] * triangle[(i * width) + map.Length];
            }

            double norm = Triangle.ColumnNorm(triangle, width, j);
            at.Norms[map[j]] = at.Norms[map[j]] == 0 ? norm : double.Hypot(at.Norms[map[j]], norm);
        }

        return Reflections.LastSquares(triangle, width);
    }

    private double AddPriors(Linearization at)
    {
        Array.Clear(at.PriorSlopes);
        Array.Clear(at.PriorResiduals);
        double squares = 0;
        foreach ((int j, double mean, double sigma) in Space.Priors)
        {
            double residual = (at.Point[j] - mean) / sigma;
            squares += residual * residual;
            if (Space.Free[j])
            {
                // Several priors on one parameter merge into one row with the same slope and curvature.
                double slope = double.Hypot(at.PriorSlopes[j], 1 / sigma);
                at.PriorResiduals[j] = ((at.PriorSlopes[j] * at.PriorResiduals[j]) + (residual / sigma)) / slope;
                at.PriorSlopes[j] = slope;
                at.Gradient[j] += residual / sigma;
                at.Norms[j] = double.Hypot(at.Norms[j], 1 / sigma);
            }
        }

        at.Cost += squares / 2;
        return squares;
    }

    private bool[] FindLinear()
    {
        bool[] linear = [.. Space.Free];
        for (int t = 0, s = 0; t < Terms.Length; s += Terms[t++].Slices.Length)
        {
            bool[]? own = Terms[t].Model.Graph?.LinearParameters(_passes[s].Free);
            foreach (Slice slice in Terms[t].Slices)
            {
                for (int j = 0; j < slice.Map.Length; j++)
                {
                    linear[slice.Map[j]] &= own is not null && own[j];
                }
            }
        }

        return linear;
    }

    /// <summary>The median size of a few observed values, where those are what the model is subtracted from.</summary>
    private static double ObservedLevel(Term term)
    {
        if (!term.Model.IsExplicit(0, out int column))
        {
            return 0;
        }

        Rows rows = term.Slices[0].Rows;
        Span<double> sizes = stackalloc double[Math.Min(rows.Count, 15)];
        for (int i = 0; i < sizes.Length; i++)
        {
            int row = (int)((long)i * rows.Count / sizes.Length);
            sizes[i] = Math.Abs(rows.Columns[column].Span[row]) * rows.Precision(row);
        }

        return Selection.Partition(sizes, sizes.Length / 2);
    }
}
