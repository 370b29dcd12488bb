using ModelDsl.Samples;

(string Name, string Title, Action Run)[] samples =
[
    ("enzyme", "Enzyme kinetics, with a derived value and profile intervals", RealData.Puromycin),
    ("seasons", "Twenty years of monthly temperatures, with no start values", RealData.Nottingham),
    ("sensor", "A sensor with a fifth of its readings wrong", WrongRows.FailingSensor),
    ("bias", "A cosine under a biased signal", WrongRows.BiasedCosine),
    ("counts", "A lifetime from few counts", NoiseModels.Counts),
    ("dose", "Dose and response, from numbers of animals", NoiseModels.Doses),
    ("xerrors", "Two instruments compared, with errors in both", NoiseModels.ErrorsInX),
    ("spectrum", "A spectrum of five overlapping lines", Spectra.Peaks),
    ("impedance", "The impedance of an electrode", Spectra.Impedance),
    ("lynx", "Lynx and hare, as two differential equations", RealData.LynxAndHare),
    ("drug", "A drug after repeated doses", Processes.Doses),
    ("heater", "A heater with measured power", Processes.Heating),
    ("solvers", "The four solvers side by side", SolverRace.Run),
    ("pose", "A robot's pose from point matches with false pairs", Robotics.MatchPoints),
    ("locate", "A robot's position from ranges, bearings and a prior", Robotics.Locate),
];

string? folder = null;
if (args is ["--pictures", var path, .. var rest])
{
    (folder, args) = (Directory.CreateDirectory(path).FullName, rest);
}

if (args.Except(samples.Select(sample => sample.Name)).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine($"There is no sample \"{unknown}\". Name some of these, or none to run them all:");
    Array.ForEach(samples, sample => Console.Error.WriteLine($"  {sample.Name,-11}{sample.Title}"));
    return 2;
}

foreach ((string name, string title, Action run) in samples.Where(sample => args.Length == 0
    || args.Contains(sample.Name)))
{
    Console.WriteLine($"== {name}: {title}");
    Gallery.Path = folder is null ? null : Path.Join(folder, name + ".svg");
    run();
    Console.WriteLine();
}

return 0;
