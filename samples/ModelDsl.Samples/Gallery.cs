namespace ModelDsl.Samples;

/// <summary>Draws the samples' fits, if that was asked for.</summary>
internal static class Gallery
{
    /// <summary>Where the picture of the running sample goes; null for nowhere.</summary>
    public static string? Path { get; set; }

    public static void Draw(FitResult fit, ReadOnlyMemory<double>[] columns, PictureOptions? options = null)
    {
        if (Path is not null)
        {
            File.WriteAllText(Path, fit.ToSvg(columns, options));
        }
    }
}
