namespace ModelDsl.Objectives;

/// <summary>The parameters of a problem: which may move, how far, and what is known of them beforehand.</summary>
internal sealed record ParameterSpace(string[] Names, double[] Lower, double[] Upper, bool[] Free, Prior[] Priors)
{
    public Wall[] Constraints { get; init; } = [];

    /// <summary>The least value of each parameter that the bounds and the constraints allow together.</summary>
    public double[] Least { get => field ?? Lower; init; }

    /// <summary>The greatest such value.</summary>
    public double[] Most { get => field ?? Upper; init; }

    public int Count => Names.Length;

    public int FreeCount => Free.AsSpan().Count(true);

    /// <summary>The free parameters, less one for each independent equality.</summary>
    public int Dimension => FreeCount - (Constraints is [] ? 0 : Face.OfEqualities(this).Tied.Count);

    public bool AtBound(int j, double value) => value <= Lower[j] || value >= Upper[j];

    /// <summary>The inequalities that a point lies on.</summary>
    public IEnumerable<Wall> Stopping(double[] point) =>
        Constraints.Where(wall => !wall.IsEquality && wall.Side(point) != 0);

    public double Clamp(int j, double value) => Math.Clamp(value, Lower[j], Upper[j]);

    public ParameterSpace Holding(params int[] held) =>
        this with { Free = [.. Free.Select((free, j) => free && !held.Contains(j))] };

    /// <summary>
    /// Some of the parameters in another order, with their priors and the constraints among them. One may be taken
    /// several times.
    /// </summary>
    public ParameterSpace Select(int[] chosen)
    {
        var space = new ParameterSpace(
            Names.At(chosen),
            Lower.At(chosen),
            Upper.At(chosen),
            Free.At(chosen),
            Priors is [] ? [] : [.. Priors.SelectMany(prior => Arithmetic.Indices(chosen.Length)
                .Where(j => chosen[j] == prior.Parameter).Select(j => prior with { Parameter = j }))]);
        ILookup<int, int>? places =
            Constraints is [] ? null : Arithmetic.Indices(chosen.Length).ToLookup(j => chosen[j]);
        return places is null ? space : space with
        {
            Constraints = [.. Constraints.SelectMany(wall => wall.Among(places))],
            Least = Least.At(chosen),
            Most = Most.At(chosen),
        };
    }
}

/// <summary>Adds ((p − mean)/sigma)²/2 to the cost.</summary>
internal readonly record struct Prior(int Parameter, double Mean, double Sigma);
