using ModelDsl.Evaluation;
using ModelDsl.Objectives;

namespace ModelDsl.Inference;

/// <summary>
/// A covariance that takes the noise from the residuals alone: H⁻¹·V·H⁻¹, where H is the curvature of the cost and V
/// the variance of its gradient. V is summed in the coordinates in which H is 1, so it loses no digits, and a group of
/// a joint fit touches only its own parameters and the shared ones.
/// </summary>
internal sealed class Sandwich
{
    private const int BlockRows = 1024;

    private readonly Assessment _curvature;
    private readonly Objective _objective;
    private readonly Dictionary<(int, int), double> _variance = [];

    /// <summary>Of the rows' shares of V, under a robust loss.</summary>
    private (double Sum, double Squares) _sizes;

    /// <param name="assessment">That of a converged fit.</param>
    /// <param name="isSerial">Whether the noise follows the row before (AR(1)), or is each row's own (HC3).</param>
    public Sandwich(Assessment assessment, bool isSerial)
    {
        (_curvature, _objective) = (assessment.OfCurvature(), assessment.Solution.Objective);
        Freedom = assessment.DegreesOfFreedom;
        var priors = new HashSet<Prior>(_objective.Space.Priors);
        for (int t = 0; t < _objective.Terms.Length; t++)
        {
            (double Correlation, double Variance)[]? chains = isSerial ? Chains(t) : null;
            for (int b = 0; b < _objective.Terms[t].Blocks.Length; b++)
            {
                View view = _curvature.ViewOf(t, b);
                var sum = new double[view.Sources.Length, view.Sources.Length];
                AddRows(t, b, view, chains, sum);
                AddPriors(view, priors, sum);
                foreach ((int r, int c) in Cells(view))
                {
                    (int, int) key = (view.Sources[r], view.Sources[c]);
                    _variance[key] = _variance.GetValueOrDefault(key) + sum[r, c];
                }
            }

            // An estimated correlation makes the errors themselves less certain.
            double strongest = chains?.Max(chain => chain.Correlation) ?? -1;
            Freedom = Math.Min(
                Freedom, Math.Max(2, assessment.DegreesOfFreedom / (1 + (2 * (1 + strongest) / (1 - strongest)))));
        }

        // A robust loss has its curvature from the residuals too, so V rests on just the rows that carry it.
        Freedom =
            _sizes.Squares > 0 ? Math.Min(Freedom, Math.Max(2, _sizes.Sum * _sizes.Sum / _sizes.Squares)) : Freedom;
    }

    /// <summary>The degrees of freedom of Student's t.</summary>
    public double Freedom { get; }

    public View Overview => Around(_curvature.Overview);

    public View ViewOf(int term, int block) => Around(_curvature.ViewOf(term, block));

    private static IEnumerable<(int Row, int Column)> Cells(View view) =>
        from r in Arithmetic.Indices(view.Sources.Length)
        from c in Arithmetic.Indices(
            view.Sources.Length)
        select (r, c);

    private static void Add(double[,] sum, double factor, double[] a, double[] b)
    {
        for (int r = 0; r < a.Length; r++)
        {
            for (int c = 0; c < a.Length; c++)
            {
                sum[r, c] += factor * a[r] * b[c];
            }
        }
    }

    private static void AddPriors(View view, HashSet<Prior> remaining, double[,] sum)
    {
        foreach (Prior prior in remaining.Where(prior => view.Parameters.Contains(prior.Parameter)).ToArray())
        {
            double[] row =
                view.Uncertainty.Row(Array.IndexOf(view.Parameters, prior.Parameter))[..view.Sources.Length].ToArray();
            Add(sum, 1 / (prior.Sigma * prior.Sigma), row, row);
            remaining.Remove(prior);
        }
    }

    private View Around(View view)
    {
        var middle = new double[view.Sources.Length, view.Sources.Length];
        foreach ((int r, int c) in Cells(view))
        {
            middle[r, c] = _variance.GetValueOrDefault((view.Sources[r], view.Sources[c]))
                / _curvature.Deviation / _curvature.Deviation;
        }

        return view with { Uncertainty = view.Uncertainty.Around(middle) };
    }

