namespace ModelDsl.Fitting;

/// <summary>Many fits of one model, each by itself. Its members are called from several threads.</summary>
internal interface ICurves
{
    int Count { get; }

    /// <summary>Whether all have one input. Their results then share what they can, and lack the span of y.</summary>
    bool AreAlike { get; }

    /// <summary>Only for a model of two columns.</summary>
    Curve this[int index] { get; }

    /// <summary>
    /// Fits one through the <see cref="Pipeline"/>, and keeps the result. Null if it cannot be fitted.
    /// </summary>
    Outcome? FitAlone(int index, Setup setup);

    void Keep(int index, Outcome outcome);
}
