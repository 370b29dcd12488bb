using System.Globalization;
using System.Xml.Linq;

namespace ModelDsl.Cli.Tests.Pictures;

public sealed class SvgTests : IDisposable
{
    private static readonly string Noisy = Samples.Table("x,y,s", 20, i => $"{i},{(2 * i) + Samples.Noise(i)},0.5");

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Axes_are_named_after_the_columns_and_their_units()
    {
        List<string> texts =
            Texts(Plot("load,volts\nkg,mV\n" + Samples.Line[4..], "volts = a*load + b", "--level", "0.9"));
        Assert.Superset(
            new HashSet<string> { "volts = a*load + b", "load (kg)", "volts (mV)", "residual", "90% confidence band" },
            texts.ToHashSet());
    }

    [Fact]
    public void The_curve_and_its_band_lie_where_the_fit_puts_them()
    {
        XElement svg = Plot(Samples.Line, "a*x + b");
        List<(double X, double Y)> rows = Markers(svg)[1..6];
        double perUnit = (rows[0].Y - rows[4].Y) / (10.9 - 3.1);
        List<(double X, double Y)> curve = Named(svg, "polyline").Select(Points).MaxBy(points => points.Count)!;
        Assert.Equal(3, 3.1 + ((rows[0].Y - curve[0].Y) / perUnit), 0.01);
        Assert.Equal(11, 3.1 + ((rows[0].Y - curve[^1].Y) / perUnit), 0.03);

        // At x = 1 the band is t(3) × s × sqrt(1/5 + 4/10) to either side, with s² = 0.1 / 3.
        double top = Points(Named(svg, "polygon").Single()).Where(p => p.X < rows[0].X + 0.01).Min(p => p.Y);
        Assert.Equal(3.1824 * Math.Sqrt(0.1 / 3 * 0.6), (curve[0].Y - top) / perUnit, 0.01);
    }

    [Fact]
    public void Sigmas_become_error_bars_only_where_they_are_errors_of_y()
    {
        Assert.Contains("data ± σ", Texts(Plot(Noisy, "a*x + b", "--sigma", "s")));
        Assert.Contains("residual / σ", Texts(Plot(Noisy, "a*x + b", "--sigma", "s")));
        Assert.DoesNotContain("data ± σ", Texts(Plot(Noisy, "log(y) = a*log(x) + b", "--sigma", "s")));
    }

    [Fact]
    public void Each_term_of_a_sum_is_drawn_on_the_baseline()
    {
        string rows = Samples.Table("x,y", 5, i => $"{i},{1 + (2 * i) + (3 * i * i) + (1e-6 * Samples.Noise(i))}");
        XElement svg = Plot(rows, "b + sum(k = 1..2, a[k]*x^k)");
        List<(double X, double Y)> marks = Markers(svg)[1..6];
        double perUnit = (marks[0].Y - marks[4].Y) / (86 - 6);
        var ends = Named(svg, "polyline").Select(Points).Where(points => points.Count > 100)
            .Select(points => Math.Round(6 + ((marks[0].Y - points[^1].Y) / perUnit)));

        Assert.Equal([11, 76, 86], ends);
        Assert.Contains("terms", Texts(svg));
    }

    [Fact]
    public void A_complex_model_shows_the_plane_beside_magnitude_and_phase()
    {
        // A delay of 100° for each row goes round the unit circle more than once.
        string rows = Samples.Table(
            "f,re,im", 7, i => $"{i},{Math.Cos(i * Math.PI / 1.8)},{-Math.Sin(i * Math.PI / 1.8)}");
        XElement svg = Plot(rows, "complex(re, im) = a*exp(-1i*w*f)", "--start", "a=1,w=1.7");
        List<(double X, double Y)> plane = Markers(svg)[1..8], phase = Markers(svg)[15..22];
        double Gap(int i) => double.Hypot(plane[i].X - plane[i + 1].X, plane[i].Y - plane[i + 1].Y);

        Assert.All(Enumerable.Range(1, 5), i => Assert.Equal(Gap(0), Gap(i), 0.01 * Gap(0)));
        Assert.All(
            Enumerable.Range(1, 5), i => Assert.Equal(phase[1].Y - phase[0].Y, phase[i + 1].Y - phase[i].Y, 0.1));
        Assert.Superset(
            new HashSet<string> { "magnitude", "phase (°)", "-600", "residual of im" }, Texts(svg).ToHashSet());
    }

