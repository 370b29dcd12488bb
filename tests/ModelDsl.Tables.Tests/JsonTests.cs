using ModelDsl.Tables.Columns;

namespace ModelDsl.Tables.Tests;

public class JsonTests
{
    [Theory]
    [InlineData("""[{"x": 1, "y": 1.234}, {"y": -2e3, "x": 2}]""")]
    [InlineData("{\"x\": 1, \"y\": 1.234}\r\n\r\n{\"x\": 2, \"y\": -2000, \"late\": [1, {\"y\": 0}]}\n")]
    [InlineData("""{"unit": {"of": [{"y": 0}]}, "data": [{"x": 1, "y": 1.234}, {"x": 2, "y": -2000}]}""")]
    [InlineData("\uFEFF [ {\"x\": \"1\", \"y (V)\": \"1.2340\"}, {\"x\": \"2\", \"y (V)\": \"-2000\"}, ]")]
    public void Records_are_rows(string text)
    {
        using var table = Files.Open(text);
        var data = table.Read("x", "y");
        Assert.Equal([1, 2], data.Numbers(0).ToArray());
        Assert.Equal([1.234, -2000], data.Numbers(1).ToArray());
    }

    [Fact]
    public void Null_NaN_and_an_absent_key_are_missing()
    {
        var data = Files.Read(
            """[{"m": {"y": 1}}, {"m": {"y": null}}, {"m": {"y": NaN}, "s": "\" NaN"}, {}, {"m": {"y": 5}}]""", "m.y");
        Assert.Equal([1, 5], data.Numbers(0).ToArray());
        Assert.Equal([2, 3, 4], data.SkippedRows);
    }

    [Fact]
    public void Dates_are_times_and_long_labels_keep_their_digits()
    {
        using var table = Files.Open(
            """[{"t": "2024-01-01", "id": 9007199254740993}, {"t": "2024-01-03", "id": 9007199254740992}]""");
        var data = table.Read([new(0), new(1, ColumnUse.Label)]);
        Assert.Equal([0, 2], data.Numbers(0).ToArray());
        Assert.Equal(["9007199254740993", "9007199254740992"], data.Labels(1).Names);
    }

    [Theory]
    [InlineData("""[{"x": 1}, {"x": 2}, {"x": "a"}]""", "data record 3, column \"x\": \"a\" is not a number")]
    [InlineData("""[{"x": 1}, {"x": -Infinity}]""", "data record 2, column \"x\": \"-Infinity\" is infinite")]
    [InlineData("""[{"x": 1, "x": 2}]""", "data record 1: the key \"x\" comes twice")]
    [InlineData("{\"x\": 1}\n{\"x\": 2}\n{\"x\": ", "data line 3 is not valid JSON")]
    [InlineData("""{"x": [1, 2], "y": [3, 4]}""", "data is JSON, but not one list of records")]
    [InlineData("""{"a": [{"x": 1}], "b": [{"x": 2}]}""", "data is JSON, but not one list of records")]
    public void A_fault_is_reported_with_its_place(string text, string message) =>
        Assert.StartsWith(message, Files.Refusal(text));

    [Fact]
    public void A_file_past_the_limit_is_refused() => Assert.Contains(
        "the limit for JSON", Files.Refusal("""[{"x": 1}, {"x": 2}]""", new() { Limits = new() { JsonBytes = 10 } }));
}
