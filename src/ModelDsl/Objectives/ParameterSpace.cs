namespace ModelDsl.Objectives;

/// <summary>The parameters of a problem: which may move, how far, and what is known of them beforehand.</summary>
internal sealed record ParameterSpace(string[] Names, double[] Lower, double[] Upper, bool[] Free, Prior[] Priors)
{
    public int Count => Names.Length;

    public int FreeCount => Free.AsSpan().Count(true);

    public bool AtBound(int j, double value) => value <= Lower[j] || value >= Upper[j];

    public double Clamp(int j, double value) => Math.Clamp(value, Lower[j], Upper[j]);

    public ParameterSpace Holding(params int[] held) =>
        this with { Free = [.. Free.Select((free, j) => free && !held.Contains(j))] };

    /// <summary>Some of the parameters in another order, with their priors. One may be taken several times.</summary>
    public ParameterSpace Select(int[] chosen) => new(
        Names.At(chosen),
        Lower.At(chosen),
        Upper.At(chosen),
        Free.At(chosen),
        Priors is [] ? [] : [.. Priors.SelectMany(prior => Arithmetic.Indices(chosen.Length)
            .Where(j => chosen[j] == prior.Parameter).Select(j => prior with { Parameter = j }))]);
}

/// <summary>Adds ((p − mean)/sigma)²/2 to the cost.</summary>
internal readonly record struct Prior(int Parameter, double Mean, double Sigma);
