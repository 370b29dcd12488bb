using System.Text.Json;

namespace ModelDsl.Cli.Tests;

public sealed class ColumnBindingTests
{
    private const string Rows = "1,3.1\n2,4.8\n3,7.0\n4,9.2\n5,10.9\n";
    private const string Swapped = "3.1,1\n4.8,2\n7.0,3\n9.2,4\n10.9,5\n";

    [Theory]
    [InlineData("y,x\n" + Swapped, "a*x+b")]
    [InlineData("Y,X\n" + Swapped, "a*x+b")]
    [InlineData("load,volts\n" + Rows, "a*x+b")]
    [InlineData("x,volts\n" + Rows, "a*x+b")]
    [InlineData("volts,load\n" + Swapped, "volts = a*x+b")]
    [InlineData("volts,load\n" + Swapped, "a*load+b")]
    [InlineData("VOLTS,LOAD\n" + Swapped, "volts = a*load+b")]
    [InlineData(Rows, "a*x+b")]
    [InlineData(Swapped, "a*x+b", "--column", "x=2", "--column", "y=1")]
    [InlineData("U (V),F (N)\n" + Swapped, "u = a*f+b", "--column", "f=F (N)", "--column", "u=1")]
    [InlineData("a,b\n" + Rows, "a*x+b", "--start", "a=1", "--start", "b=1")]
    public void Each_name_finds_its_column(string data, string formula, params string[] options)
    {
        JsonElement fit = Cli.Pipe(data, ["fit", formula, "-", "--json", .. options]).Json;

        fit.Number("parameters.a.value").Is(2);
    }

    [Theory]
    [InlineData("x,y", "(x-cx)^2 + (y-cy)^2 = r^2", "--start", "cx=1,cy=1,r=4")]
    [InlineData("x,y", "(x-cx)^2 + (y-cy)^2 = 25", "--bound", "cx=0..9", "--fix", "cy=-1")]
    [InlineData("p,q", "r^2 = (x-cx)^2 + (y-cy)^2", "--start", "cx=1,cy=1,r=4")]
    [InlineData("x,y", "r = hypot(x-cx, y-cy)", "--start", "r=4")]
    [InlineData("u,v", "hypot(u-cx, v-cy) = r")]
    [InlineData("p,q", "hypot(x-cx, y-cy) = r")]
    public void A_parameter_may_stand_on_the_left(string header, string formula, params string[] options)
    {
        string circle = header + "\n7,-1\n5,3\n2,4\n-2,2\n-3,-1\n-1,-5\n2,-6\n6,-4\n";

        JsonElement fit = Cli.Pipe(circle, ["fit", formula, "-", "--json", .. options]).Json;

        fit.Number("parameters.cx.value").Is(2);
        fit.Number("parameters.cy.value").Is(-1);
    }

    [Fact]
    public void A_stored_fit_keeps_a_parameter_on_the_left()
    {
        string json = Cli.Pipe("x,y\n" + Rows, "fit", "y - b = a*x", "-", "--json").Succeeded().Out;

        Model model = new Predicting.StoredFit(json, "fit.json").Model;

        Assert.Equal(["b", "a"], model.Parameters);
        Assert.Equal(["y"], model.Observed);
    }

    [Fact]
    public void A_left_name_that_finds_a_column_by_place_stays_data() =>
        Cli.Pipe("y,other\n4,2\n6,3\n", "fit", "y/t = a", "-", "--json").Json.Number("parameters.a.value").Is(2);

    [Fact]
    public void Text_and_the_column_of_sigmas_do_not_count_among_the_two_numeric_columns()
    {
        string data = Samples.Table("note,sd,load,volts", 5, i => $"run,1,{i},{2 * i}");

        Outcome outcome = Cli.Pipe(data, "fit", "a*x", "-", "--sigma", "sd").Succeeded();

        Assert.Contains("x = column \"load\", y = column \"volts\"", outcome.Out, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("p,q,r\n1,2,3\n2,3,4\n", "a*x", "no column for x", "\"p\", \"q\", \"r\"", "--column x=COLUMN")]
    [InlineData("x,volts,r\n1,2,3\n2,3,4\n", "volt/x = a", "no column for volt")]
    [InlineData("time,x\n" + Rows, "a*x", "no column for y")]
    [InlineData("time,volts\n" + Rows, "a*exp(-k*t)", "no column for y", "a, k, t are all parameters")]
    [InlineData("x,other\n" + Rows, "X = a*x", "x and X would both be column \"x\"")]
    public void A_doubtful_binding_is_refused(string data, string formula, params string[] parts) =>
        Cli.Pipe(data, "fit", formula, "-").Refused(parts);

    [Fact]
    public void An_input_that_was_taken_for_a_parameter_gets_a_note()
    {
        Outcome outcome = Cli.Pipe("time,y\n" + Rows, "fit", "a*t+b", "-");

        Assert.Contains("--column NAME=COLUMN", outcome.Error, StringComparison.Ordinal);
    }
}
