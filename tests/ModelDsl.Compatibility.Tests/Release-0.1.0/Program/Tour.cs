using ModelDsl;

namespace Consumer;

/// <summary>A user's program, which goes through the public API and notes what it gets.</summary>
internal sealed class Tour
{
    private const int Rows = 40;
    private static readonly RingDown.Parameters Guess = new(A: 2, K: 1, C: 0);
    private readonly Notes _notes = new();
    private readonly double[] _x = [.. Enumerable.Range(1, Rows).Select(row => row / 8.0)];
    private readonly double[] _sigma = [.. Enumerable.Range(0, Rows).Select(row => 0.02 + 0.01 * (row % 3))];
    private readonly double[] _y;
    private uint _seed = 1;

    private Tour() => _y = Measure(x => 3 * Math.Exp(-0.8 * x) + 0.5);

    public static string Run()
    {
        var tour = new Tour();
        tour.Results();
        tour.Options();
        tour.Failures();
        tour.GeneratedClasses();
        tour.Losses();
        tour.Predictions();
        tour.BatchesAndGroups();
        tour.ModelsInCode();
        tour.ModelsInText();
        tour.ValueTypes();
        return tour._notes.ToString();
    }

    private void Results()
    {
        FitResult<RingDown.Parameters> fit = RingDown.Fit(_x, _y);
        FitResult untyped = fit;
        var (a, k, c) = fit.Parameters;
        _notes.Roles("decay", RingDown.Model);
        _notes.Estimates("decay", fit);
        _notes.Add("typed", a, k, c, fit.StandardErrors.K, RingDown.Evaluate(1.5, fit.Parameters with { C = 0 }));
        _notes.Add("untyped", untyped.Parameters["a"], untyped.StandardErrors["a"], untyped["c"].Value);
        _notes.Add("totals", fit.Converged, fit.Rows, fit.DegreesOfFreedom, fit.Rss, fit.Scale, fit.Loss.ToString());
        _notes.Add("goodness", fit.RSquared, fit.ReducedChiSquared, fit.Aicc, fit.Bic, fit.Outliers, fit.Weights[3]);
        _notes.Add("matrices", fit.Covariance.Cast<double>(), fit.Correlation.Cast<double>());
        _notes.Add("residuals", RingDown.Model.Residuals([_x, _y], [3, 1, 0.25])[..3]);
        _notes.Add("texts", fit.Message.Length > 0, Mentions(fit, "k"), Mentions(fit["k"], "k"), fit.Iterations >= 0);
    }

