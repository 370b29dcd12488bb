namespace ModelDsl.Samples;

/// <summary>Made-up measurements whose noise is not even, or not in y alone.</summary>
internal static class NoiseModels
{
    public static void Counts()
    {
        var random = new Simulation(4);
        double[] t = [.. Enumerable.Range(0, 80).Select(i => i / 4.0)];
        double[] counts =
            [.. t.Select(at => random.Count(Lifetime.Evaluate(at, new(Rate: 40, Tau: 2, Background: 0.8))))];

        var fit = Lifetime.Fit(t, counts);

        Console.WriteLine($"half-life {fit["halfLife"].Value:F2} ± {fit["halfLife"].StandardError:F2} (truth 1.39)");
        Console.WriteLine($"deviance {fit.Deviance:F1} on {fit.DegreesOfFreedom} degrees of freedom");
        Interval band = fit.Predictor.Predict(10).PredictionBand;
        Console.WriteLine($"a new count at t = 10 will lie from {band.Lower} to {band.Upper}");
        Gallery.Draw(fit, [t, counts]);
    }

    public static void Doses()
    {
        var random = new Simulation(5);
        double[] dose = [1, 2, 4, 8, 16, 32, 64], total = [20, 20, 20, 20, 20, 20, 20];
        var truth = new DoseResponse.Parameters(Middle: Math.Log(8), Steepness: 2);
        double[] responded = [.. dose.Select(at => random.Successes(20, DoseResponse.Evaluate(at, 1, truth)))];

        var fit = DoseResponse.Fit(dose, total, responded);

        Estimate ed50 = fit["ed50"];
        Console.WriteLine($"responded, of 20 each: {string.Join(", ", responded)}");
        Console.WriteLine($"ED50 {ed50.Value:F1}, from {ed50.Interval.Lower:F1} to {ed50.Interval.Upper:F1} (truth 8)");
        Gallery.Draw(fit, [dose, total, responded]);
    }

    public static void ErrorsInX()
    {
        var random = new Simulation(6);
        double[] truth = random.Between(0, 10, 300);
        double[] reference = [.. truth.Select(value => value + random.Noise(1))];
        double[] reading = [.. truth.Select(value => (2 * value) + 1 + random.Noise(0.5))];

        var plain = Sensor.Fit(reference, reading);
        var fit = Comparison.Fit(reference, reading);

        Console.WriteLine($"gain with an exact x: {plain.Parameters.Gain:F2} ± {plain.StandardErrors.Gain:F2}");
        Console.WriteLine($"gain with its noise:  {fit.Parameters.Gain:F2} ± {fit.StandardErrors.Gain:F2} (truth 2)");
        Gallery.Draw(fit, [reference, reading]);
    }
}
