using System.Text;
using System.Text.Json;

namespace ModelDsl.Cli.Tests;

public sealed class FitTests
{
    private const string TwoModels = """
        loss logcosh(u, k = 1.2) = k^2 * log(cosh(u / k))
        model Enzyme(conc) {
            param Vm = 200, K = 0.05 in 0..inf
            rate = Vm*conc / (K + conc)
            derive efficiency = Vm / K
        }
        model Flat(conc) { param c; rate = c + 0*conc }
        """;

    [Fact]
    public void Json_holds_the_estimates_and_statistics_of_Puromycin()
    {
        JsonElement fit = Treated("--json").Succeeded().Json;

        Assert.Equal((1, "converged"), (fit.Number("schema"), fit.Text("status")));
        fit.Number("parameters.Vm.value").Is(212.683743);
        fit.Number("parameters.K.value").Is(0.0641212817);
        fit.Number("parameters.Vm.stderr").Is(6.94715516);
        fit.Number("covariance.0.1").Is(0.0440145317);
        fit.Number("correlation.1.0").Is(0.765083702);
        fit.Number("rss").Is(1195.44881);
        fit.Number("cost").Is(1195.44881 / 2);
        fit.Number("r_squared").Is(0.96126083);
        fit.Number("aicc").Is((12 * Math.Log(1195.44881 / 12)) + 6 + (24.0 / 8));
        fit.Number("bic").Is((12 * Math.Log(1195.44881 / 12)) + (3 * Math.Log(12)));
        Assert.Equal((12, 10), (fit.Number("rows"), fit.Number("dof")));
        Assert.Equal(JsonValueKind.Null, fit.At("reduced_chi_squared").ValueKind);
        Assert.Empty(fit.List("outliers"));
        Assert.Empty(fit.List("warnings"));
    }

    [Fact]
    public void A_cosine_is_found_with_no_starts()
    {
        JsonElement fit = Cli.Run("fit", "a*cos(b*x+c)+d", Samples.Nottingham, "--json").Succeeded().Json;

        (2 * Math.PI / Math.Abs(fit.Number("parameters.b.value"))).Is(12, digits: 3);
    }

    [Fact]
    public void Json_is_the_same_whatever_the_path_and_the_threads()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("data.csv", Samples.Treated + "0.5,NA,treated\n");
        string[] options = ["--json", "--interval", "bootstrap", "--samples", "200"];

        Outcome fromFile = Cli.Run(["fit", Samples.Enzyme, path, "--threads", "1", .. options]).Succeeded();

