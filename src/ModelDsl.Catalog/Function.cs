namespace ModelDsl.Catalog;

/// <summary>Where an operation needs care.</summary>
[Flags]
internal enum Traits
{
    None = 0,

    /// <summary>Finite operands can give a value that is not finite.</summary>
    Unbounded = 1,

    /// <summary>An infinite operand can give a finite value.</summary>
    Saturates = 2,

    /// <summary>The slope can be infinite where the value is finite.</summary>
    Steep = 4,

    /// <summary>The last bit of an operand can decide between a number and NaN, or between two branches.</summary>
    Edge = 8,

    /// <summary>A few instructions, through which an operand's last bit carries to the value.</summary>
    Arithmetic = 16,

    /// <summary>It takes any number of arguments from two on.</summary>
    Associative = 32,

    /// <summary>It arises from derivatives and stable forms. It is read back if printed, but never offered.</summary>
    Hidden = 64,

    /// <summary>Release 0.1.0 had no such name, so a text's own <c>fn</c> of that name wins over it.</summary>
    Newer = 128,
}

/// <summary>What a function does to a curve, which tells the search for starts where its argument should lie.</summary>
internal enum Role
{
    /// <summary>It does something where its argument changes by about <see cref="Function.Unit"/>.</summary>
    Transition,
    Exponential,

    /// <summary>The natural logarithm divided by <see cref="Function.Unit"/>.</summary>
    Logarithm,
    Power,

    /// <summary>The power with the exponent <see cref="Function.Unit"/>.</summary>
    Root,
    Wave,

    /// <summary>Its argument should be positive and of about size 1.</summary>
    Positive,

    /// <summary>Its argument must stay above 1 for all rows.</summary>
    AboveOne,

    /// <summary>Its argument should lie within ±1.</summary>
    Confined,

    /// <summary>It bends where its argument is zero, or where its two arguments are equal.</summary>
    Corner,

    /// <summary>It jumps where its argument is zero.</summary>
    Jump,

    /// <summary>Two arguments of like size give a value of that size.</summary>
    Length,

    /// <summary>Only the ratio of its two arguments counts.</summary>
    Angle,

    /// <summary>It follows its argument in steps of <see cref="Function.Unit"/>.</summary>
    Staircase,

    /// <summary>It follows its first argument, and starts again at each multiple of its second.</summary>
    Sawtooth,
}

/// <summary>All that the language and the solver know of a function, apart from its vector code.</summary>
/// <param name="name">Its name in formulas and in a model's structure. Its vector code has it with a capital.</param>
/// <param name="value">Its value for plain numbers. A function of one argument ignores the second.</param>
/// <param name="slopes">
/// Its derivative by each argument, as a formula of the arguments u and w and of its own value v. Null where the
/// algebra has a rule of its own, or needs none.
/// </param>
/// <param name="traits">Where it needs care.</param>
/// <param name="weight">The size of its inlined vector code, where an addition is 1; 0 if it has none.</param>
/// <param name="role">What it does to a curve.</param>
/// <param name="unit">A number whose meaning the role states.</param>
internal sealed class Function(
    string name, Func<double, double, double> value, string?[] slopes, Traits traits, int weight, Role role,
    double unit)
{
    public string Name => name;

    public Func<double, double, double> Value => value;

    public IReadOnlyList<string?> Slopes => slopes;

    public Traits Traits => traits;

    public int Weight => weight;

    public Role Role => role;

    public double Unit => unit;

    /// <summary>The values of its first argument at which its domain ends, or at which it turns back.</summary>
    public IReadOnlyList<double> Edges { get; private set; } = [];

    public Function Cut(params double[] edges)
    {
        Edges = edges;
        return this;
    }
}