    private void Options()
    {
        FitResult absolute = RingDown.Fit(_x, _y, Guess, new() { Sigma = _sigma, Level = 0.9 });
        _notes.Estimates("sigma", absolute);
        _notes.Add("chi squared", absolute.ReducedChiSquared);
        _notes.Estimates("weights", RingDown.Fit(_x, _y, new FitOptions { Weights = _x }));
        _notes.Estimates("fixed", RingDown.Fit(_x, _y, new FitOptions { Fixed = { ["c"] = 0.5 } }));
        _notes.Optimum("bounded", RingDown.Fit(_x, _y, new FitOptions { Bounds = { ["k"] = (0, 0.75) } }));

        Solver[] solvers =
            [Solver.LevenbergMarquardt(), Solver.Marquardt(0.5, 3), Solver.GaussNewton(), Solver.GradientDescent()];
        foreach (var (index, solver) in solvers.Index())
        {
            var settings = new FitOptions { Solver = solver, Search = Search.Off, MaxIterations = 50_000 };
            _notes.Optimum($"solver {index}", RingDown.Fit(_x, _y, Guess, settings));
        }

        // The ends of a profile depend on a root finder's tolerance. Adding 50 leaves them 5e-5 of play.
        var (low, high) = RingDown.Fit(_x, _y, Guess, new() { Interval = IntervalMethod.Profile })["k"].Interval;
        _notes.Add("profile plus 50", low + 50, high + 50);

        // Those of a bootstrap depend on its draws.
        var resampled = new FitOptions { Interval = IntervalMethod.Bootstrap, BootstrapSamples = 400, Seed = 7 };
        Interval drawn = RingDown.Fit(_x, _y, Guess, resampled)["k"].Interval;
        double shift = (Math.Abs(drawn.Lower - low) + Math.Abs(drawn.Upper - high)) / (high - low);
        _notes.Add("bootstrap is near the profile", shift < 0.5);

        var steps = new List<Iteration>();
        var options = new FitOptions
        {
            Start = new Dictionary<string, double> { ["a"] = 2, ["k"] = 2, ["c"] = 0 },
            Bounds = new Dictionary<string, (double, double)> { ["a"] = (0, double.PositiveInfinity) },
            Tolerance = 1e-10,
            Threads = 1,
            OnIteration = steps.Add,
        };
        _notes.Optimum("watched", RingDown.Model.Fit(_x, _y, options));
        Iteration last = steps[^1];
        _notes.Add("last step", last.Cost, last.Parameters.Count, last.Number > 0, last.Step < 1, last.Damping < 0);

        FitOptions copy = options with { Level = 0.5 }, same = copy, plain = new();
        _notes.Add("copy", copy.Level, copy.Start["k"], copy.Bounds["a"].Upper, copy.Tolerance, copy.Threads,
            copy.OnIteration is null, copy != options, copy == same, copy.Equals(same), copy.Equals((object)options),
            copy.GetHashCode() == same.GetHashCode(), Mentions(copy, "Level"));
        _notes.Add("defaults", plain.Level, plain.Interval, plain.BootstrapSamples, plain.Search, plain.Seed,
            plain.Hessian, plain.MaxIterations, plain.Loss is null, plain.Scale is null, plain.Fixed.Count,
            plain.Sigma.Length, plain.Weights.Length, plain.Progress is null, plain.CancellationToken.CanBeCanceled,
            Mentions(plain.Solver, Solver.LevenbergMarquardt().ToString()));
    }

    private void Failures()
    {
        var brief = new FitOptions { MaxIterations = 1, Search = Search.Off };
        var cancelled = new FitOptions { CancellationToken = new CancellationToken(canceled: true) };
        _notes.Add("limit", RingDown.Fit(_x, _y, new(1, 5, 0), brief).Status);
        _notes.Add("cancelled", RingDown.Fit(_x, _y, Guess, cancelled).Status);

        var outside = new FitOptions { Start = { ["a"] = 0 }, Search = Search.Off };
        FitResult undefined = Model.Parse("log(a - x)").Fit(_x, _y, outside);
        FitWarning place = undefined.Warnings.First(warning => warning.Code == "not_finite");
        _notes.Add("not finite", undefined.Status, undefined.Converged, place.Row);

        FitResult twins = Model.Parse("a*b*exp(-k*x) + c").Fit(_x, _y);
        FitWarning which = twins.Warnings.First(warning => warning.Code == "unidentifiable");
        _notes.Add("unidentifiable", which.Parameters, which.Row, Mentions(which, which.Message),
            twins["a"].Value * twins["b"].Value, twins["a"].StandardError, twins["k"].Value);

        var unknown = new FitOptions { Start = { ["nobody"] = 1 } };
        _notes.Add("refusals",
            Mentions(Thrown<ArgumentException>(() => RingDown.Fit(_x, _y, unknown))?.Message, "nobody"),
            Thrown<ArgumentException>(() => RingDown.Fit(_x, _y.AsSpan(1))) is not null);
    }

