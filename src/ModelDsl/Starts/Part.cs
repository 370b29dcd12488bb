using ModelDsl.Catalog;

namespace ModelDsl.Starts;

internal enum PartKind
{
    Parameter,
    Sum,
    Product,

    /// <summary>A function, a column or a constant.</summary>
    Other,
}

/// <summary>How freely the drawn parameters can set the size of a part.</summary>
internal enum Grip
{
    None,

    /// <summary>They mostly set its shape, as in exp(−k·x) or x − m.</summary>
    Weak,

    /// <summary>One of them scales it, as in b·x or (x/s)².</summary>
    Strong,
}

/// <summary>A piece of a formula, with chains of sums and of products flattened.</summary>
internal sealed class Part
{
    public Part(int id, PartKind kind, Node node, Part[] operands, int[] signs)
    {
        (Id, Kind, Node, Operands, Signs) = (id, kind, node, operands, signs);
        var drawn = new List<int>();
        foreach (Part operand in operands)
        {
            drawn.AddRange(operand.Drawn);
            Columns |= operand.Columns;
            ShapeColumns |= operand.ShapeColumns;
            HasLinear |= operand.HasLinear;
            Depth = Math.Max(Depth, operand.Depth + 1);
        }

        Drawn = Distinct(drawn);
        ShapeColumns = Drawn.Length > 0 && !HasLinear ? Columns : ShapeColumns;
        Grip = Drawn.Length == 0 ? Grip.None : OwnGrip();
    }

    /// <summary>Where its value is kept: the index of its node, or a later one for a part of our own.</summary>
    public int Id { get; }

    public PartKind Kind { get; }

    public Node Node { get; }

    public Part[] Operands { get; }

    /// <summary>±1 for each operand: its sign in a sum, its exponent in a product.</summary>
    public int[] Signs { get; }

    /// <summary>−1 for a negated product.</summary>
    public double Coefficient { get; init; } = 1;

    /// <summary>The parameters in it that the search draws, in rising order.</summary>
    public int[] Drawn { get; init; }

    public bool HasLinear { get; init; }

    /// <summary>A bit for each column that it reads, modulo 64.</summary>
    public ulong Columns { get; init; }

    /// <summary>Those of the columns that meet a drawn parameter before they meet a linear one.</summary>
    public ulong ShapeColumns { get; }

    public Grip Grip { get; init; }

    public int Depth { get; }

    /// <summary>For a comparison, min, max, hypot or atan2: the first operand minus the second.</summary>
    public Part? Contrast { get; init; }

    public bool Varies => Columns != 0;

    public bool IsWave => Kind == PartKind.Other && Node.Role == Role.Wave && Varies && Drawn.Length > 0;

    /// <summary>What a wave of this argument runs along: the x of w·(x − x₀) + c, or the log(x) of w·log(x).</summary>
    public Part? Clock()
    {
        if (Drawn.Length == 0)
        {
            return Varies ? this : null;
        }

        bool passes = Kind is PartKind.Sum or PartKind.Product;
        for (int i = 0; passes && i < Operands.Length; i++)
        {
            if (Operands[i].Varies)
            {
                return Kind == PartKind.Sum || Signs[i] > 0 ? Operands[i].Clock() : null;
            }
        }

        return null;
    }

    private static int[] Distinct(List<int> values)
    {
        values.Sort();
        int count = 0;
        for (int i = 0; i < values.Count; i++)
        {
            if (count == 0 || values[i] != values[count - 1])
            {
                values[count++] = values[i];
            }
        }

        values.RemoveRange(count, values.Count - count);
        return [.. values];
    }

    private Grip OwnGrip()
    {
        (Grip least, Grip most) = (Grip.Strong, Grip.Weak);
        foreach (Part operand in Operands)
        {
            (least, most) = (operand.Grip < least ? operand.Grip : least, operand.Grip > most ? operand.Grip : most);
        }

        Grip all = least == Grip.Strong ? Grip.Strong : Grip.Weak;
        return Kind == PartKind.Product || !Varies ? most
            : Kind == PartKind.Sum ? all
            : Node.Role switch
            {
                Role.Power => !Operands[1].Varies && Operands[0].Grip == Grip.Strong ? Grip.Strong : Grip.Weak,
                Role.Root or Role.Corner or Role.Length => all,
                _ => Grip.Weak,
            };
    }
}
