namespace ModelDsl.Language.Diagnostics;

/// <summary>How large a text may be. Together they bound the time, the heap and the stack that it can take.</summary>
internal static class Limits
{
    public const int Characters = 2_000_000;
    public const int Tokens = 500_000;
    public const int NameLength = 200;
    public const int Nesting = 256;
    public const int Parameters = 1000;
    public const int Columns = 1000;
    public const int Equations = 100;
    public const int States = 64;

    /// <summary>The times of events and the switches of one model, together.</summary>
    public const int Switches = 500;

    /// <summary>
    /// How deep roots and integrals may lie within each other. Each level takes up to 1,000 times longer.
    /// </summary>
    public const int Calculus = 2;

    public const int Models = 1000;
    public const int Definitions = 10_000;
    public const int Arguments = 1000;

    /// <summary>Operations in a file once its functions are expanded, repeats included.</summary>
    public const int Operations = 1_000_000;

    /// <summary>Steps taken to differentiate and compile all the models of a file.</summary>
    public const int CompileSteps = 3_000_000;

    /// <summary>Steps taken to find the limits of a file's formulas.</summary>
    public const int LimitSteps = 500_000;

    public const int Diagnostics = 50;
}
