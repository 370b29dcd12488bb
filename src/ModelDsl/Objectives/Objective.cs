using ModelDsl.Evaluation;

namespace ModelDsl.Objectives;

/// <summary>
/// The function to minimise: the costs of some terms and priors. It never changes, but it has room to work in, so one
/// thread at a time may use it.
/// </summary>
internal sealed class Objective
{
    private readonly Pass[] _passes;

    /// <summary>The blocks whose last Jacobian was too ill-conditioned for the normal equations.</summary>
    private readonly bool[] _delicate;

    private readonly double _roughness;
    private bool[]? _linear;
    private int? _dimension;

    public Objective(ParameterSpace space, Term[] terms, int threads)
    {
        (Space, Terms, Threads) = (space, terms, threads);
        Blocks = terms.Length == 1 ? terms[0].Blocks : [.. terms.SelectMany(term => term.Blocks)];
        (_passes, _delicate) = (new Pass[Blocks.Length], new bool[Blocks.Length]);
        int s = 0;
        foreach (Term term in terms)
        {
            RowCount += term.Count;
            ResidualCount += (int)term.Cells(term.Kept);
            (_roughness, Accuracy) = (Math.Max(_roughness, term.Roughness), Math.Max(Accuracy, term.Accuracy));
            foreach (ResidualBlock block in term.Blocks)
            {
                _passes[s++] = new(term.Model.Kernel, block.Rows, space.Free.At(block.Map));
            }
        }
    }

    public ParameterSpace Space { get; }

    public Term[] Terms { get; private set; }

    /// <summary>Those of all terms, in order.</summary>
    public ResidualBlock[] Blocks { get; }

    public int Threads { get; }

    public int RowCount { get; }

    /// <summary>The residuals that count, over all equations.</summary>
    public int ResidualCount { get; }

    /// <summary>The relative error of the Jacobian: columns that agree this closely are the same.</summary>
    public double Precision =>
        Array.Exists(Terms, static term => term.Model.Kernel is FunctionKernel { IsApproximate: true }) ? 1e-9
        : _roughness > Arithmetic.Epsilon ? 1e-11
        : 2e-14;

    /// <summary>The relative error that its integrations may make; 0 if it has none.</summary>
    public double Accuracy { get; }

    /// <summary>Whether one term is all there is, so that its noise level cannot move the optimum.</summary>
    public bool IsSingle => Terms.Length == 1 && Space.Priors.Length == 0;

    /// <summary>Free parameters in which every residual is jointly linear.</summary>
    public bool[] Linear => _linear ??= FindLinear();

    /// <summary>The parameters that several blocks use.</summary>
    public bool[] Shared => field ??= FindShared();

    /// <summary>A copy with its own room, and perhaps other free parameters.</summary>
    public Objective Copy(ParameterSpace? space = null) => new(space ?? Space, Terms, Threads);

    public Objective WithoutPriors() => Copy(Space with { Priors = [] });

    /// <summary>The same rows under another loss, before its first stage.</summary>
    public Objective Under(Loss loss, double? scale = null) =>
        new(Space, Array.ConvertAll(Terms, term => term.Under(loss, scale)), Threads);

    /// <summary>The same terms at another stage. It works in the same room.</summary>
    public Objective Restaged(Converter<Term, Term> stage)
    {
        _ = Linear;
        var next = (Objective)MemberwiseClone();
        next.Terms = Array.ConvertAll(Terms, stage);
        return next;
    }

    /// <summary>Beside other terms or priors a term counts by 1/scale², unless sigmas state its noise.</summary>
    public Term AtScale(Term term, double scale) =>
        term with { Scale = scale, Factor = IsSingle || term.IsAbsolute ? 1 : 1 / (scale * scale) };

    /// <summary>A copy on one thread, on other rows that weigh as much as before.</summary>
    public Objective On(Func<Rows, Rows> rows) => new(
        Space,
        Array.ConvertAll(Terms, term => term.On(Array.ConvertAll(term.Blocks, b => b with { Rows = rows(b.Rows) }))),
        threads: 1);

    /// <summary>A copy with at most <paramref name="rows"/> rows in each block.</summary>
    public Objective Sample(int rows, int seed)
    {
        var random = new SplitMix(seed, rows);
        return On(all => all.Sample(rows, ref random));
    }

