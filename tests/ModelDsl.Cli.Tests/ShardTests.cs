namespace ModelDsl.Cli.Tests;

public sealed class ShardTests : IDisposable
{
    private const string Decay = "a*exp(-k*t)";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(7)]
    public void Shards_of_files_join_to_the_whole(int count) =>
        AssertJoins(count, [Decay, _scratch["no.csv"], Run(1), _scratch.Write("y.csv", "y\n1\n2\n"), Run(2), Run(3)]);

    [Theory]
    [InlineData(2)]
    [InlineData(6)]
    public void Shards_of_labels_join_to_the_whole(int count) => AssertJoins(
        count,
        [
            Decay, _scratch.Write("g.csv", Samples.Table("t,y,g", 40, i => $"{i / 4},{Value(i % 4, i / 4)},g{i % 4}")),
            "--by", "g", "--loss", "huber",
        ]);

    [Theory]
    [InlineData(2)]
    [InlineData(6)]
    public void Shards_of_columns_join_to_the_whole(int count) => AssertJoins(
        count,
        [
            Decay,
            _scratch.Write(
                "w.csv", Samples.Table("t,p,q,r,s", 9, t => $"{t},{Value(1, t)},,{Value(2, t)},{Value(3, t)}")),
            "--each", "y", "--weight", "1/y",
        ]);

    [Fact]
    public void Derived_columns_are_there_without_a_result()
    {
        string model =
            _scratch.Write("m.fit", "model Decay(t) {\n param a, k\n y = a*exp(-k*t)\n derive life = 1/k\n}");

        Assert.Contains("life_stderr", AssertJoins(4, [model, Run(1), _scratch["no.csv"]]), StringComparison.Ordinal);
    }

    [Fact]
    public void A_shard_reads_only_its_own_files()
    {
        // Were the other file opened, it would be the pattern, and make the parameter a its data.
        string other = _scratch.Write("other.csv", "t,y,a\n1,2,3\n2,3,4\n");

        Outcome fit = Cli.Run("fit", Decay, other, _scratch["no.csv"], Run(3), "--shard", "2/2", "--csv").Succeeded();

        fit.Csv.Single().Number("k").Is(0.3, digits: 2);
    }

    [Theory]
    [InlineData("--json", "\"groups\": []")]
    [InlineData("--trace", "0 of 0 groups")]
    public void An_empty_shard_succeeds_in_every_form(string form, string part)
    {
        string[] options = ["--shard", "5/5", form, "--residuals", _scratch["r.csv"], "--plot", _scratch["p.svg"]];

        Outcome fit = Cli.Run(["fit", Decay, Run(1), Run(2), .. options]).Succeeded();

        Assert.Contains(part, fit.Out, StringComparison.Ordinal);
        Assert.Equal("row,group,t,y,fitted,residual,weight,outlier\n", _scratch.Read("r.csv"));
        Assert.Contains("no plot", fit.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--by state --shard 1/2 --shared K", "rests on all groups")]
    [InlineData("--shard 1/2", "--by, --each or several files")]
    [InlineData("--by state --shard 0/2", "K from 1 to N")]
    [InlineData("--by state --shard 3/2", "K from 1 to N")]
    [InlineData("--by state --shard 2", "K from 1 to N")]
    [InlineData("--by state --shard 1/x", "K from 1 to N")]
    public void It_is_refused_with_the_reason(string options, string reason) =>
        Cli.Run(["fit", Samples.Enzyme, Samples.Puromycin, .. options.Split(' ')]).Refused(reason);

    private static double Value(int curve, int t) => (5 * Math.Exp(-0.1 * curve * t)) + (0.001 * Samples.Noise(t));

    /// <summary>Returns the header.</summary>
    private static string AssertJoins(int count, string[] words)
    {
        string whole = Cli.Run(["fit", .. words, "--csv"]).Out, header = whole[..(whole.IndexOf('\n') + 1)];
        Outcome[] shards =
            [.. Enumerable.Range(1, count).Select(k => Cli.Run(["fit", .. words, "--csv", "--shard", $"{k}/{count}"]))];

        Assert.Contains(",converged,", whole, StringComparison.Ordinal);
        Assert.All(shards, shard => Assert.StartsWith(header, shard.Out, StringComparison.Ordinal));
        Assert.Equal(whole, header + string.Concat(shards.Select(shard => shard.Out[header.Length..])));
        Assert.All(shards, s => Assert.Equal(s.Csv.Exists(row => row["status"] != "converged") ? 1 : 0, s.Code));
        Assert.InRange(shards.Max(shard => shard.Csv.Count) - shards.Min(shard => shard.Csv.Count), 0, 1);
        return header;
    }

    private string Run(int curve) =>
        _scratch.Write($"{curve}.csv", Samples.Table("t,y", 10, t => $"{t},{Value(curve, t)}"));
}
