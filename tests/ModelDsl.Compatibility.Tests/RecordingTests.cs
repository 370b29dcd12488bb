namespace ModelDsl.Compatibility.Tests;

public class RecordingTests
{
    private const string Released = """
        {"status": "converged", "message": "Done.", "rss": 2e-12, "aicc": null, "outliers": [7], "fixed": true,
         "moment": "2024-03-06T10:05:05.322", "parameters": {"a": {"value": 1}, "b": {"value": 5}},
         "warnings": [{"code": "at_bound", "parameters": ["a"]}, {"code": "rows_skipped", "parameters": []}],
         "predictor": {"factor": [[3, 0], [4, 9]], "rank": 1}}
        """;

    [Theory]
    [InlineData("2e-12", "2.000003e-12", ".rss")]
    [InlineData("2e-12", "\"2e-12\"", ".rss")]
    [InlineData("\"rss\"", "\"sum\"", ".rss")]
    [InlineData("\"aicc\": null,", "", ".aicc")]
    [InlineData("null", "0", ".aicc")]
    [InlineData("converged", "stalled", ".status")]
    [InlineData("true", "false", ".fixed")]
    [InlineData("\"Done.\"", "0", ".message")]
    [InlineData("[7]", "[7, 8]", ".outliers")]
    [InlineData("[7]", "[6]", ".outliers[0]")]
    [InlineData("05.322", "07.322", ".moment")]
    [InlineData("\"value\": 5", "\"value\": 6", ".parameters.b.value")]
    [InlineData("{\"a\":", "{\"c\": {}, \"a\":", ".parameters")]
    [InlineData("at_bound", "unbounded", ".warnings.at_bound")]
    [InlineData("[\"a\"]", "[\"b\"]", ".warnings.at_bound.parameters[0]")]
    [InlineData("[4, 9]", "[-4, 9]", ".predictor.factor[0][1]")]
    public void A_loss_or_a_change_is_a_break(string before, string after, string path) =>
        Assert.StartsWith($"{path} ", Breaks(before, after).FirstOrDefault(), StringComparison.Ordinal);

    [Theory]
    [InlineData("2e-12", "2.000001e-12")]
    [InlineData("Done.", "Finished.")]
    [InlineData("\"rss\"", "\"deviance\": 3, \"rss\"")]
    [InlineData("[{\"code\"", "[{\"code\": \"newer\"}, {\"code\"")]
    [InlineData("[]", "[\"b\"]")]
    [InlineData("\"value\": 1", "\"value\": 2")]
    [InlineData("[[3, 0], [4, 9]]", "[[-3, 1], [-4, 2]]")]
    public void Rounding_wording_additions_and_free_values_are_not(string before, string after) =>
        Assert.Empty(Breaks(before, after));

    private static string[] Breaks(string before, string after)
    {
        Assert.Contains(before, Released, StringComparison.Ordinal);
        return new Recording(Released, Recording.Fitted, "a.value")
            .Breaks(Released.Replace(before, after, StringComparison.Ordinal));
    }
}