    private void GeneratedClasses()
    {
        double[] volts = Measure(t => 2 * Math.Exp(-Math.Pow((t - 2.5) / 0.6, 2) / 2) + 0.59);
        var peak = Peak.Fit(t: _x, volts: volts, options: new() { Sigma = _sigma });
        _notes.Roles("peak", Peak.Model);
        _notes.Optimum("peak", peak);
        _notes.Add("at bound", peak.Parameters.HalfWidth, peak.Derived[0].Value, peak["floor"].Interval.LowerAtBound,
            peak["floor"].Interval.UpperAtBound, peak.Warnings.Any(warning => warning.Code == "at_bound"));
        _notes.Estimates("peak on a floor", Peak.Fit(_x, volts, new FitOptions { Fixed = { ["floor"] = 0.62 } }));
        _notes.Optimum("peak from its source",
            ModelFile.Parse(Peak.Model.Source!).GetModel("Peak").Fit(_x, volts, new() { Sigma = _sigma }));

        Wave.Parameters wave = Wave.Fit(_x, Measure(x => 2 * Math.Sin(7.3 * x + 1))).Parameters;
        _notes.Add("wave", wave.a, wave.A, wave.ω);

        var circle = Circle.Fit(Measure(t => 1.5 + 2 * Math.Cos(t)), Measure(t => 0.5 + 2 * Math.Sin(t)));
        _notes.Add("circle", circle.Parameters.X0, circle.Parameters.Y0, circle.Parameters.R, circle.StandardErrors.R);

        var plane = FitModel.Fit(u: _x, v: _sigma, z: _y, start: new(1, 1));
        _notes.Add("plane", plane.Values.ToArray(), FitModel.Evaluate(2, 3, plane.Parameters));

        var truth = new Functions.Parameters(0.3, 0.45, 0.6, 0.75);
        var (y1, y2, y3, y4, y5, y6, y7, y8) = Functions.Evaluate(0.5, truth);
        _notes.Add("functions at a half", y1, y2, y3, y4, y5, y6, y7, y8);
        double[] unit = [.. _x.Select(x => x / 5)];
        double[][] y = [.. Enumerable.Range(0, 8)
            .Select(equation => Measure(x => Functions.Model.Evaluate([x / 5], [0.3, 0.45, 0.6, 0.75], equation)))];
        _notes.Estimates("functions", Functions.Fit(unit, y[0], y[1], y[2], y[3], y[4], y[5], y[6], y[7]));
    }

    private void Losses()
    {
        double[] y = Measure(x => 2 * x);
        int[] wrong = [4, 13, 22, 31];
        Array.ForEach(wrong, row => y[row] += 3);
        Model[] declared =
        [
            UnderL2.Model, UnderL1.Model, UnderHuber.Model, UnderSoftL1.Model, UnderL1L2.Model, UnderFair.Model,
            UnderCauchy.Model, UnderGemanMcClure.Model, UnderWelsch.Model, UnderTukey.Model, UnderArctan.Model,
            UnderBarron.Model, UnderTrimmed.Model, UnderMM.Model, UnderLogcosh.Model,
        ];
        foreach (Model model in declared)
        {
            FitResult fit = model.Fit(_x, y);
            _notes.Add(model.Name, fit.Loss.ToString(), fit.Status, fit["m"].Value, fit.Cost, fit.Outliers);
        }

        Loss[] given =
        [
            Loss.L2(), Loss.L1(), Loss.Huber(), Loss.SoftL1(2), Loss.L1L2(), Loss.Fair(), Loss.Cauchy(),
            Loss.GemanMcClure(), Loss.Welsch(), Loss.Tukey(), Loss.Arctan(3), Loss.Barron(1), Loss.Trimmed(0.9),
            Loss.MM(), BenchLosses.Logcosh(k: 1.5), BenchLosses.Rippled(), Loss.From(new SoftLoss()),
        ];
        foreach (var (index, loss) in given.Index())
        {
            FitResult fit = UnderL2.Fit(_x, y, new FitOptions { Loss = loss, Scale = Scale.Auto });
            _notes.Add($"loss {index}", fit.Status, fit["m"].Value, fit.Cost);
        }

        foreach (Hessian hessian in new[] { Hessian.Auto, Hessian.Irls, Hessian.Triggs })
        {
            FitResult fit = UnderHuber.Fit(_x, y, new FitOptions { Hessian = hessian, Scale = 0.05 });
            _notes.Add($"{hessian} steps", fit["m"].Value, fit["m"].StandardError, fit.Scale, fit.Weights[4]);
        }
    }

