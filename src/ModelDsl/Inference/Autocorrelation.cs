namespace ModelDsl.Inference;

internal static class Autocorrelation
{
    /// <summary>The correlation of neighbours in the noise. A fit takes some of it out of the residuals.</summary>
    /// <param name="measured">That of the residuals.</param>
    /// <param name="rows">Their number.</param>
    /// <param name="fitted">The degrees of freedom that the fit took from them.</param>
    public static double Unbiased(double measured, double rows, double fitted) =>
        Math.Clamp(measured + (((fitted * (1 + measured)) + (2 * measured)) / rows), -0.9, rows / (rows + 2));
}
