using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using ModelDsl.Generator;
using ModelDsl.Language.Tests.Support;
using static ModelDsl.Language.Tests.Support.Consumer;

namespace ModelDsl.Language.Tests;

public class GeneratorTests
{
    [Fact]
    public void Headers_in_backticks_stay_text_and_give_plain_argument_names()
    {
        const string Text =
            "`V <out> \"x\" */ \\` = a*`Time (s)` + b*`Time [s]` + c*`class` + d*`%`\n`2` = a*`options`";
        const string Code = "class C { object M(double[] v) => Lab.Rig.Fit(Time_s: v, v, @class: v, v, v, v, v); }";

        Assert.Empty(Support.Consumer.Build([Support.Consumer.File("Rig.fit", Text)], Code).Complaints);
    }

    [Fact]
    public void A_mistake_beside_a_header_with_brackets_is_the_only_complaint() =>
        Assert.Contains("FIT002", Assert.Single(Build([File("Rig.fit", "a*`Time [s]` + *")]).Complaints));

    private static readonly AdditionalText WaveFile = Read("Wave.fit"), SensorsFile = Read("Sensors.fit");

    [Fact]
    public Task A_bare_formula_becomes_a_class() => Verify(Driver([WaveFile]).RunGenerators(Project()));

    [Fact]
    public Task A_file_becomes_a_class_for_each_model_and_one_for_its_losses() =>
        Verify(Driver([SensorsFile]).RunGenerators(Project()));

    [Fact]
    public Task Sums_constraints_complex_values_and_conditions_become_plain_code() =>
        Verify(Driver([Read("Constructs.fit")]).RunGenerators(Project()));

    [Fact]
    public Task States_roots_and_integrals_become_kernels_of_their_own() =>
        Verify(Driver([Read("Calculus.fit")]).RunGenerators(Project()));

    [Fact]
    public void A_strict_consumer_gets_no_warning() =>
        Assert.Empty(Build([WaveFile, SensorsFile, Read("Constructs.fit"), Read("Calculus.fit")]).Complaints);

    [Fact]
    public void Indexed_members_get_names_of_their_own() => Assert.Empty(Build([Consumer.File("Clash.fit", """
        model AValues(x) { param a, a[-1..0], A[1], class[1], Values[2]; y = a + a[-1] + a[0]*A[1] + class[1]*Values[2]*x }
        """)]).Complaints);

    [Theory]
    [InlineData("/lab/Optics/Line.fit", "", "Lab.Line", Accessibility.Public)]
    [InlineData("/lab/Optics/Line.fit", "FitInternalClasses", "Lab.Line", Accessibility.Internal)]
    [InlineData("/lab/Optics/Line.fit", "FitFolderNamespaces", "Lab.Optics.Line", Accessibility.Public)]
    [InlineData("/lab/2d maps/class/Line.fit", "FitFolderNamespaces", "Lab._2d_maps.class.Line", Accessibility.Public)]
    [InlineData("/lab/Line.fit", "FitFolderNamespaces", "Lab.Line", Accessibility.Public)]
    [InlineData("/laboratory/Optics/Line.fit", "FitFolderNamespaces", "Lab.Line", Accessibility.Public)]
    public void A_project_chooses_where_its_classes_go(string path, string setting, string name, Accessibility access)
    {
        Driver([File(path, "a*x")], "Lab", setting).RunGeneratorsAndUpdateCompilation(Project(), out var built, out _);

        Assert.Equal(access, built.GetTypeByMetadataName(name)?.DeclaredAccessibility);
        Assert.DoesNotContain(built.GetDiagnostics(), found => found.Severity >= DiagnosticSeverity.Warning);
    }

    [Fact]
    public void Sequences_of_any_numbers_are_taken_and_others_refused()
    {
        const string Code = """
            internal static class C
            {
                public static double Slope(System.Collections.IEnumerable x) =>
                    Lab.Line.Fit(x, new float[] { 6e9f, 8e9f }).Parameters.A;

                public static double Second() =>
                    Lab.Line.FitMany(new[] { 1, 2 }, new[,] { { 1, 2 }, { 3, 6 } })[1].Parameters.A;
            }
            """;
        Type caller = Load([File("Line.fit", "a*x")], Code).GetType("C")!;
        var slope = caller.GetMethod("Slope")!.CreateDelegate<Func<System.Collections.IEnumerable, double>>();

        Assert.Equal(2, slope((uint[])[3_000_000_000, 4_000_000_000]), 1e-6);
        Assert.Equal(3, (double)caller.GetMethod("Second")!.Invoke(null, [])!, 1e-9);
        Assert.Contains("hold String", Assert.Throws<ArgumentException>(() => slope((string[])["1", "2"])).Message);
    }

    [Fact]
    public void An_unrelated_edit_leaves_the_generator_cached()
    {
        var project = Project();
        var driver = Driver([WaveFile, SensorsFile]).RunGenerators(project);
        driver = driver.AddAdditionalTexts([File("notes.txt", "")])
            .RunGenerators(
                project.AddSyntaxTrees(
                    CSharpSyntaxTree.ParseText("class Other;", (CSharpParseOptions)project.SyntaxTrees[0].Options)));
        Assert.Equal(("Cached Cached", "Cached Cached"), Reasons(driver));

        driver = driver.ReplaceAdditionalText(WaveFile, File("Wave.fit", "a*sin(b*x)")).RunGenerators(project);
        Assert.Equal(("Modified Cached", "Modified Cached"), Reasons(driver));
    }

