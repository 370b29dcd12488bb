using ModelDsl.Objectives;

namespace ModelDsl.Starts;

/// <summary>
/// The linear parameters that size the features of a sum, such as the heights of its peaks. With free signs, a broad
/// term and dips in the gaps can mimic a row of peaks, and no change of one feature leads from there to the peaks.
/// </summary>
internal static class Amplitudes
{
    /// <summary>With fewer features, draws of them all find the best signs.</summary>
    private const int Several = 3;

    /// <summary>
    /// If a point has several amplitudes of mixed signs: the space in which all are positive, and that in which all are
    /// negative. The caller's bounds stand, so a sign that they rule out is left alone.
    /// </summary>
    public static ParameterSpace[] OfOneSign(Survey survey, double[] point)
    {
        var features = new List<Part>();
        survey.Outline?.Equations.ForEach(equation => Collect(equation, features));
        int dips = features.FindAll(feature => IsNegative(feature, point)).Count;
        if (features.Count < Several || dips == 0 || dips == features.Count)
        {
            return [];
        }

        return [Signed(survey.Space, features, positive: true), Signed(survey.Space, features, positive: false)];
    }

    /// <summary>Finds the products with an amplitude. A wave is left out, since its sign is only a phase.</summary>
    private static void Collect(Part part, List<Part> features)
    {
        if (part.Kind == PartKind.Product && Array.Exists(part.Operands, static factor => factor.IsWave))
        {
            return;
        }

        foreach (Part operand in part.Operands)
        {
            if (operand is { HasLinear: true, Drawn.Length: > 0 })
            {
                Collect(operand, features);
            }
            else if (operand is { HasLinear: true, Kind: PartKind.Parameter }
                && part is { Kind: PartKind.Product, Varies: true, Drawn.Length: > 0 })
            {
                features.Add(part);
            }
        }
    }

    private static Part[] Factors(Part feature) => Array.FindAll(
        feature.Operands,
        static factor => factor.Kind == PartKind.Parameter && (factor.HasLinear || factor.Drawn.Length > 0));

    private static bool IsNegative(Part feature, double[] point) =>
        Array.FindAll(Factors(feature), factor => point[factor.Node.Index] < 0).Length % 2 == 1;

    /// <summary>Other factors stay positive, or the s of a/s·exp(−(x/s)²) would turn the peak over instead.</summary>
    private static ParameterSpace Signed(ParameterSpace space, List<Part> features, bool positive)
    {
        (double[] lower, double[] upper) = ([.. space.Lower], [.. space.Upper]);
        foreach (Part feature in features)
        {
            foreach (Part factor in Factors(feature))
            {
                int j = factor.Node.Index;
                if (lower[j] < 0 && upper[j] > 0)
                {
                    (positive || !factor.HasLinear ? lower : upper)[j] = 0;
                }
            }
        }

        return space with { Lower = lower, Upper = upper };
    }
}
