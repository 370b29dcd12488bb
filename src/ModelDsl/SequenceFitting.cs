using System.Numerics;
using ModelDsl.Fitting;

namespace ModelDsl;

/// <summary>
/// Lets a model take lists, arrays of any type of number, Math.NET vectors and other sequences. Each is read once.
/// </summary>
public static class SequenceFitting
{
    /// <summary>The numbers as a column, for whatever takes one, such as <see cref="FitOptions.Sigma"/>.</summary>
    public static ReadOnlyMemory<double> ToColumn<T>(this IEnumerable<T> values)
        where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(values);
        return values is double[] array ? array : values.Select(double.CreateTruncating).ToArray();
    }

    /// <summary>Fits a model of two columns.</summary>
    /// <exception cref="ArgumentException">The data or the options cannot be used; the message says why.</exception>
    public static FitResult Fit<TX, TY>(
        this Model model, IEnumerable<TX> x, IEnumerable<TY> y, FitOptions? options = null)
        where TX : INumber<TX>
        where TY : INumber<TY> =>
        Checked(model).Fit([x.ToColumn(), y.ToColumn()], options);

    /// <summary>Fits a model of any number of columns: the inputs, then the observed.</summary>
    /// <exception cref="ArgumentException">The data or the options cannot be used; the message says why.</exception>
    public static FitResult Fit<T>(this Model model, IEnumerable<IEnumerable<T>> columns, FitOptions? options = null)
        where T : INumber<T> =>
        Checked(model).Fit([.. columns.Select(ToColumn)], options);

    /// <summary>Fits many curves that share one x, each given as a sequence as long as x.</summary>
    /// <exception cref="ArgumentException">The data or the options cannot be used; the message says why.</exception>
    public static FitResult[] FitMany<TX, TY>(
        this Model model, IEnumerable<TX> x, IEnumerable<IEnumerable<TY>> curves, FitOptions? options = null)
        where TX : INumber<TX>
        where TY : INumber<TY>
    {
        ReadOnlyMemory<double> input = x.ToColumn();
        ArgumentNullException.ThrowIfNull(curves);
        return Checked(model).FitMany(input.Span, Sequences.Curves(curves, input.Length).Span, options);
    }

    private static Model Checked(Model model) => model ?? throw new ArgumentNullException(nameof(model));
}
