namespace ModelDsl.Language.Tests;

/// <summary>Calls the classes that this project's own build made of the files in Models.</summary>
public class GeneratedModelTests
{
    private static readonly double[] X = [.. Enumerable.Range(0, 101).Select(i => i / 10.0)];

    [Fact]
    public void A_generated_model_finds_the_truth_and_the_same_bits_as_a_parsed_one()
    {
        double[] y = [.. X.Select(x => (2.5 * Math.Cos((1.3 * x) + 0.4)) + 1)];
        var fit = Wave.Fit(X, y, new Wave.Parameters(A: 2, B: 1.25, C: 0.2, D: 0.5));
        var parsed = Model.Parse("a*cos(b*x+c)+d")
            .Fit(X, y, new FitOptions { Start = { ["a"] = 2, ["b"] = 1.25, ["c"] = 0.2, ["d"] = 0.5 } });

        Assert.True(fit.Converged);
        Assert.Equal(1.3, fit.Parameters.B, 1e-10);
        Assert.Equal(y[7], Wave.Evaluate(X[7], fit.Parameters), 1e-10);
        Assert.Equal(parsed.Estimates.Select(e => e.Value), fit.Estimates.Select(e => e.Value));
    }

    [Fact]
    public void The_loss_and_derived_values_of_a_file_take_effect()
    {
        double[] volts = [.. X.Select(t => 1.2 * Math.Exp(-t / 5) * Math.Cos((2.1 * t) + 0.1))];
        volts[40] += 5;
        var fit = RingDown.Fit(t: X, volts: volts);

        Assert.Equal([40], fit.Outliers);
        Assert.Equal(2 * Math.PI / 2.1, fit["period"].Value, 0.02);
    }

    [Fact]
    public void Many_curves_are_fitted_under_a_loss_of_the_file()
    {
        double[] curves =
            [.. from height in new[] { 2, 3 } from x in X select height * Math.Exp(-(x - 1) * (x - 1) / 2)];
        var fits = Peak.FitMany(X, curves, new FitOptions { Loss = SensorsLosses.Logcosh() });

        Assert.Equal([2, 3], fits.Select(fit => Math.Round(fit.Parameters.Height, 8)));
        Assert.Equal("logcosh(1.2)", fits[0].Loss.ToString());
    }

    [Fact]
    public void A_pasted_formula_saved_as_UTF16_compiles() =>
        Assert.Equal(18 - Math.PI, Notepad.Evaluate(3, new Notepad.Parameters(A: 2, τ: 1)), 1e-14);

    [Fact]
    public void Rows_and_spans_are_evaluated_alike_and_allocate_nothing()
    {
        var p = new Wave.Parameters(A: 2.5, B: 1.3, C: 0.4, D: 1);
        double[] values = new double[X.Length];
        Wave.Evaluate(X, p, values);
        Assert.Equal(X.Select(x => Wave.Evaluate(x, p)), values);

        long before = GC.GetAllocatedBytesForCurrentThread();
        Wave.Evaluate(X, p, values);
        double last = Wave.Evaluate(10, p);

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal((2.5 * Math.Cos(13.4)) + 1, last, 1e-14);
    }

    [Fact]
    public void Several_equations_evaluate_to_a_tuple()
    {
        var point = Pose.Evaluate(px: 1, py: 0, new Pose.Parameters(Angle: Math.PI / 2, Tx: 10, Ty: 20));
        Assert.Equal(10, point.U, 1e-14);
        Assert.Equal(21, point.V, 1e-14);
    }

    [Fact]
    public void Indexed_parameters_are_indexed_members()
    {
        var truth = new Doublet.Parameters(A: new(4, 2), M: new(3, 7), Width: 0.5);
        var fit = Doublet.Fit(X, [.. X.Select(x => Doublet.Evaluate(x, truth))]);

        Assert.Equal(4 + (2 / 65.0), Doublet.Evaluate(3, truth), 1e-14);
        Assert.Equal(7, fit.Parameters.M[2], 1e-9);
        Assert.Equal([fit["a[1]"].Value, fit["a[2]"].Value], fit.Parameters.A.ToArray());
        Assert.Throws<ArgumentOutOfRangeException>(() => fit.Parameters.M[0]);
    }
}
