using ModelDsl.Calculus;
using ModelDsl.Evaluation;
using ModelDsl.NoiseModels;

namespace ModelDsl.Inference;

/// <summary>
/// A fitted equation of one input, as inversion sees it: the residual of a reading at x is the reading's level less
/// the height at x. For <c>y = f</c> those are y and f, so all readings share the heights. For any other left side the
/// level is 0. A closed formula allocates nothing here.
/// </summary>
internal sealed class Calibration
{
    private readonly ResidualModel _model;
    private readonly LikelihoodModel? _likelihood;
    private readonly CurveFit _fit;
    private readonly int _observed;

    public Calibration(ResidualModel model, LikelihoodModel? likelihood, CurveFit fit)
    {
        var response = new Response(model, fit.Parameters, 0);
        if (model.Inputs.Count != 1 || model.Equations != 1)
        {
            throw Refusal.Of($"Inverse prediction needs a model of one input and one equation.");
        }

        (_model, _likelihood, _fit) = (model, likelihood, fit);
        (_observed, SharesHeights) = (response.Column, response.IsExplicit);
    }

    public string Input => _model.Inputs[0];

    public bool SharesHeights { get; }

    public double Level(double y) => SharesHeights ? y : 0;

    /// <summary>The height at each x, for the reading beside it; none is needed where heights are shared.</summary>
    public unsafe void Heights(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> heights)
    {
        if (!_model.IsClosed)
        {
            Outputs(_model.Kernel, x, y, derivatives: false, heights);
            foreach (ref double height in heights)
            {
                height = 0 - height;
            }

            return;
        }

        fixed (double* inputs = x, readings = y)
        {
            ReadOnlySpan<nint> columns = Addresses(inputs, readings, stackalloc nint[_model.ColumnCount]);
            SpanRunner.Values(_model.Kernel, columns, _fit.Parameters, 0, heights);
        }
    }

    /// <summary>
    /// For a few x, the residual of one reading and its standard deviation. Without a <paramref name="noise"/> the
    /// reading has that of the fit.
    /// </summary>
    public void Against(
        ReadOnlySpan<double> x, double y, double? noise, Span<double> residuals, Span<double> deviations)
    {
        int width = _fit.Parameters.Length + 1;
        Kernel? arguments = noise is null ? _likelihood?.ArgumentKernel : null;
        int count = arguments?.OutputCount ?? 0;
        using var memory = new Lease<double>(x.Length * (1 + width + count));
        Span<double> readings = memory.Span[..x.Length], jets = memory.Span.Slice(x.Length, x.Length * width);
        Span<double> distributions = memory.Span[(x.Length + jets.Length)..];
        readings.Fill(y);
        Heights(x, readings, residuals);
        Outputs(_model.Kernel, x, readings, derivatives: true, jets);
        if (arguments is not null)
        {
            Outputs(arguments, x, [], derivatives: false, distributions);
        }

        for (int i = 0; i < x.Length; i++)
        {
            residuals[i] = Level(y) - residuals[i];
            double scatter = arguments is null
                ? noise ?? _fit.Noises?[0].At(y - residuals[i]) ?? _fit.Noise
                : Math.Sqrt(_likelihood!.Distributions[0].Variance(distributions[(i * count)..]));
            deviations[i] = double.Hypot(_fit.Uncertainty.StandardError(jets.Slice(i * width, width - 1)), scatter);
        }
    }

    private unsafe void Outputs(
        Kernel kernel, ReadOnlySpan<double> x, ReadOnlySpan<double> y, bool derivatives, Span<double> outputs)
    {
        fixed (double* inputs = x, readings = y)
        {
            // The arguments of a distribution may hold a root or an integral where its mean holds none.
            if (_model.IsClosed && kernel is not WholeKernel)
            {
                ReadOnlySpan<nint> columns = Addresses(inputs, readings, stackalloc nint[_model.ColumnCount]);
                SpanRunner.Outputs(kernel, columns, _fit.Parameters, derivatives, outputs);
                return;
            }

            var rows = Rows.OfInputs(_model, [Borrowed.Of(inputs, x.Length)]);
            rows = SharesHeights || y.IsEmpty ? rows : rows.With(_observed, Borrowed.Of(readings, y.Length));
            Evaluator.Widest.Outputs(kernel, rows, _fit.Parameters, derivatives, outputs);
        }
    }

    private unsafe ReadOnlySpan<nint> Addresses(double* x, double* y, Span<nint> columns)
    {
        columns.Clear();
        (columns[0], columns[_observed]) = ((nint)x, SharesHeights ? 0 : (nint)y);
        return columns;
    }
}