    private void Predictions()
    {
        Predictor predictor = RingDown.Fit(_x, _y).Predictor;
        var restored = new Predictor(predictor.Model, [.. predictor.Parameters], predictor.CovarianceFactor,
            predictor.Rank, predictor.DegreesOfFreedom, predictor.Noise);
        _notes.Add("predictor", predictor.Rank, predictor.DegreesOfFreedom, predictor.Noise);
        _notes.Prediction("predicted", predictor.Predict(1.5));
        _notes.Prediction("restored", restored.Predict([_x], level: 0.8, equation: 0, noise: 0.1)[5]);
        _notes.Estimate("inverted", restored.Invert(1.5, from: 0, to: 5).Single());
        _notes.Add("out of reach", restored.Invert(9, 0, 5, level: 0.9, noise: 0).Count);
        _notes.Prediction("logged", Logged.Fit(_x, Measure(x => 5 * Math.Exp(-0.2 * x))).Predictor.Predict(2));
    }

    private void BatchesAndGroups()
    {
        double[] second = Measure(x => 2 * Math.Exp(-0.8 * x) + 1);
        double[] curves = [.. _y, .. second, .. _y[1..], double.NaN];
        var progress = new Furthest();
        var batch = RingDown.FitMany(_x, curves, Guess, new() { Progress = progress });
        _notes.Add("batch", batch.Select(fit => fit.Status), batch[1].Parameters.A, batch[1].StandardErrors.A);
        _notes.Add("progress", progress.Share);
        _notes.Optimum("batch with no starts", RingDown.FitMany(_x, curves)[1]);
        _notes.Optimum("untyped batch", RingDown.Model.FitMany(_x, curves)[0]);

        double[] x = [.. _x, 1, .. _x], y = [.. _y, 1, .. second];
        string[] labels = [.. _x.Select(_ => "one"), "lone", .. _x.Select(_ => "two")];
        GroupedResult apart = RingDown.Model.FitGroups([x, y], labels);
        _notes.Add("groups", apart.Converged, apart.Joint is null, apart.Warnings.Any(w => w.Code == "group_failed"));
        foreach (GroupResult group in apart.Groups)
        {
            _notes.Add($"group {group.Label}", group.Rows[0], group.Error is null, group.Result?.Values.ToArray());
        }

        labels[Rows] = "one";
        y[Rows] = 1.85;
        GroupedResult joint = RingDown.Model.FitGroups([x, y], labels, shared: ["k"], new() { Level = 0.9 });
        _notes.Add("joint", joint.Status, joint.Joint!.Rows, joint.Joint.DegreesOfFreedom, joint.Joint.Rss);
        _notes.Estimate("joint k", joint.Joint["k"]);
        _notes.Estimate("joint a of two", joint.Groups[1].Result!["a"]);

        Model other = Model.Parse("b*exp(-k*x) + d");
        _notes.Optimum("robust problem", new Problem()
            .Add(RingDown.Model, [_x, _y], Loss.Cauchy(), scale: 1, sigma: _sigma)
            .Add(other, [_x, second], Loss.Huber(), scale: 1, sigma: _sigma)
            .Fit(new FitOptions { Start = { ["k"] = 1 } }));
        ProblemResult terms = new Problem()
            .Add(RingDown.Model, [_x, _y], sigma: _sigma)
            .Add(other, [_x, second], sigma: _sigma)
            .AddPrior("k", 0.75, sigma: 0.05)
            .Fit();
        _notes.Estimates("problem", terms);
        _notes.Add("terms", terms.Terms.Select(term => term.Rss));
    }

    private void ModelsInCode()
    {
        ModelFunction value = (x, p) => p[0] * Math.Exp(-p[1] * x[0]);
        ModelGradient wrong = (x, p, gradient) => gradient.Fill(value(x, p) / p[0]);
        var options = new FitOptions { Start = { ["a"] = 2, ["k"] = 1 } };
        _notes.Optimum("delegate", Model.FromFunction(["a", "k"], value).Fit(_x, _y, options));
        FitWarning fault = Model.FromFunction(["a", "k"], value, wrong).CheckGradient([_x], [2, 1]).Single();
        _notes.Add("wrong gradient", fault.Code, fault.Parameters);
        _notes.Estimates("class", new Plane().Fit([_x, _sigma, _y], options));
        _notes.Add("right gradient", new Plane().CheckGradient([_x, _sigma], [2, 1]).Count, new Plane().Source);
    }

