using ModelDsl.Integration;
using ModelDsl.Models;

namespace ModelDsl.Pictures.Figures;

/// <summary>The curve of a model with states: a line along time for each of a group's trajectories.</summary>
internal static class Trajectories
{
    private const int Most = 50;

    /// <summary>Null if there are too many to tell apart.</summary>
    public static Curve? Of(FinishedFit fit, Dynamics dynamics, FittedGroup group, int equation, bool isLog)
    {
        ReadOnlyMemory<double>[] inputs = group.Take(fit.Data.Inputs);
        int[] order = Timetable.Order(inputs, dynamics.Keys, 0, group.Count);
        int[] edges = [.. Enumerable.Range(0, order.Length + 1).Where(k => k == 0 || k == order.Length
            || Timetable.Compare(inputs, order[k - 1], inputs, order[k], dynamics.Keys) != 0)];
        Curve[] curves = edges.Length > Most + 1 ? [] : [.. edges.Skip(1).Zip(edges, (end, start) =>
        {
            double[][] rows = Array.ConvertAll(
                inputs, input => Array.ConvertAll(order[start..end], row => input.Span[row]));
            return Curves.Sample(times => Predict(fit, group, rows, times, equation), rows[0], isLog, isPaired: false);
        }).OfType<Curve>()];
        return curves is [] ? null : new(
            Joined(curves, curve => curve.X),
            Joined(curves, curve => curve.Y),
            Array.Exists(curves, curve => curve.Lower is null) ? null : Joined(curves, curve => curve.Lower!),
            Array.Exists(curves, curve => curve.Upper is null) ? null : Joined(curves, curve => curve.Upper!));
    }

    private static double[] Joined(Curve[] curves, Func<Curve, double[]> part) =>
        [.. curves.SelectMany(curve => part(curve).Append(double.NaN)).SkipLast(1)];

    /// <summary>The rows themselves are predicted too, so that a signal keeps all its corners.</summary>
    private static Prediction[] Predict(
        FinishedFit fit, FittedGroup group, double[][] rows, double[] times, int equation)
    {
        ReadOnlyMemory<double>[] inputs = [.. rows.Select((input, c) =>
            input.Concat(c == 0 ? times : times.Select(time => Between(rows[0], input, time))).ToArray())];
        return group.Result!.Predictor.Predict(inputs, fit.Options.Level, equation)[rows[0].Length..];
    }

    /// <summary>At a time that several rows have, the last of them counts.</summary>
    private static double Between(double[] times, double[] values, double time)
    {
        int after = Array.BinarySearch(times, time) is var found && found < 0 ? ~found : found;
        while (after < times.Length && times[after] <= time)
        {
            after++;
        }

        return after == 0 || after == times.Length
            ? values[Math.Max(0, after - 1)]
            : double.Lerp(
                values[after - 1], values[after], (time - times[after - 1]) / (times[after] - times[after - 1]));
    }
}
