using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ModelDsl.Models;

/// <summary>Runs generated formulas at one lane. Each is a struct, so the call is direct.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class RowFormula
{
    /// <summary>Writes the value of each equation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Values<TFormula>(
        ReadOnlySpan<double> inputs, ReadOnlySpan<double> parameters, Span<double> values)
        where TFormula : struct, IRowFormula =>
        TFormula.Evaluate(inputs, parameters, MemoryMarshal.Cast<double, Lanes1>(values));

    /// <summary>The value of the only equation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Value<TFormula>(ReadOnlySpan<double> inputs, ReadOnlySpan<double> parameters)
        where TFormula : struct, IRowFormula
    {
        Lanes1 value = default;
        TFormula.Evaluate(inputs, parameters, new Span<Lanes1>(ref value));
        return Lanes1.First(value);
    }
}