    private void ModelsInText()
    {
        Model enzyme = Model.Parse("rate = Vm*conc/(K + conc)", ["conc", "rate"]);
        _notes.Roles("enzyme", enzyme);
        _notes.Estimates("enzyme", enzyme.Fit([_x, Measure(x => 4 * x / (0.7 + x))]));
        _notes.Add("parsed", enzyme.Source, Loss.Parse("huber(1.5)").ToString(), LossParsing.Parse("mm").ToString(),
            ModelParsing.Parse("a*x + b").Parameters, ModelParsing.Parse("a*t", ["t"]).Inputs);

        var file = ModelFile.Parse("loss soft(u, k = 1) = hypot(k, u) - k\nv = a*t", "line.fit", ["t", "v"]);
        _notes.Add("file", file.ModelNames);
        _notes.Optimum("file's fit", file.GetModel().Fit(_x, _y, new() { Loss = file.GetLoss("soft(2)"), Scale = 1 }));

        var error = Thrown<ModelSyntaxException>(() => Model.Parse("model M(x) {\n param amp\n y = ampl*x + amp\n}"));
        ModelDiagnostic first = error!.Diagnostics[0];
        _notes.Add("mistake", first.Id, first.Line, first.Column, Mentions(first, first.Message));
    }

    private void ValueTypes()
    {
        Interval band = new(1, 2), wider = band with { Lower = 0, Upper = 3, LowerAtBound = true, UpperAtBound = true };
        _notes.Add("interval", band.Contains(2.5), wider.Contains(2.5), band == wider, band != wider,
            band.Equals(wider), band.Equals((object)new Interval(1, 2)), Mentions(band, "2"),
            band.GetHashCode() == new Interval(1, 2).GetHashCode());

        Prediction one = new(1.5, 0.25, band, wider);
        Prediction other = one with { Value = 2, StandardError = 1, ConfidenceBand = wider, PredictionBand = band };
        _notes.Add("prediction", other.Value, other.StandardError, other.ConfidenceBand.Upper,
            other.PredictionBand.Upper, one == other, one != other, one.Equals(other));

        Scale half = 0.5;
        _notes.Add("scale", half == Scale.Auto, half != 0.5, half.Equals(0.5), default(Scale) == Scale.Auto);
        _notes.Add("constants", (int)FitStatus.Stalled, (int)Search.Always, (int)IntervalMethod.Wald);
    }

    /// <summary>The curve with uniform noise, from a generator that no runtime can change.</summary>
    private double[] Measure(Func<double, double> curve) => Array.ConvertAll(_x, x =>
    {
        _seed = unchecked(_seed * 1664525 + 1013904223);
        return curve(x) + 0.1 * (_seed / 4294967296.0 - 0.5);
    });

    private static bool Mentions(object? value, string text) =>
        value?.ToString()?.Contains(text, StringComparison.Ordinal) == true;

    private static TException? Thrown<TException>(Action action)
        where TException : Exception
    {
        try
        {
            action();
            return null;
        }
        catch (TException exception)
        {
            return exception;
        }
    }

    private sealed class Plane() : CustomModel(["a", "k"], inputs: 2)
    {
        protected override double Value(ReadOnlySpan<double> inputs, ReadOnlySpan<double> parameters) =>
            parameters[0] * inputs[0] + parameters[1] * inputs[1];

        protected override void Gradient(
            ReadOnlySpan<double> inputs, ReadOnlySpan<double> parameters, Span<double> gradient) =>
            inputs.CopyTo(gradient);
    }

    private sealed class SoftLoss : ILossFunction
    {
        public double Value(double u) => u * u / (double.Hypot(1, u) + 1);

        public double Slope(double u) => u / double.Hypot(1, u);

        public double Curvature(double u) => Math.Pow(1 + u * u, -1.5);
    }

    private sealed class Furthest : IProgress<double>
    {
        private readonly Lock _gate = new();

        public double Share { get; private set; }

        public void Report(double value)
        {
            lock (_gate)
            {
                Share = Math.Max(Share, value);
            }
        }
    }
}
