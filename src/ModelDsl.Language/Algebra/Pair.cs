namespace ModelDsl.Language.Algebra;

/// <summary>A complex value as two real ones. A part that is the constant 0 drops out of products.</summary>
internal readonly struct Pair(Node re, Node im)
{
    private const int MostProducts = 64;

    public Node Re { get; } = re;

    public Node Im { get; } = im;

    public bool IsReal => Im.Is(0);

    public Node Abs => Re.Is(0) ? Call("abs", Im) : IsReal ? Call("abs", Re) : Call("hypot", Re, Im);

    public Node Arg => Call("atan2", Im, Re);

    public Pair Exp => Polar(Call("exp", Re), Im);

    public Pair Log => new(Call("log", Abs), Arg);

    public Pair Sinh => new(Call("sinh", Re) * Call("cos", Im), Call("cosh", Re) * Call("sin", Im));

    public Pair Cosh => new(Call("cosh", Re) * Call("cos", Im), Call("sinh", Re) * Call("sin", Im));

    /// <summary>Through the real tanh, so that a large real part does not overflow.</summary>
    public Pair Tanh
    {
        get
        {
            Node t = Call("tanh", Re), sin = Call("sin", Im), cos = Call("cos", Im);
            return new Pair(t, (1 - t) * (1 + t) * sin * cos).Over(Square(cos) + Square(t * sin));
        }
    }

    public Pair Sqrt => Polar(Call("sqrt", Abs), 0.5 * Arg);

    public Pair TimesI => new(-Im, Re);

    public Pair OverI => new(Im, -Re);

    public static implicit operator Pair(Node real) => new(real, real.Number(0));

    public static Pair operator +(Pair a, Pair b) => new(a.Re + b.Re, a.Im + b.Im);

    public static Pair operator -(Pair a, Pair b) => new(a.Re - b.Re, a.Im - b.Im);

    public static Pair operator *(Pair a, Pair b) => new((a.Re * b.Re) - (a.Im * b.Im), (a.Re * b.Im) + (a.Im * b.Re));

    public static Pair operator /(Pair a, Pair b) =>
        b.IsReal ? a.Over(b.Re)
        : b.Re.Is(0) ? a.OverI.Over(b.Im)
        : (a * new Pair(b.Re, -b.Im)).Over(Square(b.Re) + Square(b.Im));

    public Pair Over(Node real) =>
        new(Re.Is(0) ? Re : Operation.Divide.Of(Re, real), IsReal ? Im : Operation.Divide.Of(Im, real));

    /// <summary>The principal value.</summary>
    public Pair Power(Pair exponent) =>
        !exponent.IsReal ? (exponent * Log).Exp
        : exponent.Re is { IsConstant: true, Value: var n } && n % 1 == 0 && Math.Abs(n) <= MostProducts
            ? (n < 0 ? Re.Number(1) / Whole((int)-n) : Whole((int)n))
        : Polar(Abs.Power(exponent.Re), exponent.Re * Arg);

    private static Pair Polar(Node size, Node angle) => new(size * Call("cos", angle), size * Call("sin", angle));

    private static Node Square(Node node) => node.Power(node.Number(2));

    private static Node Call(string function, params Node[] arguments) => Functions.Get(function).Of(arguments);

    private Pair Whole(int n) => n == 0 ? Re.Number(1) : n == 1 ? this : Whole(n / 2) * Whole(n - (n / 2));
}
