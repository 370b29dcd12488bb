using System.Runtime.CompilerServices;
using ModelDsl.Calculus;

namespace ModelDsl.Inference;

/// <summary>
/// The search, in each lane, for the last x at which a margin is not negative. A smooth margin takes about five
/// values; a jump or the end of the domain is found by bisection.
/// </summary>
internal struct Edge<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Only an edge at 0 needs so many, since the doubles crowd there.</summary>
    private const int MostRounds = 100;

    private Bracket<T> _bracket;
    private int _rounds;

    public Edge(T inside, T margin, T outside, T outsideMargin)
    {
        (_bracket, Inside, Margin) = (new(inside, outside), inside, margin);
        _bracket.Take(0, inside, margin);
        _bracket.Take(1, outside, Known(outsideMargin));
        Trial = _bracket.Next();
    }

    /// <summary>The point nearest to the edge that is known to lie inside.</summary>
    public T Inside { get; private set; }

    /// <summary>The margin there.</summary>
    public T Margin { get; private set; }

    /// <summary>Where the margin is wanted next.</summary>
    public T Trial { get; private set; }

    public readonly bool IsOpen => _rounds < MostRounds && T.LessMask(0.0, _bracket.IsOpen) != 0;

    /// <summary>Takes the margin at <see cref="Trial"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(T margin)
    {
        margin = Known(margin);
        T gain = T.IfLess(0.0, _bracket.IsOpen, margin, -1.0);
        Inside = T.IfLessOrEqual(0.0, gain, Trial, Inside);
        Margin = T.IfLessOrEqual(0.0, gain, margin, Margin);
        _bracket.Narrow(Trial, margin);
        Trial = _bracket.Next();
        _rounds++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Known(T margin) => T.IfEqual(margin, margin, margin, double.NegativeInfinity);
}
