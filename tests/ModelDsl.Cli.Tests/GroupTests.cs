using System.Text.Json;

namespace ModelDsl.Cli.Tests;

public sealed class GroupTests
{
    [Fact]
    public void Each_group_is_fitted_alone()
    {
        JsonElement fit = ByState("--json").Succeeded().Json;

        Assert.Equal(["treated", "untreated"], fit.List("groups").Select(group => group.Text("group")));
        fit.Number("groups.0.parameters.Vm.value").Is(212.683743);
        fit.Number("groups.1.parameters.K.value").Is(0.0477081846);
    }

    [Fact]
    public void A_shared_parameter_has_one_value()
    {
        JsonElement fit = ByState("--shared", "K", "--json").Succeeded().Json;

        Assert.All(["", "groups.0.", "groups.1."], owner => fit.Number(owner + "parameters.K.value").Is(0.0579718327));
        fit.Number("groups.1.parameters.Vm.value").Is(166.604097);
        Assert.Equal(20, fit.Number("dof"));
    }

    [Fact]
    public void A_group_that_fails_is_marked_and_the_rest_go_on()
    {
        string data =
            File.ReadAllText(Samples.Puromycin).Replace("state\n", "state\n0.1,50,lonely\n", StringComparison.Ordinal);
        Outcome Run(params string[] form) => Cli.Pipe(data, ["fit", Samples.Enzyme, "-", "--by", "state", .. form]);

        Outcome csv = Run("--csv");

        Assert.Equal(1, csv.Code);
        Assert.Equal(["failed", "converged", "converged"], csv.Csv.Select(row => row["status"]));
        Assert.Equal("", csv.Csv[0]["Vm"]);
        csv.Csv[1].Number("Vm_stderr").Is(6.94715516);
        Assert.Contains("Group \"lonely\"", csv.Error, StringComparison.Ordinal);
        Assert.Equal("failed", Run("--json").Json.Text("groups.0.status"));
        Assert.StartsWith("warning (group_failed): Group \"lonely\"", Run().Out, StringComparison.Ordinal);
    }

    [Fact]
    public void Outliers_of_interleaved_groups_are_rows_of_the_file()
    {
        using var scratch = new Scratch();
        string data = Samples.Table(
            "x,y,g", 40,
                i => $"{i},{(i * (1 + (i % 2))) + (0.1 * Samples.Noise(i)) + (i is 7 or 22 ? 30 : 0)},{i % 2}");

        JsonElement fit =
            Cli.Pipe(data, "fit", "a*x", "-", "--by", "g", "--loss", "tukey", "--scale", "0.1", "--json", "--residuals",
                scratch["r.csv"]).Json;

        Assert.Equal(
            [7, 22], fit.List("groups").SelectMany(group => group.List("outliers")).Select(row => row.GetInt32()));
        List<Dictionary<string, string>> rows = Cells.Read(scratch.Read("r.csv"));
        Assert.Equal(("0", "1"), (rows[21]["group"], rows[21]["outlier"]));
        rows[21].Number("residual").Is(30, digits: 2);
    }

    [Fact]
    public Task Separate_fits_get_a_row_each() =>
        Snapshot.Of(ByState().Out.Replace(Samples.Puromycin, "puromycin.csv"));

    [Fact]
    public Task A_joint_fit_lists_what_is_shared_once() =>
        Snapshot.Of(ByState("--shared", "K").Out.Replace(Samples.Puromycin, "puromycin.csv"));

    private static Outcome ByState(params string[] options) =>
        Cli.Run(["fit", Samples.Enzyme, Samples.Puromycin, "--by", "state", .. options]);
}
