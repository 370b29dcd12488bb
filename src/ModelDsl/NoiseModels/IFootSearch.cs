namespace ModelDsl.NoiseModels;

/// <summary>
/// Moves each of some rows to the nearest point of the curve. A lane that has settled no longer changes.
/// </summary>
internal unsafe interface IFootSearch<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Judges the present shifts by the slopes there, and makes the next. Returns whether any moved.</summary>
    bool Advance(T* slopes, bool isFirst);

    void ReturnToBest();

    /// <summary>Turns the curve's derivatives at the best points into those of the distances, and adds these.</summary>
    void Whiten(T* results, int width);
}
