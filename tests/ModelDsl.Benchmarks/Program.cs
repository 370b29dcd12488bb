using ModelDsl.Benchmarks;
using ModelDsl.Benchmarks.Commands;

Benchmark[] benchmarks =
[
    new("peers", "The four workloads on one core, beside Ceres, SciPy and Math.NET.", PeerComparison.Run),
    new("small", "Small fits, singly and in batches, beside TinySolver.", SmallFits.Run),
    new("first", "The first fit of a process, with starts and without.", FirstFit.Run),
    new("native", "Native AOT with and without an instruction set, against the JIT.", NativeAot.Run),
    new("nist", "Digits reached on a folder of NIST's .dat files, from both official starts.", NistAccuracy.Run),
    new("starts", "How often a fit without starts succeeds, on 520 drawn problems.", SearchSuccess.Run),
    new("search", "The time of a fit without starts, on NIST's problems and on a million rows.", SearchCost.Run),
    new("library", "How often suggest puts the true model first, on data drawn from each.", SuggestSuccess.Run),
    new("suggest", "The time of suggest on 200 rows: the call, and the whole command.", SuggestCost.Run),
    new("cores", "Two cores against one.", CoreScaling.Run),
    new("rows", "Ten million rows against one million, and what a fit allocates.", RowScaling.Run),
    new("losses", "trimmed, l1 and mm against l2 on a million rows.", LossCost.Run),
    new("noise", "A Poisson fit against least squares, and an orthogonal fit against ODRPACK.", NoiseCost.Run),
    new("voigt", "A Voigt profile on 100,000 rows, beside SciPy.", VoigtCost.Run),
    new("hessian", "Reweighted steps against Triggs steps.", HessianChoice.Run),
    new("groups", "A joint fit of 2,000 groups against one of 200.", GroupScaling.Run),
    new("ode", "Three fits of differential equations on one core, beside SUNDIALS CVODES.", OdeComparison.Run),
    new("command", "The whole modeldsl command against a Python script and an empty program.", WholeCommand.Run),
    new("reading", "Reading ten million rows against one million, and the memory it takes.", Reading.Run),
    new("functions", "Vector functions against scalar ones, on easy and on awkward arguments.", VectorFunctions.Run),
    new("evaluate", "Evaluate and Invert, singly and on spans, against hand-written code.", EvaluateCost.Run),
];

return args switch
{
    [Reading.ChildFlag, string file] => Reading.PrintPeakMemory(file),
    [FirstFit.ChildFlag, string starts] => FirstFit.Print(starts),
    _ => CommandLine.Run(benchmarks, args),
};
