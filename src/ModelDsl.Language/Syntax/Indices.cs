using System.Globalization;
using ModelDsl.Language.Diagnostics;

namespace ModelDsl.Language.Syntax;

/// <summary>Works out indices and their ranges while a text is read, so that later stages see plain names.</summary>
internal sealed class Indices
{
    private readonly Dictionary<string, int> _running = [];

    /// <summary>The values of the <c>const</c>s so far in the present block; NaN if not plain arithmetic.</summary>
    public Dictionary<string, double> Constants { get; } = [];

    public static string Name(string stem, int index) => $"{stem}[{index.ToString(CultureInfo.InvariantCulture)}]";

    /// <summary>The name before the index, and the index; null for a name without one.</summary>
    public static (string Stem, int? Index) Split(string name) =>
        !Spellings.IsQuoted(name) && name.IndexOf('[') is > 0 and var at
            ? (name.Substring(0, at), int.Parse(name.Substring(at + 1).TrimEnd(']'), CultureInfo.InvariantCulture))
            : (name, null);

    /// <summary>The present value of an index that is running through its range.</summary>
    public int? Running(string name) => _running.TryGetValue(name, out int value) ? value : null;

    public double Value(ExpressionSyntax expression) => expression switch
    {
        NumberSyntax number => number.Value,
        NameSyntax name when Constants.TryGetValue(name.Text, out double value) => value,
        NegationSyntax negation => -Value(negation.Operand),
        PowerSyntax power => Math.Pow(Value(power.Left), Value(power.Right)),
        ChainSyntax chain => Fold(chain),
        _ => double.NaN,
    };

    /// <exception cref="SyntaxFault">It is not a whole constant.</exception>
    public int Whole(ExpressionSyntax expression) => Value(expression) switch
    {
        double.NaN => throw new SyntaxFault(Fault.InvalidIndex, expression.Span,
            "an index is made of numbers, the index of a sum and 'const's above it, as in: sum(i = 1..3, p[2*i]*x^i)"),
        var value when value % 1 == 0 && Math.Abs(value) <= Limits.Operations => (int)value,
        _ => throw new SyntaxFault(
            Fault.InvalidIndex, expression.Span, "an index must be a whole number, of at most a million"),
    };

    /// <summary>Builds something for each index of a range, during which the name, if any, stands for it.</summary>
    public T[] Each<T>(string? name, ExpressionSyntax first, ExpressionSyntax last, Func<int, T> build)
    {
        (int from, int to) = (Whole(first), Whole(last));
        if (to < from)
        {
            throw new SyntaxFault(
                Fault.InvalidIndex, first.Span.Through(last.Span), "this range is empty; put the lower end first");
        }

        int? outer = Running(name ??= "");
        var items = new List<T>();
        try
        {
            for (int index = from; index <= to; index++)
            {
                items.Add(build(_running[name] = index));
            }
        }
        finally
        {
            _running.Remove(name);
            if (outer is { } value)
            {
                _running[name] = value;
            }
        }

        return [.. items];
    }

    private double Fold(ChainSyntax chain)
    {
        double result = Value(chain.Operands[0]);
        for (int i = 0; i < chain.Operators.Length; i++)
        {
            double next = Value(chain.Operands[i + 1]);
            result = chain.Operators[i] switch
            {
                '+' => result + next,
                '-' => result - next,
                '*' => result * next,
                _ => result / next,
            };
        }

        return result;
    }
}
