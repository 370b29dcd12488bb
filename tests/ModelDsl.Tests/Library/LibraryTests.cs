namespace ModelDsl.Tests.Library;

public sealed class LibraryTests
{
    [Theory]
    [MemberData(nameof(ScienceTests.Names), MemberType = typeof(ScienceTests))]
    public void A_model_has_its_name_takes_x_and_y_and_explains_its_parameters(string name)
    {
        Model model = ModelLibrary.Get(name);
        string[] lines = [.. model.Source!.Split('\n').Select(line => line.Trim())];

        Assert.Equal([name, "x", "y"], [model.Name, .. model.Inputs, .. model.Observed]);
        Assert.StartsWith("/// ", lines[0], StringComparison.Ordinal);
        Assert.All(
            lines.Index().Where(line => line.Item.StartsWith("param ", StringComparison.Ordinal)),
            line => Assert.StartsWith("/// ", lines[line.Index - 1], StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("lib:Gompertz")]
    [InlineData(" LIB:gomPERTZ\n")]
    public void Parse_takes_a_reference_in_any_letter_case(string text)
    {
        Assert.Same(ModelLibrary.Get("gompertz"), Model.Parse(text));
        Assert.Same(ModelLibrary.Get("gompertz"), Model.Parse(text, ["k", "mass"]));
    }

    [Theory]
    [InlineData("lib:Gomperts", "did you mean 'Gompertz'?")]
    [InlineData("lib:michaelis_menten", "did you mean 'MichaelisMenten'?")]
    [InlineData("lib:dose", "did you mean 'DoseResponse4' or 'DoseResponse5'?")]
    [InlineData("lib:", "modeldsl models lists them")]
    public void An_unknown_name_gets_advice(string text, string advice)
    {
        var mistake = Assert.Single(Assert.Throws<ModelSyntaxException>(() => Model.Parse(text)).Diagnostics);

        Assert.Equal(("FIT022", 5), (mistake.Id, mistake.Column));
        Assert.EndsWith(advice, mistake.Message, StringComparison.Ordinal);
    }
}
