using System.Numerics;

namespace ModelDsl.Language.Tests.Support;

/// <summary>Random conditions, sums and complex expressions, in turn, with their values by plain arithmetic.</summary>
internal sealed class Constructs(int seed)
{
    private static readonly (string Name, Func<Complex, Complex> Value)[] Functions =
    [
        ("exp", Complex.Exp), ("log", Complex.Log), ("sqrt", Complex.Sqrt), ("conj", Complex.Conjugate),
        ("sinh", Complex.Sinh), ("cosh", Complex.Cosh), ("tanh", Complex.Tanh), ("coth", z => 1 / Complex.Tanh(z)),
    ];

    private static readonly (string Name, Func<Complex, double> Value)[] Parts =
        [("real", z => z.Real), ("imag", z => z.Imaginary), ("abs", z => z.Magnitude), ("arg", z => z.Phase)];

    private readonly Random _random = new(seed);
    private readonly Sample[] _reals = Sample.Draw(300, depth: 1, (uint)seed);

    public static Sample[] Draw(int count, int seed)
    {
        var source = new Constructs(seed);
        Func<Sample>[] kinds = [source.Choice, source.Sum, source.Part];
        return [.. Enumerable.Range(0, count).Select(i => kinds[i % kinds.Length]())];
    }

    private T Any<T>(T[] choices) => choices[_random.Next(choices.Length)];

    private Sample Choice()
    {
        (Sample p, Sample q, Sample r, Sample yes, Sample no) =
            (Any(_reals), Any(_reals), Any(_reals), Any(_reals), Any(_reals));
        return _random.Next(2) == 0
            ? new(
                $"({p.Text} < {q.Text} and not({r.Text} >= 1) ? {yes.Text} : {no.Text})",
                at => p.At(at) < q.At(at) && !(r.At(at) >= 1) ? yes.At(at) : no.At(at))
            : new(
                $"({p.Text} > {q.Text} || {r.Text} <= 0)*{yes.Text}",
                at => (p.At(at) > q.At(at) || r.At(at) <= 0 ? 1 : 0) * yes.At(at));
    }

    private Sample Sum()
    {
        (Sample p, Sample q, int last) = (Any(_reals), Any(_reals), _random.Next(1, 5));
        return new(
            $"sum(k = 1..{last}, {p.Text}*cos(k*{q.Text})/k)",
            at => Enumerable.Range(1, last).Sum(k => p.At(at) * Math.Cos(k * q.At(at)) / k));
    }

    private Sample Part()
    {
        var ((text, value), part) = (Expression(depth: 2), Any(Parts));
        return new($"{part.Name}({text})", at => part.Value(value(at)));
    }

    private (string Text, Func<Point, Complex> Value) Expression(int depth)
    {
        if (depth == 0)
        {
            (Sample real, int j) = (Any(_reals), _random.Next(3));
            return ($"({real.Text} + 0.7i*{"abc"[j]})", at => new(real.At(at), 0.7 * at.Parameters[j]));
        }

        var (u, w, function) = (Expression(depth - 1), Expression(0), Any(Functions));
        return _random.Next(5) switch
        {
            0 => ($"({u.Text}*{w.Text} - 1j)", at => (u.Value(at) * w.Value(at)) - Complex.ImaginaryOne),
            1 => ($"({w.Text}/({u.Text} + 0.3i))", at => w.Value(at) / (u.Value(at) + new Complex(0, 0.3))),
            2 => ($"({u.Text}^b)", at => Complex.Pow(u.Value(at), at.Parameters[1])),
            _ => ($"{function.Name}({u.Text})", at => function.Value(u.Value(at))),
        };
    }
}
