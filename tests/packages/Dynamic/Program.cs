using System;
using ModelDsl;

// 8·2^-x, so a = 8 and k = ln 2.
double[] x = [0, 1, 2, 3, 4];
double[] y = [8, 4, 2, 1, 0.5];

FitResult fit = ModelParsing.Parse("a*exp(-k*x)").Fit(x, y, new() { Loss = LossParsing.Parse("l2") });
Console.WriteLine(FormattableString.Invariant($"{fit.Status} {fit["a"].Value:F6} {fit["k"].Value:F6}"));
Console.WriteLine($"Ranked {Ranking.ByAicc(fit, fit).Count}, drawn {fit.ToSvg(x, y)[..4]}");
Console.WriteLine($"Suggested {ModelLibrary.Suggest(x, y)[0].Model.Name}");
