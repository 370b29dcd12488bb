using ModelDsl.Language.Binding;
using ModelDsl.Language.Syntax;
using static ModelDsl.Language.CSharp.CodeText;

namespace ModelDsl.Language.CSharp;

/// <summary>Prints the record of a model's parameters. Those of one indexed name share a member.</summary>
internal sealed class ParametersWriter
{
    private readonly List<BoundParameter> _parameters;
    private readonly List<Member> _members;

    public ParametersWriter(List<BoundParameter> parameters, string className)
    {
        _parameters = parameters;
        var families = parameters
            .Select((parameter, place) => (Name: Indices.Split(parameter.Name), Place: place))
            .GroupBy(entry => (entry.Name.Stem, entry.Name.Index is null))
            .ToList();
        string[] names = new Identifiers([.. Identifiers.InheritedMembers, "Parameters"])
            .ClaimPascalCase(families.ConvertAll(family => family.Key.Stem));
        var types = new Identifiers([.. ModelWriter.Members, className]);
        _members = [.. families.Select((family, i) => new Member(
            names[i],
            family.Key.Item2 ? null : types.Claim(names[i].TrimStart('@') + "Values"),
            [.. family.OrderBy(entry => entry.Name.Index).Select(entry => (entry.Name.Index ?? 0, entry.Place))]))];
    }

    /// <summary>The arguments that make the record from the numbers <c>p</c>.</summary>
    public string FromNumbers => Commas(_members.Select(member =>
        Commas(member.Items.Select(item => $"p[{Digits(item.Place)}]")) is var items && member.Type is null
            ? items
            : $"new({items})"));

    /// <summary>The numbers of a record, in the model's order.</summary>
    public string ToNumbers(string variable) => Commas(
        from member in _members
        from item in member.Items
        orderby item.Place
        select variable + "." + member.Name + (member.Type is null ? "" : "." + At(item.Index)));

    public void Write(CodeText code)
    {
        code.Gap();
        code.Line("/// <summary>A number for each parameter.</summary>");
        foreach (var member in _members)
        {
            var first = _parameters[member.Items[0].Place];
            code.Describe(member.Name, first.Documentation is { } text ? Xml(Comment(text))
                : member.Type is null ? $"The parameter <c>{Xml(first.Name)}</c>."
                : $"The parameters <c>{Xml(Indices.Split(first.Name).Stem)}</c>, by index.");
        }

        string formals = Commas(_members.Select(member => $"{member.Type ?? "double"} {member.Name}"));
        code.Line($"public readonly record struct Parameters({formals});");
        _members.FindAll(member => member.Type is not null).ForEach(member => WriteIndexed(code, member));
    }

    private static string At(int index) => (index < 0 ? "AtMinus" : "At") + Digits(Math.Abs(index));

    private void WriteIndexed(CodeText code, Member member)
    {
        string[] names = Array.ConvertAll(member.Items, item => At(item.Index));
        code.Gap();
        code.Line("/// <summary>A number for each index, from the lowest.</summary>");
        foreach (var (index, place) in member.Items)
        {
            code.Describe(At(index), $"The parameter <c>{Xml(_parameters[place].Name)}</c>.");
        }

        code.Line($"public readonly record struct {member.Type}({Commas(names.Select(name => "double " + name))})");
        code.Open();
        code.Line("/// <summary>The number at an index, as the model counts.</summary>");
        code.Line("public double this[int index] => index switch");
        code.Open();
        Array.ForEach(member.Items, item => code.Line($"{Digits(item.Index)} => {At(item.Index)},"));
        code.Line("_ => throw new global::System.ArgumentOutOfRangeException(nameof(index)),");
        code.Close("};");
        code.Gap();
        code.Line("/// <summary>The numbers in the order of their indices.</summary>");
        code.Line($"public double[] ToArray() => [{Commas(names)}];");
        code.Close();
    }

    /// <summary>One parameter, or with a type all those of an indexed name.</summary>
    private sealed class Member(string name, string? type, (int Index, int Place)[] items)
    {
        public string Name { get; } = name;

        public string? Type { get; } = type;

        public (int Index, int Place)[] Items { get; } = items;
    }
}