    [Fact]
    public void Outliers_are_marked_apart()
    {
        XElement svg = Plot(Noisy + "10.5,90,1\n", "a*x + b", "--loss", "tukey");
        Assert.Contains("outlier", Texts(svg));
        Assert.Equal(1 + (2 * 20), Markers(svg).Count);
    }

    [Fact]
    public void A_logarithmic_axis_spaces_decades_evenly_and_says_what_it_leaves_out()
    {
        XElement svg = Plot("x,y\n1,1.1\n10,1.9\n100,3.1\n1000,4\n0,0.5\n", "a*sqrt(x) + b", "--log", "x");
        List<(double X, double Y)> rows = Markers(svg)[1..5];
        Assert.Equal(rows[1].X - rows[0].X, rows[3].X - rows[2].X, 0.01);
        Assert.Contains("The logarithmic axis leaves out 1 row at or below zero.", Texts(svg));
    }

    [Fact]
    public void A_logarithmic_axis_with_nothing_to_show_is_refused_and_leaves_no_file()
    {
        Outcome outcome =
            Cli.Pipe("x,y\n1,-1\n2,-2.1\n3,-3\n", "fit", "a*x", "-", "--log", "y", "--plot", _scratch["p.svg"]);
        Assert.Equal(2, outcome.Code);
        Assert.Contains("\"y\" has no positive value", outcome.Error, StringComparison.Ordinal);
        Assert.Empty(_scratch.Files);
    }

    [Theory]
    [InlineData(3, 2, "g2")]
    [InlineData(12, 12, "g11")]
    [InlineData(40, 2, "All 40 groups are drawn together.")]
    public void Groups_get_colours_or_panels_or_are_pooled(int groups, int panels, string text)
    {
        string data = Samples.Table("x,y,g", 6 * groups, i => $"{i},{i + Samples.Noise(i)},g{i % groups}");
        XElement svg = Plot(data, "a*x + b", "--by", "g");
        Assert.Contains(text, Texts(svg));
        Assert.Equal(panels, Named(svg, "rect").Count(IsFrame));

        static bool IsFrame(XElement rect) =>
            (double)rect.Attribute("width")! > 100 && $"{rect.Attribute("style")}".Contains("stroke:rgb");
    }

    [Fact]
    public void Several_inputs_give_observed_against_predicted()
    {
        string data = Samples.Table("u,v,y", 15, i => $"{i},{i * i % 7},{i + (i * i % 7) + Samples.Noise(i)}");
        Assert.Contains("predicted y", Texts(Plot(data, "y = a*u + b*v")));
    }

    [Fact]
    public void Each_equation_is_drawn_along_its_own_input()
    {
        string data = Samples.Table("s,t,u,v", 15, i =>
            $"{i},{i * i},{i + Samples.Noise(i)},{(i * i) + Samples.Noise(-i)}");
        List<string> texts = Texts(Plot(data, "v = a*t; u = a*s"));
        Assert.Equal(["v", "t", "u", "s"], texts.Where(text => text is "s" or "t" or "u" or "v"));
    }

