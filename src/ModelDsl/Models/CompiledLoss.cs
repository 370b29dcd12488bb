using System.ComponentModel;
using ModelDsl.Losses;

namespace ModelDsl.Models;

/// <summary>Makes the losses that a model's text names. Generated code calls it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class CompiledLoss
{
    /// <summary>A built-in loss by its name in the language. Arguments left off the end take their defaults.</summary>
    /// <exception cref="ArgumentException">There is no such loss, or the arguments do not suit it.</exception>
    public static Loss BuiltIn(string name, params ReadOnlySpan<double> arguments) => (name, arguments.ToArray()) switch
    {
        ("l2", []) => Loss.L2(),
        ("l1", []) => Loss.L1(),
        ("l1l2", []) => Loss.L1L2(),
        ("mm", []) => Loss.MM(),
        ("huber", []) => Loss.Huber(),
        ("huber", [var k]) => Loss.Huber(k),
        ("soft_l1", []) => Loss.SoftL1(),
        ("soft_l1", [var k]) => Loss.SoftL1(k),
        ("fair", []) => Loss.Fair(),
        ("fair", [var k]) => Loss.Fair(k),
        ("cauchy", []) => Loss.Cauchy(),
        ("cauchy", [var k]) => Loss.Cauchy(k),
        ("geman_mcclure", []) => Loss.GemanMcClure(),
        ("geman_mcclure", [var k]) => Loss.GemanMcClure(k),
        ("welsch", []) => Loss.Welsch(),
        ("welsch", [var k]) => Loss.Welsch(k),
        ("tukey", []) => Loss.Tukey(),
        ("tukey", [var k]) => Loss.Tukey(k),
        ("arctan", []) => Loss.Arctan(),
        ("arctan", [var k]) => Loss.Arctan(k),
        ("barron", [var alpha]) => Loss.Barron(alpha),
        ("barron", [var alpha, var k]) => Loss.Barron(alpha, k),
        ("trimmed", []) => Loss.Trimmed(),
        ("trimmed", [var keep]) => Loss.Trimmed(keep),
        _ => throw Refusal.Of($"There is no built-in loss {name} with {arguments.Length} arguments."),
    };

    /// <summary>A loss from a kernel that reads u and gives ρ, ρ′ and ρ″. The arguments are its parameters.</summary>
    /// <exception cref="ArgumentException">The function is not a loss; the message says why.</exception>
    public static Loss FromKernel(string name, Kernel kernel, params ReadOnlySpan<double> arguments) =>
        new(Loss.Describe(name, arguments), LossKind.Smooth, OwnShape.FromKernel(name, kernel, arguments.ToArray()));
}
