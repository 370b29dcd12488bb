/// <summary>What the reader of a page is taken to have at hand.</summary>
internal sealed partial class Reader
{
    private readonly double[] x = [], y = [], u = [], v = [], sd = [], values = [], readings = [], doses = [];
    private readonly double[] conc = [], rate = [], dose = [], response = [];
    private readonly double[] bx = [], by = [], ranges = [], rangeSigmas = [];
    private readonly double[] lx = [], ly = [], bearings = [], bearingSigmas = [];
    private readonly string[] state = [];
    private readonly Model model = Decay.Model;
    private readonly FitResult<Decay.Parameters> fit = Decay.Fit([0, 1, 2, 3], [9, 5, 3, 2]);
    private readonly ModelGradient? myGradient = null;

    private static double Simulate(double time, double speed) => time * speed;
}