    /// <summary>Each row's outputs with their derivatives, whitened, and the weight that the loss gave it.</summary>
    private IEnumerable<(Memory<double> Outputs, double Weight)> Walk(int t, int b)
    {
        Term term = _objective.Terms[t];
        (Rows all, int[] map) = term.Blocks[b];
        (Kernel kernel, double[] point) = (term.Scoring ?? term.Model.Kernel, _curvature.Solution.Point.At(map));
        int stride = kernel.OutputCount * (map.Length + 1);
        for (int start = 0; start < all.Count; start += BlockRows)
        {
            Rows rows = all.Slice(start, Math.Min(BlockRows, all.Count - start));
            double[] outputs = Evaluator.Widest.Outputs(kernel, rows, point, derivatives: true);
            for (int i = 0; i < rows.Count; i++)
            {
                double precision = rows.Precision(i);
                for (int k = i * stride; k < (i + 1) * stride; k++)
                {
                    outputs[k] *= precision;
                }

                yield return (
                    outputs.AsMemory(
                        i * stride, stride), _curvature.Terms[t].Weights?[term.Offsets[b] + start + i] ?? 1);
            }
        }
    }

    /// <summary>
    /// For each output, its correlation with the row before and its variance, less the fit's own effect.
    /// </summary>
    private (double Correlation, double Variance)[] Chains(int t)
    {
        Term term = _objective.Terms[t];
        (int count, int width) = ((term.Scoring ?? term.Model.Kernel).OutputCount, term.Model.Parameters.Length + 1);
        (double[] squares, double[] products) = (new double[count], new double[count]);
        for (int b = 0; b < term.Blocks.Length; b++)
        {
            var before = new double[count];
            foreach ((Memory<double> outputs, double weight) in Walk(t, b))
            {
                for (int e = 0; e < count; e++)
                {
                    double now = weight * outputs.Span[(e * width) + width - 1];
                    (squares[e], products[e], before[e]) =
                        (squares[e] + (now * now), products[e] + (now * before[e]), now);
                }
            }
        }

        (double n, double fitted) = (term.Count, _objective.FittedShare(term) / term.Model.Equations);
        return [.. squares.Zip(products, (square, product) =>
        {
            double rho = Autocorrelation.Unbiased(square > 0 ? product / square : 0, n, fitted);
            return (rho, square / Math.Max(n / 4, n - (fitted * (1 + rho) / (1 - rho))));
        })];
    }

    private void AddRows(int t, int b, View view, (double Correlation, double Variance)[]? chains, double[,] sum)
    {
        (double factor, int width, int rank) =
            (_objective.Terms[t].Factor, view.Parameters.Length + 1, view.Sources.Length);
        (double[] own, double[] gradient) = (new double[rank], new double[rank]);
        double[][] trails = Array.ConvertAll(chains ?? [], _ => new double[rank]);
        foreach ((Memory<double> outputs, double weight) in Walk(t, b))
        {
            Array.Clear(gradient);
            for (int e = 0; e < outputs.Length / width; e++)
            {
                view.Uncertainty.Project(outputs.Span.Slice(e * width, width - 1), own);
                if (chains?[e] is var (rho, variance))
                {
                    // Σ ρ^|i − k| aᵢaₖᵀ, where the trail is the sum over the rows before, and half of this one.
                    Blend(trails[e], 1, own, 0.5);
                    Add(sum, factor * factor * variance, own, trails[e]);
                    Add(sum, factor * factor * variance, trails[e], own);
                    Blend(trails[e], rho, own, rho / 2);
                    continue;
                }

                // A row that alone fixes a parameter has no residual, and gets the noise of the others.
                double rest = 1 - (factor * Arithmetic.Dot(own, own));
                double residual =
                    _objective.Terms[t].Rho is not null ? outputs.Span[(e * width) + width - 1] / Math.Max(rest, 0.2)
                    : rest > 1e-8 ? outputs.Span[(e * width) + width - 1] / rest
                    : Math.Sqrt(_curvature.Terms[t].Variance);
                Blend(gradient, 1, own, factor * weight * residual);
            }

            Add(sum, 1, gradient, gradient);
            double size = _objective.Terms[t].Rho is null ? 0 : Arithmetic.Dot(gradient, gradient);
            _sizes = (_sizes.Sum + size, _sizes.Squares + (size * size));
        }

        static void Blend(double[] target, double keep, double[] other, double share)
        {
            for (int c = 0; c < target.Length; c++)
            {
                target[c] = (keep * target[c]) + (share * other[c]);
            }
        }
    }
}
