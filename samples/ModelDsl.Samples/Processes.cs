namespace ModelDsl.Samples;

/// <summary>Differential equations, fitted to made-up records with no start values.</summary>
internal static class Processes
{
    public static void Doses()
    {
        var random = new Simulation(9);
        var truth = new Oral.Parameters(Ka: 1.1, Ke: 0.15, V: 30);
        double[] hours = [0.5, 1, 2, 4, 8, 11.5, 13, 14, 18, 23.5, 25, 26, 30, 35.5, 37, 38, 42, 48, 60];
        double[] dose = [.. hours.Select(_ => 250.0)];
        double[] conc = [.. hours.Select(t => Oral.Evaluate(t, 250, truth) + random.Noise(0.15))];

        var fit = Oral.Fit(hours, dose, conc);

        Console.WriteLine(fit);
        Console.WriteLine($"The half-life is {fit["half_life"].Value:F2} h (truth {Math.Log(2) / truth.Ke:F2}).");
        Gallery.Draw(fit, [hours, dose, conc]);
    }

    public static void Heating()
    {
        var random = new Simulation(10);
        double[] seconds = [.. Enumerable.Range(0, 600).Select(i => 2.0 * i)];
        double[] power = [.. seconds.Select(t => (t % 400 < 150 ? 20 : 2) + random.Noise(0.5))];

        // A signal needs its whole record. The residuals of zeros are the curve, with its sign turned.
        double[] curve = Heater.Model.Residuals([seconds, power, new double[600]], [80, 1.5, 21]);
        double[] temperature = [.. curve.Select(value => random.Noise(0.05) - value)];

        var fit = Heater.Fit(seconds, power, temperature);

        Console.WriteLine(fit);
        Console.WriteLine($"The time constant is {fit["tau"].Value:F1} s (truth 120).");
        Gallery.Draw(fit, [seconds, power, temperature]);
    }
}
