using System.Reflection;
using ModelDsl.Catalog;
using ModelDsl.Models;
using ModelDsl.Vectors;

namespace ModelDsl.Tests.Catalog;

/// <summary>A declaration that lacks one of its parts fails here.</summary>
public class CatalogTests
{
    public static TheoryData<string> Functions => [.. FunctionTable.All.Where(f => f.Weight > 0).Select(f => f.Name)];

    public static TheoryData<string> Losses => [.. LossTable.All.Keys];

    [Theory]
    [MemberData(nameof(Functions))]
    public void A_function_has_vector_code_that_agrees_with_its_value(string name)
    {
        Function function = FunctionTable.Find(name)!;
        MethodInfo? code = typeof(Lanes).GetMethod(char.ToUpperInvariant(name[0]) + name[1..]);
        Assert.NotNull(code);
        foreach (double u in new[] { 0.3, 0.8, 1.7 })
        {
            object[] arguments = [(Lanes1)u, (Lanes1)0.6];
            var result =
                (Lanes1)code.MakeGenericMethod(typeof(Lanes1)).Invoke(null, arguments[..function.Slopes.Count])!;
            Assert.Equal(function.Value(u, 0.6), Lanes1.Sum(result), 1e-13);
        }
    }

    [Theory]
    [MemberData(nameof(Losses))]
    public void A_loss_has_its_code_and_a_method_with_the_declared_arguments(string name)
    {
        LossArgument[] declared = LossTable.All[name];
        MethodInfo? method = typeof(Loss).GetMethod(
            name.Replace("_", "", StringComparison.Ordinal),
            BindingFlags.Public | BindingFlags.Static | BindingFlags.IgnoreCase);

        Assert.NotNull(method);
        Assert.Equal(
            declared.Select(argument => (argument.Name, argument.Preset)),
            method.GetParameters().Select(p => (p.Name!, p.DefaultValue as double? ?? double.NaN)));
        var loss = (Loss)method.Invoke(null, [.. declared.Select(_ => (object)0.5)])!;
        Assert.Equal(name, loss.ToString().Split('(')[0]);
        Assert.Equal(loss.ToString(), CompiledLoss.BuiltIn(name, [.. declared.Select(_ => 0.5)]).ToString());
    }

    [Fact]
    public void A_structure_with_an_unknown_function_asks_for_a_newer_library() => Assert.Contains(
        "newer ModelDsl",
        Assert.Throws<InvalidOperationException>(() => new Graph("c0 future:0")).Message,
        StringComparison.Ordinal);
}
