namespace ModelDsl.Samples;

/// <summary>What each loss makes of data with wrong rows.</summary>
internal static class WrongRows
{
    private static readonly Loss[] Losses = [Loss.L2(), Loss.L1(), Loss.Huber(), Loss.Trimmed(), Loss.MM()];

    public static void FailingSensor()
    {
        var random = new Simulation(1);
        var truth = new Sensor.Parameters(Gain: 1000, Offset: 6000);
        double[] load = [.. Enumerable.Range(0, 100).Select(i => i / 10.0)];

        // Over the last fifth of its range the sensor sticks.
        double[] reading = [.. load.Select((x, i) => (i < 80 ? Sensor.Evaluate(x, truth) : 9000) + random.Noise(60))];

        Console.WriteLine($"{"",-14}{"gain",16}{"offset",16}{"outliers",10}");
        Console.WriteLine($"{"truth",-14}{truth.Gain,9:F1}{truth.Offset,16:F1}{20,17}");
        foreach (Loss loss in Losses)
        {
            var fit = Sensor.Fit(load, reading, new FitOptions { Loss = loss });
            (Sensor.Parameters value, Sensor.Parameters error) = (fit.Parameters, fit.StandardErrors);
            Console.WriteLine(
                $"{loss,-14}{value.Gain,9:F1} ± {error.Gain,4:F0}{value.Offset,9:F1} ± {error.Offset,4:F0}{fit.Outliers.Count,10}");
        }

        Gallery.Draw(Sensor.Fit(load, reading, new FitOptions { Loss = Loss.MM() }), [load, reading]);
    }

    public static void BiasedCosine()
    {
        var random = new Simulation(2);
        var truth = new Wave.Parameters(A: 2.5, B: 1.3, C: 0.4, D: 1);
        double[] x = random.Between(0, 10, 200);
        double[] y = [.. x.Select((t, i) => Wave.Evaluate(t, truth) + random.Noise(0.1)
            + (i % 4 == 0 ? random.Between(2, 6) : 0))];

        Console.WriteLine($"{"",-14}{"a",8}{"b",8}{"c",8}{"d",8}");
        Print("truth", truth);
        foreach (Loss loss in Losses)
        {
            Print(loss.ToString(), Wave.Fit(x, y, new FitOptions { Loss = loss }).Parameters);
        }

        Gallery.Draw(Wave.Fit(x, y, new FitOptions { Loss = Loss.MM() }), [x, y]);

        static void Print(string name, Wave.Parameters p) =>
            Console.WriteLine($"{name,-14}{p.A,8:F3}{p.B,8:F3}{p.C,8:F3}{p.D,8:F3}");
    }
}
