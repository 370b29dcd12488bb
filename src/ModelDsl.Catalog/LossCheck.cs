namespace ModelDsl.Catalog;

internal enum LossFault
{
    None,
    NotZeroAtZero,
    Undefined,
    Negative,
    Falls,
    ZeroEverywhere,
}

/// <summary>Tells whether a user's function is a loss: 0 at 0, then rising and never falling.</summary>
internal static class LossCheck
{
    /// <summary>The first fault among values of ρ at rising u from 0, and the index at which it shows.</summary>
    /// <param name="values">NaN where ρ cannot be computed.</param>
    /// <param name="atOne">ρ(1), which tells how large its rounding errors are.</param>
    public static (LossFault Fault, int At) Find(double[] values, double atOne)
    {
        // Formulas such as sqrt(k^2 + u^2) - k are 0 at 0, and level far out, only up to rounding.
        double noise = 1e-12 * (Math.Abs(atOne) > 1 ? Math.Abs(atOne) : 1);
        if (Math.Abs(values[0]) > noise)
        {
            return (LossFault.NotZeroAtZero, 0);
        }

        for (int i = 1; i < values.Length; i++)
        {
            LossFault fault = double.IsNaN(values[i]) ? LossFault.Undefined
                : values[i] < -noise ? LossFault.Negative
                : values[i] < values[i - 1] - noise - (1e-9 * Math.Abs(values[i - 1])) ? LossFault.Falls
                : LossFault.None;
            if (fault != LossFault.None)
            {
                return (fault, i);
            }
        }

        return (values[values.Length - 1] > 0 ? LossFault.None : LossFault.ZeroEverywhere, 0);
    }
}
