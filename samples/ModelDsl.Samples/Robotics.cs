namespace ModelDsl.Samples;

/// <summary>A robot at (2, −1) with a heading of 0.6 finds out where it is.</summary>
internal static class Robotics
{
    private const double East = 2;
    private const double North = -1;
    private const double Heading = 0.6;

    /// <summary>Two equations make one row, so a false pair is an outlier in both of its coordinates.</summary>
    public static void MatchPoints()
    {
        var random = new Simulation(4);
        (double[] px, double[] py) = (random.Between(-5, 5, 60), random.Between(-5, 5, 60));
        (double sin, double cos) = Math.SinCos(Heading);
        double[] u = [.. px.Select((x, i) => Seen(i, (cos * x) - (sin * py[i]) + East))];
        double[] v = [.. px.Select((x, i) => Seen(i, (sin * x) + (cos * py[i]) + North))];

        var plain = Pose.Fit(px, py, u, v, new FitOptions { Loss = Loss.L2() });
        var robust = Pose.Fit(px, py, u, v);

        Console.WriteLine($"{"",-8}{"heading",9}{"east",9}{"north",9}");
        Print("truth", new(Heading, East, North));
        Print("l2", plain.Parameters);
        Print("mm", robust.Parameters);
        Console.WriteLine($"Every third pair is false. Found: {string.Join(" ", robust.Outliers)}");

        double Seen(int pair, double place) => pair % 3 == 0 ? random.Between(-6, 6) : place + random.Noise(0.03);

        static void Print(string name, Pose.Parameters p) =>
            Console.WriteLine($"{name,-8}{p.Heading,9:F3}{p.East,9:F3}{p.North,9:F3}");
    }

    /// <summary>
    /// Maximum a posteriori estimation: each kind of measurement is a term with its own sigma and loss.
    /// </summary>
    public static void Locate()
    {
        var random = new Simulation(5);
        (double[] x, double[] y) = (random.Between(-20, 20, 12), random.Between(-20, 20, 12));

        // Two ranges are echoes, which travel too far, and one landmark is mistaken for another.
        double[] ranges = [.. x.Select((_, i) => double.Hypot(x[i] - East, y[i] - North) + random.Noise(0.1)
            + (i is 3 or 8 ? 4 : 0))];
        double[] bearings = [.. x.Select((_, i) => Math.Atan2(y[i] - North, x[i] - East) - Heading + random.Noise(0.02)
            + (i == 5 ? 0.8 : 0))];

        ProblemResult fit = new Problem()
            .Add(Ranging.Model, [x, y, ranges], Loss.Cauchy(), scale: 1, sigma: Enumerable.Repeat(0.1, 12).ToArray())
            .Add(Sighting.Model, [x, y, bearings], Loss.Huber(), scale: 1, sigma: Enumerable.Repeat(0.02, 12).ToArray())
            .AddPrior("east", 2.5, sigma: 1)
            .AddPrior("north", -0.5, sigma: 1)
            .AddPrior("heading", 0.5, sigma: 0.3)
            .Fit();

        Console.WriteLine($"Truth: east = {East}, north = {North}, heading = {Heading}");
        Console.WriteLine(fit);
        Console.WriteLine($"Wrong ranges: {string.Join(" ", fit.Terms[0].Outliers)}. Wrong bearings: {string.Join(" ", fit.Terms[1].Outliers)}.");
    }
}