        Assert.Equal(fromFile.Out, Cli.Pipe(scratch.Read("data.csv"), ["fit", Samples.Enzyme, "-", .. options]).Out);
        Assert.NotEqual(fromFile.Out, Cli.Run(["fit", Samples.Enzyme, path, "--seed", "5", .. options]).Out);
    }

    [Fact]
    public void The_level_sets_the_width_of_intervals()
    {
        JsonElement fit = Treated("--level", "0.9", "--json").Json;

        fit.Number("parameters.Vm.interval.0").Is(200.092294);
        fit.Number("parameters.Vm.interval.1").Is(225.275192);
    }

    [Fact]
    public void An_interval_that_stops_at_a_bound_says_so()
    {
        string[] options = ["--bound", "K=0.06..inf", "--interval", "profile"];
        JsonElement fit = Treated([.. options, "--json"]).Json;

        Assert.Equal(["bound", "closed"], fit.List("parameters.K.interval_ends").Select(end => end.GetString()));
        Assert.Contains("0.06 (bound) .. ", Treated(options).Out, StringComparison.Ordinal);
    }

    [Fact]
    public void Sigmas_are_absolute_and_weights_are_relative()
    {
        const string Data = "x,y,sd,w\n1,3.1,2,0.25\n2,4.8,2,0.25\n3,7.0,2,0.25\n4,9.2,2,0.25\n5,10.9,2,0.25\n";
        JsonElement absolute = Cli.Pipe(Data, "fit", "a*x+b", "-", "--sigma", "sd", "--json").Json;
        JsonElement relative = Cli.Pipe(Data, "fit", "a*x+b", "-", "--weight", "4", "--json").Json;

        // The error of a slope is σ / √Σ(x − mean)², and that sum is 10.
        absolute.Number("parameters.a.stderr").Is(2 / Math.Sqrt(10));
        absolute.Number("reduced_chi_squared").Is(0.1 / 4 / 3);
        relative.Number("parameters.a.stderr").Is(Math.Sqrt(0.1 / 3 / 10));
        Assert.Equal(("sigma", "weight"), (absolute.Text("weighting"), relative.Text("weighting")));
        Assert.Contains(
            "not rescaled", Cli.Pipe(Data, "fit", "a*x+b", "-", "--sigma", "sd").Out, StringComparison.Ordinal);
    }

    [Fact]
    public void A_fixed_value_may_be_an_expression()
    {
        JsonElement fit = Cli.Pipe(Samples.Line, "fit", "a*x+b", "-", "--fix", "b=-pi/2", "--json").Json;

        Assert.Equal(-Math.PI / 2, fit.Number("parameters.b.value"));
        Assert.True(fit.At("parameters.b.fixed").GetBoolean());
        fit.Number("parameters.a.value").Is(2 + ((1 + (Math.PI / 2)) * 15 / 55));
    }

    [Theory]
    [InlineData("--solver", "gn")]
    [InlineData("--solver", "gd", "--max-iterations", "1e5")]
    [InlineData("--solver", "gd", "--learning-rate", "0.02", "--max-iterations", "100000")]
    [InlineData("--solver", "marquardt", "--lambda", "100", "--nu", "10")]
    [InlineData("--search", "always", "--tolerance", "1e-9")]
    public void Every_solver_reaches_the_line(params string[] options)
    {
        JsonElement fit =
            Cli.Pipe(Samples.Line, ["fit", "a*x+b", "-", "--start", "a=0,b=0", "--json", .. options]).Json;

        fit.Number("parameters.a.value").Is(2, digits: 6);
        fit.Number("parameters.b.value").Is(1, digits: 6);
    }

    [Fact]
    public void The_trace_shows_each_step_on_stderr_with_the_damping_that_was_set()
    {
        Outcome outcome =
            Treated("--start", "Vm=100,K=1", "--solver", "marquardt", "--lambda", "64", "--nu", "4", "--trace");

        string[][] lines =
            [.. outcome.Error.Trim().Split('\n').Select(l => l.Split(' ', StringSplitOptions.RemoveEmptyEntries))];
        Assert.Equal(["step", "cost", "damping", "change", "Vm", "K"], lines[0]);
        Assert.Equal(("1", "16"), (lines[1][0], lines[1][2]));
        Assert.StartsWith("212.6837", lines[^1][4], StringComparison.Ordinal);
    }

    [Fact]
    public void A_fit_that_does_not_converge_exits_1_and_says_so_first()
    {
        string[] options = ["--start", "Vm=1,K=9", "--search", "off", "--solver", "gd", "--max-iterations", "1"];
        Outcome text = Treated(options), json = Treated([.. options, "--json"]);

        Assert.Equal((1, 1), (text.Code, json.Code));
        Assert.StartsWith("warning (not converged)", text.Out, StringComparison.Ordinal);
        Assert.Equal("iteration_limit", json.Json.Text("status"));
        Assert.True(double.IsFinite(json.Json.Number("parameters.Vm.value")));
    }

    [Fact]
    public void An_interrupted_fit_prints_its_best_point_and_writes_no_file()
    {
        using var scratch = new Scratch();
        var terminal = new FakeTerminal { Input = Samples.Treated, Interrupt = () => new(canceled: true) };

        Outcome outcome = terminal.Run("fit", Samples.Enzyme, "-", "--json", "--residuals", scratch["r.csv"]);

        Assert.Equal((130, "cancelled"), (outcome.Code, outcome.Json.Text("status")));
        Assert.Empty(scratch.Files);
    }

    [Fact]
    public void Row_numbers_are_those_of_the_file_though_rows_are_skipped()
    {
        using var scratch = new Scratch();
        string data = Samples.Table(
            "x,y", 30,
                i => $"{i},{(i is 2 or 5 ? "NA" : (2 * i) + (0.1 * Samples.Noise(i)) + (i is 9 or 20 ? 50 : 0))}");

        JsonElement fit =
            Cli.Pipe(data, "fit", "a*x+b", "-", "--loss", "mm", "--json", "--residuals", scratch["r.csv"]).Json;

        Assert.Equal([9, 20], fit.List("outliers").Select(row => row.GetInt32()));
        Assert.Equal((28, 2), (fit.Number("rows"), fit.Number("rows_skipped")));
        Assert.Equal("2 rows with a missing value were skipped: rows 2, 5.", fit.Text("warnings.0.message"));
        List<Dictionary<string, string>> rows = Cells.Read(scratch.Read("r.csv"));
        Assert.Equal(
            ["9", "20"], rows.Where(row => row["outlier"] == "1" && row["weight"] == "0").Select(row => row["row"]));
        Assert.All(rows, row => Assert.Equal(row["x"], row["row"]));
    }

    [Fact]
    public void A_warning_on_a_row_names_the_row_and_line_of_the_file()
    {
        Outcome outcome = Cli.Pipe("# run 1\nx,y\n1,\n2,1\n-3,2\n4,3\n5,4\n", "fit", "a*log(x)+b", "-", "--json");

        JsonElement warning = outcome.Json.List("warnings").First(w => w.Text("code") == "not_finite");
        Assert.Equal((1, 3), (outcome.Code, warning.Number("row")));
        Assert.StartsWith("Row 3 (line 5): ", warning.Text("message"), StringComparison.Ordinal);
    }

    [Fact]
    public void Residuals_are_observed_less_fitted()
    {
        using var scratch = new Scratch();

        Cli.Pipe(Samples.Line, "fit", "a*x+b", "-", "--residuals", scratch["r.csv"]).Succeeded();

        Assert.StartsWith("row,x,y,fitted,residual,weight,outlier\n", scratch.Read("r.csv"), StringComparison.Ordinal);
        Dictionary<string, string> second = Cells.Read(scratch.Read("r.csv"))[1];
        second.Number("fitted").Is(5);
        second.Number("residual").Is(-0.2);
    }

    [Theory]
    [InlineData("0 = y - a*x - b", "row,x,y,fitted,residual,weight,outlier")]
    [InlineData("y = a*x; z = b*x", "row,x,y,z,fitted_1,residual_1,fitted_2,residual_2,weight,outlier")]
    [InlineData("y = m", "row,y,fitted,residual,weight,outlier")]
    [InlineData("weight = a*x", "row,x,weight_2,fitted,residual,weight,outlier")]
    public void Residuals_are_written_for_every_shape_of_model(string formula, string header)
    {
        using var scratch = new Scratch();
        string data = Samples.Table("x,y,z,weight", 8, i => $"{i},{i + Samples.Noise(i)},{3 * i},{i * i}");

        Cli.Pipe(data, "fit", formula, "-", "--residuals", scratch["r.csv"]).Succeeded();

        Assert.Equal(header, scratch.Read("r.csv").Split('\n')[0]);
        Assert.Equal(8, Cells.Read(scratch.Read("r.csv")).Count);
    }

    [Fact]
    public void A_file_brings_its_models_losses_and_derived_values()
    {
        using var scratch = new Scratch();
        string file = scratch.Write("Kinetics.fit", TwoModels);

        JsonElement plain = Cli.Pipe(Samples.Treated, "fit", file, "-", "--model", "Enzyme", "--json").Json;
        JsonElement robust =
            Cli.Pipe(Samples.Treated, "fit", file, "-", "--model", "Enzyme", "--loss", "logcosh(2)", "--json").Json;

        plain.Number("derived.efficiency.value").Is(212.683743 / 0.0641212817);
        Assert.Equal("logcosh(2)", robust.Text("loss"));
        Cli.Pipe(Samples.Treated, "fit", file, "-").Refused("Enzyme, Flat", "--model");
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("iso-8859-1")]
    public void A_fit_file_may_be_saved_as_Windows_saves_it(string encoding)
    {
        using var scratch = new Scratch();
        string file = scratch.Write("Line.FIT", "# at 20 °C\r\ny = a·x + b\r\n", Encoding.GetEncoding(encoding));

        Cli.Pipe(Samples.Line, "fit", file, "-", "--json").Json.Number("parameters.a.value").Is(2);
    }

    [Fact]
    public void Dates_are_counted_from_a_stated_origin_and_may_stand_in_options()
    {
        string data = Samples.Table("day,level", 9, i => $"2024-03-{i:00},{(3 * (i - 5)) + 7}");
        string[] words = ["fit", "level = a*(day - t0) + b", "-", "--fix", "t0=2024-03-05"];

        JsonElement fit = Cli.Pipe(data, [.. words, "--json"]).Json;

        Assert.Equal(("2024-03-01", "days"), (fit.Text("inputs.day.origin"), fit.Text("inputs.day.unit")));
        Assert.Equal(4, fit.Number("parameters.t0.value"));
        fit.Number("parameters.b.value").Is(7);
        Assert.Contains("day counts days since 2024-03-01", Cli.Pipe(data, words).Out, StringComparison.Ordinal);
    }

    [Fact]
    public Task The_report_states_the_setup_and_the_figures() => Snapshot.Of(Treated().Succeeded().Out);

    [Fact]
    public Task The_report_puts_warnings_first() => Snapshot.Of(
        Cli.Pipe(Samples.Line + "6,\n", "fit", "a*b*x + c", "-", "--fix", "b=2", "--bound", "c=1.5..9").Out);

    [Fact]
    public void Parameters_that_the_data_cannot_tell_apart_get_no_error()
    {
        JsonElement fit = Cli.Pipe(Samples.Line, "fit", "a*b*x + c", "-", "--json").Json;

        Assert.Equal(["unidentifiable"], fit.WarningCodes());
        Assert.Equal(JsonValueKind.Null, fit.At("parameters.a.stderr").ValueKind);
        fit.Number("parameters.c.stderr").Is(Math.Sqrt(0.1 / 3 * 1.1));
    }

    private static Outcome Treated(params string[] options) =>
        Cli.Pipe(Samples.Treated, ["fit", Samples.Enzyme, "-", .. options]);

    [Fact]
    public void A_constraint_holds_and_its_names_are_checked()
    {
        // With b = 3 - a, the slope is that of y - 3 on x - 1 through the origin.
        JsonElement json =
            Cli.Pipe("x,y\n0,1\n2,5\n3,8\n", "fit", "a*x + b", "-", "--constraint", "(a+b)=3,b<a", "--json").Json;
        json.Number("parameters.a.value").Is(14.0 / 6);
        Cli.Pipe(Samples.Line, "fit", "a*x + b", "-", "--constraint", "a<c").Refused("--constraint c", "no parameter");
        Cli.Pipe(Samples.Line, "fit", "a*x + b", "-", "--constraint", "a*b=1").Refused("must be linear");
        Cli.Pipe(Samples.Line, "fit", "a*x + b", "-", "--constraint", "a<1,a>2").Refused("cannot all hold");
        Cli.Pipe(Samples.Line, "compare", "-", "a*x", "b*x^2", "--constraint", "a<b").Refused("no model has all");
    }
}
