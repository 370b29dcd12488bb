using System.Runtime.CompilerServices;

namespace ModelDsl.Integration;

/// <summary>The points of one step, which both methods share.</summary>
internal sealed unsafe class Stages<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>The number of points.</summary>
    public const int Count = 15;

    /// <summary>The point at the start of the step, the one at its end, and the estimated error of that.</summary>
    public T* From, To, Error;

    /// <summary>The derivative by time at the start, and at the end.</summary>
    public T* Rate, NextRate;

    /// <summary>Each method's own: seven points in a row, and then the error.</summary>
    public readonly T* K1, K2, K3, K4, K5;

    /// <summary>How the path between the two points departs from a straight line; see <see cref="At"/>.</summary>
    public readonly T* Bow, Twist, Ripple;

    public Stages(Flow<T> flow)
    {
        int size = flow.Size;
        From = flow.Take(Count * size);
        To = From + size;
        Rate = To + size;
        NextRate = Rate + size;
        K1 = NextRate + size;
        K2 = K1 + size;
        K3 = K2 + size;
        K4 = K3 + size;
        K5 = K4 + size;
        Error = K1 + (7 * size);
        Bow = Error + size;
        Twist = Bow + size;
        Ripple = Twist + size;
    }

    /// <summary>One value of the point at a share of the step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T At(int m, T share, T rest) => T.MultiplyAdd(
        share,
        T.MultiplyAdd(rest, T.MultiplyAdd(share, T.MultiplyAdd(rest, Ripple[m], Twist[m]), Bow[m]), To[m] - From[m]),
        From[m]);

    /// <summary>Makes the end of the step the start of the next.</summary>
    public void Advance()
    {
        T* point = From, rate = Rate;
        From = To;
        To = point;
        Rate = NextRate;
        NextRate = rate;
    }
}

/// <summary>A method of order 5, with an embedded estimate of its error and a path between its points.</summary>
internal abstract class Stepper<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>From the point and the rate at a time, finds the point after a step, and its error.</summary>
    public abstract void Try(double time, double step);

    /// <summary>Finds the rate at the end of a step that is accepted.</summary>
    public abstract void Accept(double end);

    /// <summary>Finds the path of the last step.</summary>
    public abstract void Trace(double step);

    /// <summary>The last step times the fastest rate at which the states relax, roughly.</summary>
    /// <param name="step">That step.</param>
    /// <param name="units">The size of each state.</param>
    public abstract double Stiffness(double step, ReadOnlySpan<double> units);
}