    [Fact]
    public void An_implicit_circle_is_drawn_round_and_through_its_rows()
    {
        string data = Samples.Table("x,y", 12, i => $"{3 + (2 * Math.Cos(i))},{1 + (2 * Math.Sin(i))}");
        XElement svg = Plot(data, "0 = hypot(x - cx, y - cy) - r");
        List<(double X, double Y)> outline =
        [
            .. Named(svg, "polyline").Where(line => $"{line.Attribute("style")}".Contains("stroke-width:1.7"))
                .Skip(1).SelectMany(Points),
        ];
        Assert.Equal(outline.Max(p => p.X) - outline.Min(p => p.X), outline.Max(p => p.Y) - outline.Min(p => p.Y), 2.0);
        Assert.All(Markers(svg)[1..13], row => Assert.InRange(outline.Min(p => Distance(p, row)), 0, 3));

        static double Distance((double X, double Y) a, (double X, double Y) b) => double.Hypot(a.X - b.X, a.Y - b.Y);
    }

    [Fact]
    public void Many_rows_are_thinned_to_a_small_file()
    {
        string data = Samples.Table("x,y", 100_000, i => $"{i},{(i / 1e4) + Samples.Noise(i)}");
        XElement svg = Plot(data, "a*x + b");
        Assert.InRange(Markers(svg).Count, 2000, 20_000);
        Assert.Contains("Of 100,000 rows, those that others would hide are not drawn.", Texts(svg));
    }

    [Fact]
    public void Names_and_labels_stay_text()
    {
        const string Name = "<a href='x'>m^{2}_{i}&";
        string data = Samples.Table($"x,{Name},g", 8, i =>
            $"{i},{i + Samples.Noise(i)},{(i % 2 == 0 ? "温度" : "\a\uFFFF")}");
        XElement svg = Plot(data, "a*x + b", "--column", "y=2", "--by", "g");
        Assert.Superset(new HashSet<string> { Name, "温度", "\\u0007\uFFFD" }, Texts(svg).ToHashSet());
        Assert.Empty(Named(svg, "a"));
    }

    [Theory]
    [InlineData("x,y\n1,5\n1,5\n1,5\n", "a*x")]
    [InlineData("x,y\n0,0\n0,0\n", "a + 0*x")]
    [InlineData("y\n4\n5\n6\n", "y = a")]
    [InlineData("x,y\n1e-300,1e300\n2e-300,2e300\n3e-300,3.1e300\n", "a*x")]
    [InlineData("x,y\n-1,1\n-2,2\n-3,3\n", "a*log(x)")]
    [InlineData("x,y,z\n1,0,0\n0,1,0\n0,0,1\n1,1,-1.1\n", "0 = a*x + b*y + c*z - 1")]
    public void Degenerate_data_and_failed_fits_still_give_a_picture(string data, string model)
    {
        Outcome outcome = Cli.Pipe(data, "fit", model, "-", "--plot", _scratch["plot.svg"]);
        Assert.True(outcome.Code is 0 or 1, outcome.Error);
        Assert.NotEmpty(Markers(XElement.Load(_scratch["plot.svg"])).Skip(1));
        Assert.DoesNotContain("NaN", _scratch.Read("plot.svg"), StringComparison.Ordinal);
    }

    private static IEnumerable<XElement> Named(XElement svg, string name) =>
        svg.Descendants().Where(element => element.Name.LocalName == name);

    private static List<string> Texts(XElement svg) => [.. Named(svg, "text").Select(text => text.Value)];

    /// <summary>The round markers: that of the key, then the rows, then their residuals.</summary>
    private static List<(double X, double Y)> Markers(XElement svg) =>
        [.. Named(svg, "ellipse").Select(marker => ((double)marker.Attribute("cx")!, (double)marker.Attribute("cy")!))];

    private static List<(double X, double Y)> Points(XElement line) =>
    [
        .. line.Attribute("points")!.Value.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries)
            .Select(number => double.Parse(number, CultureInfo.InvariantCulture)).Chunk(2).Select(p => (p[0], p[1])),
    ];

    private XElement Plot(string data, string model, params string[] options)
    {
        Cli.Pipe(data, ["fit", model, "-", "--plot", _scratch["plot.svg"], .. options]).Succeeded();
        return XElement.Load(_scratch["plot.svg"]);
    }
}
