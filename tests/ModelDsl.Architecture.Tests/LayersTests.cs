using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace ModelDsl.Architecture.Tests;

public class LayersTests
{
    private const string Upper = """
        namespace Toy;
        class Upper { public const int Limit = 3; }
        static class Extensions
        {
            public static int Twice(this int n) => 2 * n;
            public static System.CharEnumerator GetEnumerator(this int n) => "".GetEnumerator();
            public static void Deconstruct(this int n, out int a, out int b) => a = b = n;
            extension(int n) { public int Half => n / 2; }
        }
        """;

    [Theory]
    [InlineData("_ = typeof(Upper);", "Upper")]
    [InlineData("_ = Upper.Limit;", "Upper.Limit")]
    [InlineData("_ = 1.Twice();", "int.Twice()")]
    [InlineData("_ = 1.Half;", "Extensions.extension(int).Half")]
    [InlineData("foreach (char c in 1) { }", "Extensions.GetEnumerator(int)")]
    [InlineData("var (a, b) = 1;", "Extensions.Deconstruct(int, out int, out int)")]
    public void A_use_is_a_fault_upwards_and_none_downwards(string statement, string symbol)
    {
        string user = $"namespace Toy;\nclass User {{ void Run() {{ {statement} }} }}";
        CSharpCompilation code = Compile(("A/Deep/User.cs", user), ("B/Upper.cs", Upper));

        Assert.Contains(
            $"A/Deep/User.cs line 2: A uses {symbol} of B, which is above it.", new Layers("A", "B").Faults(code));
        Assert.Empty(new Layers("B", "A").Faults(code));
    }

    [Fact]
    public void The_root_is_a_folder_too() => Assert.Equal(
        ["A/User.cs line 1: A uses Upper of root, which is above it."],
        new Layers("A", "root").Faults(Compile(("A/User.cs", "class User : Toy.Upper;"), ("Upper.cs", Upper))));

    [Fact]
    public void A_doc_comment_may_point_upwards() => Assert.Empty(new Layers("A", "B").Faults(
        Compile(("A/User.cs", "/// <see cref=\"Toy.Upper\"/>\nclass User;"), ("B/Upper.cs", Upper))));

    [Fact]
    public void Folders_and_layers_must_match() => Assert.Equal(
        ["The folder B is in no layer.", "The layer A has no folder with code."],
        new Layers("A").Faults(Compile(("B/Upper.cs", Upper))));

    [Fact]
    public void Code_that_does_not_bind_is_a_fault() => Assert.StartsWith(
        "The code does not bind: A/User.cs(1,14)",
        Assert.Single(new Layers("A").Faults(Compile(("A/User.cs", "class User : Missing;")))));

    private static CSharpCompilation Compile(params (string Path, string Text)[] files) => CSharpCompilation.Create(
        "Toy",
        files.Select(file => CSharpSyntaxTree.ParseText(file.Text, path: file.Path)),
        [MetadataReference.CreateFromFile(typeof(object).Assembly.Location)],
        new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary));
}
