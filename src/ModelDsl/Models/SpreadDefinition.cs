using System.ComponentModel;

namespace ModelDsl.Models;

/// <summary>A sigma or a weight as its model declares it.</summary>
/// <param name="name">The data name that it belongs to.</param>
/// <param name="isWeight">Whether it is a weight.</param>
/// <param name="followsFit">Whether it uses the fitted value.</param>
/// <param name="kernel">Reads all columns of the model, then the fitted value.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class SpreadDefinition(string name, bool isWeight, bool followsFit, Kernel kernel)
{
    internal string Name { get; } = name;

    internal bool IsWeight { get; } = isWeight;

    internal bool FollowsFit { get; } = followsFit;

    internal Kernel Kernel { get; } = kernel;
}