    [Theory]
    [InlineData("Bad.fit", "a*exp(-k*x", "Bad.fit(1,6): error FIT004")]
    [InlineData("Bad.fit", "model Bad(x) {\r\n  param a, k\r\n  y = a*exp(-kk*x)\r\n}", "Bad.fit(3,14): error FIT010")]
    [InlineData("Bad.fit", "model Bad(x) {\n  param a = , k\n  y = a*exp(-k*x)\n}", "Bad.fit(2,13): error FIT002")]
    [InlineData("Bad.fit", "model Bad(x) {\n  param a, k\n  y = 2a*exp(-k*x)\n}", "Bad.fit(3,8): error FIT003")]
    [InlineData("Bad.fit", "model Bad(x) { param a, k; y = a*x }", "Bad.fit(1,25): warning FIT030")]
    public void A_mistake_points_into_the_file_and_callers_still_compile(string path, string text, string expected)
    {
        const string Caller =
            "class C { double M(double[] x) => Lab.Bad.Evaluate(1, Lab.Bad.Fit(x, x).Parameters with { K = 2 }); }";
        Assert.StartsWith(
            expected, Assert.Single(Build([File(path, text)], Caller).Complaints), StringComparison.Ordinal);
    }

    [Fact]
    public void An_unreadable_file_is_reported() =>
        Assert.StartsWith(
            "Bad.fit(1,1): error FIT040",
            Assert.Single(Build([File("Bad.fit", null)]).Complaints),
            StringComparison.Ordinal);

    [Fact]
    public void Two_files_cannot_make_one_class() => Assert.Equal(
        ["b/wave.fit(1,1): error FIT041: a/Wave.fit also makes a class 'Wave'; rename one of the models or files"],
        Build([File("b/wave.fit", "a*x"), File("a/Wave.fit", "a*x"), File("c/WAVE.FIT", "a*x"), File("Empty.fit", "")])
            .Complaints);

    [Theory]
    [InlineData("Lab")]
    [InlineData("")]
    [InlineData("ModelDsl")]
    public void Names_that_clash_in_CSharp_still_compile(string rootNamespace)
    {
        string[] models = "Fit Model Parameters Evaluate System ModelDsl Lanes Unsafe T class Class _ τ".Split(' ');
        string text = string.Concat(models.Select(name => $"model {name}(x) {{ param a; y = a*sin(x) }}\n")) + """
            loss equals(u, class = 1, _ = 2) = class*_*u
            loss NamesLosses(u, a = 1, b) = a*b*u
            model Names(options, start, i, var, Values) {
                param class, a, A, a_, _, __, T, t1, k1, dA, x₀, x0
                param Equals, toString, parameters, block, Lanes, nint, τ, _1
                let output = class*a*A*a_*_*__*T*t1*k1*dA*x₀*x0*Equals*toString*parameters*block*Lanes*nint*τ*_1
                item2 = output*options + start*i
                rest = sin(output*var)*Values
                derive double = a*A
                loss equals
            }
            model Wide(
                c1, c2, c3, c4, c5, c6, c7, c8, c9) { param a; curves = a*(c1 + c2 + c3 + c4 + c5 + c6 + c7 + c8 + c9) }
            model Level { param m; curves = m }
            """;
        const string Caller =
            "class C { double M(Names.Parameters p) => p.Class + p.a + p.A + p.τ + FitModel.Evaluate(1, new(2)); }";

        var assembly = Load(
            [File("Names.fit", text), File("2nd try-b.fit", "a*x")],
            rootNamespace.Length == 0 ? Caller : $"namespace {rootNamespace}; {Caller}",
            rootNamespace);
        Assert.Equal("2nd try-b", assembly.GeneratedModel((rootNamespace + ".Model2ndTryB").TrimStart('.')).Name);
    }

    [Fact]
    public void A_project_name_that_is_no_namespace_is_made_one() =>
        Assert.Equal("Wave", Load([WaveFile], "", "3d-lab.class").GeneratedModel("_3d_lab.class.Wave").Name);

    [Fact]
    public void Comments_stay_text()
    {
        const string Text =
            "/// </summary> */ \"; \\u000A & \u202E \uFFFF 😀\nmodel Odd(x) {\n param a\n y = a* # \" \\ <b> \0\n x\n}";
        Assert.Equal(Text, Load([File("<&\".fit", Text + "\nloss own(u) = u")]).GeneratedModel("Lab.Odd").Source);
    }

    private static AdditionalText Read(string name) =>
        File(name, System.IO.File.ReadAllText(Path.Combine(AppContext.BaseDirectory, name)));

    private static (string Compile, string Output) Reasons(GeneratorDriver driver)
    {
        static string Join(IEnumerable<IncrementalGeneratorRunStep> steps) =>
            string.Join(' ', steps.SelectMany(step => step.Outputs).Select(output => output.Reason));

        var result = driver.GetRunResult().Results[0];
        var outputs = result.TrackedOutputSteps.SelectMany(steps => steps.Value);
        return (Join(result.TrackedSteps[FitGenerator.CompileStep]), Join(outputs));
    }
}
