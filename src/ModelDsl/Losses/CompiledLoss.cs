using System.ComponentModel;
using ModelDsl.Losses;

namespace ModelDsl.Models;

/// <summary>Makes the losses that a model's text names. Generated code calls it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class CompiledLoss
{
    /// <summary>A built-in loss by its name in the language. Arguments left off the end take their defaults.</summary>
    /// <exception cref="ArgumentException">There is no such loss, or the arguments do not suit it.</exception>
    public static Loss BuiltIn(string name, params ReadOnlySpan<double> arguments) => Loss.BuiltIn(name, arguments);

    /// <summary>A loss from a kernel that reads u and gives ρ, ρ′ and ρ″. The arguments are its parameters.</summary>
    /// <exception cref="ArgumentException">The function is not a loss; the message says why.</exception>
    public static Loss FromKernel(string name, Kernel kernel, params ReadOnlySpan<double> arguments) =>
        new(Loss.Describe(name, [.. arguments]), LossKind.Smooth, OwnLoss.FromKernel(name, kernel, [.. arguments]));
}
