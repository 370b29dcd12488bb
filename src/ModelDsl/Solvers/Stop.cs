namespace ModelDsl.Solvers;

internal enum StopReason
{
    SmallStep,
    Rounding,
    FlatGradient,
    Corner,
    Vertex,
    IterationLimit,
    UnsettledScale,
    UnsettledWeights,
    BadWeights,
    NoDescent,
    RateTooLarge,
    NoWeight,
    TooFewRows,
    OutOfRange,
    NotFinite,
    Cancelled,
}

/// <summary>Why a minimisation ended, with what was measured and the limit that it was held to.</summary>
internal readonly record struct Stop(StopReason Reason, double Measured = 0, double Limit = 0)
{
    public FitStatus Status => Reason switch
    {
        <= StopReason.Vertex => FitStatus.Converged,
        StopReason.IterationLimit or StopReason.UnsettledScale or StopReason.UnsettledWeights =>
            FitStatus.IterationLimit,
        StopReason.NotFinite => FitStatus.NotFinite,
        StopReason.Cancelled => FitStatus.Cancelled,
        _ => FitStatus.Stalled,
    };

    public bool Converged => Status == FitStatus.Converged;

    /// <summary>Whether there is no point in going on from here in another stage.</summary>
    public bool IsFinal => Status is not (FitStatus.Converged or FitStatus.Stalled);

    public string Describe() => FormattableString.Invariant(Reason switch
    {
        StopReason.SmallStep => $"The parameters are within the tolerance of {Limit:G3} of the optimum.",
        StopReason.Rounding => $"The parameters are as near the optimum as rounding allows.",
        StopReason.FlatGradient =>
            $"The cost falls no further: its scaled gradient is {Measured:G2}, below {Limit:G2}.",
        StopReason.Corner => $"The optimum lies on a corner of the formula.",
        StopReason.Vertex => $"No exchange of the rows that the fit passes through lowers the cost.",
        StopReason.IterationLimit =>
            $"The limit of {Limit} iterations was reached, with a relative step of {Measured:G2} still to go.",
        StopReason.UnsettledScale => $"The scale does not settle: it still changes by {Measured:G2} of itself.",
        StopReason.UnsettledWeights =>
            $"The weights that follow the fit do not settle: it still moves by {Measured:G2} of itself.",
        StopReason.BadWeights => $"At this fit, a sigma or weight that follows it is not positive and finite in all rows.",
        StopReason.NoDescent =>
            $"No step lowers the cost, though its scaled gradient is {Measured:G2}, above {Limit:G2}.",
        StopReason.RateTooLarge => $"A step at the learning rate of {Limit:G3} raises the cost: lower the rate.",
        StopReason.NoWeight => $"The loss gives every row a weight of zero.",
        StopReason.TooFewRows => $"Too few rows have any weight.",
        StopReason.OutOfRange => $"The optimum lies beyond the range of doubles.",
        StopReason.NotFinite => $"The residuals or their derivatives are not finite.",
        _ => (FormattableString)$"The fit was cancelled.",
    });
}
