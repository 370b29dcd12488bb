using System.Reflection.Emit;

namespace ModelDsl.Cli;

/// <summary>
/// A small fit spends nearly all its time in loading and compiling code. While the first core reads the options, the
/// table and the formula, the second runs the later stages on a toy, so that their code is ready when the real work
/// gets there. Nothing that it computes is used.
/// </summary>
internal static class WarmUp
{
    public static void Start(string[] words)
    {
        if (words is ["fit", _, _, ..] or ["suggest", _, ..] && Environment.ProcessorCount > 1)
        {
            new Thread(() => Rehearse(json: Array.IndexOf(words, "--json") >= 0)) { IsBackground = true }.Start();
        }
    }

    private static void Rehearse(bool json)
    {
        try
        {
            new DynamicMethod("", null, null).GetILGenerator().Emit(OpCodes.Ret);
            FitResult toy = FitToy();
            _ = json ? (object)toy.ToJson() : toy.Estimates;

            // The first write to a standard stream sets up the terminal.
            using Stream output = Console.OpenStandardOutput();
            output.Write([]);
        }
        catch (Exception)
        {
            // Whatever fails here fails in the real work too, which reports it.
        }
    }

    /// <summary>A model from a delegate needs no parser, which the other core is loading.</summary>
    private static FitResult FitToy()
    {
        var options = new FitOptions { Start = { ["a"] = 1, ["b"] = 1 }, Search = Search.Off, Threads = 1 };
        return Model.FromFunction(["a", "b"], static (x, p) => (p[0] * x[0]) + p[1])
            .Fit([new double[] { 1, 2, 3, 4 }, new double[] { 3, 5, 8, 9 }], options);
    }
}
