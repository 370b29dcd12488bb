namespace ModelDsl;

/// <summary>How a fit is drawn.</summary>
public sealed record PictureOptions
{
    /// <summary>The options that the fit was made with. They are needed if they held sigmas or weights.</summary>
    public FitOptions? FitOptions { get; init; }

    /// <summary>Whether the horizontal axis is logarithmic.</summary>
    public bool LogX { get; init; }

    /// <summary>Whether the vertical axis is logarithmic.</summary>
    public bool LogY { get; init; }

    /// <summary>What to write on the axis of a data name, such as "time (s)" for t.</summary>
    public IDictionary<string, string> Titles
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(Titles));
    } = new Dictionary<string, string>();
}
