namespace ModelDsl.Samples;

/// <summary>Made-up spectra, fitted with no start values.</summary>
internal static class Spectra
{
    public static void Peaks()
    {
        var random = new Simulation(7);
        var truth = new Spectrum.Parameters(
            Area: new(40, 90, 55, 20, 70),
            Centre: new(12, 25, 28, 41, 52),
            Natural: new(0.3, 0.5, 0.4, 0.2, 0.9),
            Blur: 0.6,
            Level: 3,
            Slope: 0.05);
        double[] energy = [.. Enumerable.Range(0, 600).Select(i => i / 10.0)];
        double[] signal = [.. energy.Select(at => Spectrum.Evaluate(at, truth) + random.Noise(0.3))];

        var fit = Spectrum.Fit(energy, signal);

        for (int line = 1; line <= 5; line++)
        {
            Console.WriteLine($"line at {fit.Parameters.Centre[line]:F3} ± {fit.StandardErrors.Centre[line]:F3} "
                + $"(truth {truth.Centre[line]}), with {fit[$"share[{line}]"].Value:P1} of the area");
        }

        Gallery.Draw(fit, [energy, signal]);
    }

    public static void Impedance()
    {
        var random = new Simulation(8);
        var truth = new Randles.Parameters(Solution: 25, Transfer: 400, Warburg: 150, Layer: 2e-5, N: 0.9);
        double[] f = [.. Enumerable.Range(-10, 61).Select(i => Math.Pow(10, i / 10.0))];
        double[] re = [.. f.Select(at => Randles.Evaluate(at, truth).Re + random.Noise(1))];
        double[] im = [.. f.Select(at => Randles.Evaluate(at, truth).Im + random.Noise(1))];

        var fit = Randles.Fit(f, re, im);

        Console.WriteLine(
            $"charge transfer {fit.Parameters.Transfer:F1} ± {fit.StandardErrors.Transfer:F1} Ω (truth 400)");
        Console.WriteLine($"exponent {fit.Parameters.N:F3} ± {fit.StandardErrors.N:F3} (truth 0.9)");
        Console.WriteLine($"capacitance {1e6 * fit["capacitance"].Value:F2} µF");
        Gallery.Draw(fit, [f, re, im]);
    }
}