    /// <summary>Each row's ‖r/σ‖², block after block.</summary>
    public Lease<double> Squares(Term term, ReadOnlySpan<double> point)
    {
        var squares = new Lease<double>(term.Count);
        int first = Array.FindIndex(Blocks, block => ReferenceEquals(block, term.Blocks[0]));
        for (int b = 0; b < term.Blocks.Length; b++)
        {
            Evaluator.Widest.Squares(At(first + b, point), squares.Memory[term.RowsOf(b)], Threads);
        }

        return squares;
    }

    /// <summary>The degrees of freedom that the parameters take from a term, by its share of the residuals.</summary>
    public double FittedShare(Term term) =>
        (double)(_dimension ??= Space.Dimension) * term.Cells(term.Kept) / ResidualCount;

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
        double weighted = 0;
        double magnitude = 0;
        for (int t = 0, s = 0; t < Terms.Length; t++)
        {
            Term term = Terms[t];
            double factor = term.Factor * term.Multiplicity;
            (double squares, double before) = (0, at.Cost);
            for (int b = 0; b < term.Blocks.Length && at.IsFinite; b++, s++)
            {
                at.Cost += factor * Reduce(term, s, at, curved);
                squares += Accumulate(at, s, Math.Sqrt(factor));
            }

            weighted += term.Rho is not null ? Math.Min(squares, 4 * factor * term.Count * term.Scale * term.Scale)
                : term.Scoring is not null ? Math.Min(squares, 4 * Math.Abs(at.Cost - before))
                : squares;
            magnitude += term.Level * Math.Sqrt(factor * term.Count);
        }

        at.ResidualNorm = Math.Sqrt(weighted + AddPriors(at));
        for (int j = 0; j < Space.Count; j++)
        {
            magnitude += Math.Abs(at.Point[j]) * at.Norms[j];
        }

        at.Magnitude = magnitude + at.ResidualNorm;
        at.Rounding = Math.Max(_roughness, Course.Noise * at.Coarseness) * at.Magnitude;
        at.Cost = double.IsFinite(at.Cost + at.Rounding) ? at.Cost : double.PositiveInfinity;
    }

    private Pass At(int s, ReadOnlySpan<double> point, double coarseness = 0)
    {
        Pass pass = _passes[s];
        pass.Rows = Blocks[s].Rows.Coarsened(coarseness);
        for (int j = 0; j < pass.Parameters.Length; j++)
        {
            pass.Parameters[j] = point[Blocks[s].Map[j]];
        }

        return pass;
    }

    /// <summary>Makes a block's triangle by the fastest route that is accurate, and returns the block's cost.</summary>
    private double Reduce(Term term, int s, Linearization at, bool curved)
    {
        Pass pass = At(s, at.Point, at.Coarseness);
        (pass.Rho, pass.Scale, pass.Scoring) = (term.Rho, term.Scale, term.Scoring);
        using var mask = new Lease<double>(term.Kept < term.Count ? pass.Rows.Count : 0);
        if (!(pass.Mask = mask.Memory).IsEmpty)
        {
            Evaluator.Widest.Squares(pass, mask.Memory, Threads);
            Selection.MarkLeast(mask.Span, Math.Max(1, term.Keep(pass.Rows.Count)));
        }

        double[] triangle = at.Triangles[s];
        pass.Reduction = _delicate[s] ? Reduction.Triangular
            : curved && term.Rho is not null ? Reduction.Curved
            : Reduction.Reweighted;
        while (true)
        {
            double cost = Evaluator.Widest.Reduce(pass, triangle, Threads);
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

    /// <summary>Scales a triangle, adds it to the gradient and the norms, and returns its sum of squares.</summary>
    private double Accumulate(Linearization at, int s, double factor)
    {
        (double[] triangle, int[] map) = (at.Triangles[s], Blocks[s].Map);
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

        return StreamingQR.LastSquares(triangle, width);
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

    private bool[] FindShared()
    {
        (var seen, var shared) = (new bool[Space.Count], new bool[Space.Count]);
        foreach (int j in Blocks.SelectMany(block => block.Map))
        {
            (shared[j], seen[j]) = (seen[j], true);
        }

        return shared;
    }

    private bool[] FindLinear()
    {
        bool[] linear = [.. Space.Free];
        for (int t = 0, s = 0; t < Terms.Length; s += Terms[t++].Blocks.Length)
        {
            bool[]? own = Terms[t].Model.IsPlain ? Terms[t].Model.Graph?.LinearParameters(_passes[s].Free) : null;
            foreach (ResidualBlock block in Terms[t].Blocks)
            {
                for (int j = 0; j < block.Map.Length; j++)
                {
                    linear[block.Map[j]] &= own is not null && own[j];
                }
            }
        }

        return linear;
    }
}
