using System;
using System.IO;
using Lab;
using ModelDsl;

// 8·2^-x, so a = 8 and k = ln 2.
double[] x = [0, 1, 2, 3, 4, 5, 6, 7];
double[] y = [8, 4, 2, 1, 0.5, 0.25, 0.125, 0.0625];

var fit = Decay.Fit(x, y);
Console.WriteLine(FormattableString.Invariant($"{fit.Status} {fit.Parameters.A:F6} {fit.Parameters.K:F6}"));

// JSON passes to the command and back.
if (args is [var theirs, var ours])
{
    double half = Predictor.FromJson(Decay.Model, File.ReadAllText(theirs)).Predict(1).Value;
    Console.WriteLine(FormattableString.Invariant($"Stored {half:F6}"));
    File.WriteAllText(ours, fit.ToJson());
}

Console.WriteLine($"Collections {Collections.Agree(x, y)}");
Console.WriteLine($"Folder {Lab.Optics.Decay.Model.Parameters[1]}, public {typeof(Decay).IsPublic}");

// The robust path and the statistics bring in the rest of the library, for the trimmer to judge.
y[3] = 6;
var robust = Decay.Fit(x, y, new FitOptions { Loss = Loss.MM() });
Console.WriteLine(robust);
return Math.Abs(robust.Parameters.K - Math.Log(2)) < 1e-6 ? 0 : 1;
