using System.Numerics;
using ModelDsl.Pictures;

namespace ModelDsl;

/// <summary>
/// Draws a fit as the command does. A result does not keep its data, so each method takes them again, and throws an
/// <see cref="ArgumentException"/> that says why if they cannot be those of the fit.
/// </summary>
public static class FitPictures
{
    /// <summary>The data, the curve with its band, and the residuals, as the text of an SVG file.</summary>
    public static string ToSvg<TX, TY>(
        this FitResult result, IEnumerable<TX> x, IEnumerable<TY> y, PictureOptions? options = null)
        where TX : INumber<TX>
        where TY : INumber<TY> =>
        Drawing.Of(result, [x.ToColumn(), y.ToColumn()], options).Svg();

    /// <summary>The same for any number of columns, in the order that the fit took them.</summary>
    public static string ToSvg(
        this FitResult result, IReadOnlyList<ReadOnlyMemory<double>> columns, PictureOptions? options = null) =>
        Drawing.Of(result, columns, options).Svg();

    /// <summary>The same for groups.</summary>
    public static string ToSvg(
        this GroupedResult result, IReadOnlyList<ReadOnlyMemory<double>> columns, PictureOptions? options = null) =>
        Drawing.Of(result, columns, options).Svg();

    /// <summary>The warnings, estimates, plot and statistics, as one HTML page that needs no other file.</summary>
    public static string ToHtml<TX, TY>(
        this FitResult result, IEnumerable<TX> x, IEnumerable<TY> y, PictureOptions? options = null)
        where TX : INumber<TX>
        where TY : INumber<TY> =>
        Drawing.Of(result, [x.ToColumn(), y.ToColumn()], options).Html();

    /// <summary>The same for any number of columns, in the order that the fit took them.</summary>
    public static string ToHtml(
        this FitResult result, IReadOnlyList<ReadOnlyMemory<double>> columns, PictureOptions? options = null) =>
        Drawing.Of(result, columns, options).Html();

    /// <summary>The same for groups.</summary>
    public static string ToHtml(
        this GroupedResult result, IReadOnlyList<ReadOnlyMemory<double>> columns, PictureOptions? options = null) =>
        Drawing.Of(result, columns, options).Html();
}
