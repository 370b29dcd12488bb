using ModelDsl.Language.Binding;
using static ModelDsl.Language.CSharp.CodeText;

namespace ModelDsl.Language.CSharp;

/// <summary>
/// Prints the class that users call. Every type is named in full, since the user's own may have any name.
/// A model with mistakes gets the same members, so that its diagnostic is not buried under errors in the callers.
/// </summary>
internal sealed class ModelWriter
{
    /// <summary>The most columns that the solver takes as spans.</summary>
    public const int SpanColumns = 8;

    public const string Span = "global::System.ReadOnlySpan<double>";
    public const string Memory = "global::System.ReadOnlyMemory<double>";

    private const string Result = "global::ModelDsl.FitResult<Parameters>";
    private const string Options = "global::ModelDsl.FitOptions? options = null";
    private const string Refusal =
        "/// <exception cref=\"global::System.ArgumentException\">The data or the options cannot be used.</exception>";

    private readonly CodeText _code;
    private readonly BoundModel _model;
    private readonly string _className;
    private readonly ParametersWriter _parameters;
    private readonly string[] _columns;

    /// <summary>
    /// A type parameter for each column. One that is the whole collection makes the generic overload the best wherever
    /// it applies, whereas with IEnumerable&lt;T&gt; an array would be ambiguous in C# 12.
    /// </summary>
    private readonly string[] _types;

    public ModelWriter(CodeText code, BoundModel model, string className)
    {
        (_code, _model, _className) = (code, model, className);
        _parameters = new(model.Parameters, className);
        var arguments = new Identifiers("options", "start", "parameters", "curves", "Compiled", "Values");
        _columns = [.. model.Inputs.Concat(model.Observed).Concat(model.NoiseColumns).Select(arguments.Claim)];
        _types = [.. _columns.Select(column => arguments.Claim("T" + Identifiers.PascalCase(column)))];
    }

    /// <summary>The names that the class itself cannot have.</summary>
    public static string[] Members { get; } =
        ["Fit", "FitMany", "Evaluate", "Model", "Parameters", "Compiled", "Values"];

    public void Write(Func<BoundLoss, string> loss, string access)
    {
        _code.Gap();
        WriteSummary(_code, _model.Documentation ?? $"The model {_model.Name}.");
        if (_model.Equations.Count > 0)
        {
            var equations = _model.Equations.Where(equation => !equation.IsImaginary)
                .Select(equation => $"<c>{Xml(Comment(equation.Text))}</c>");
            _code.Line($"/// <remarks>{string.Join("; ", equations)}</remarks>");
        }

        _code.Line($"{access} static partial class {_className}");
        _code.Open();
        WriteDefinition(loss);
        _parameters.Write(_code);
        _code.Gap();
        WriteSummary(_code, "The model without its typed parameters, for groups, joint problems and residuals.");
        _code.Line("public static global::ModelDsl.Model Model => Compiled;");
        foreach (bool hasStart in (bool[])[false, true])
        {
            WriteFit(hasStart, ofSequences: false);
            if (_columns.Length > 0)
            {
                WriteFit(hasStart, ofSequences: true);
            }
        }

        foreach (bool hasStart in _model.Inputs.Count == 1 && _model.Observed.Count == 1 && _columns.Length == 2
            ? (bool[])[false, true] : [])
        {
            WriteFitMany(hasStart, ofSequences: false);
            WriteFitMany(hasStart, ofSequences: true);
        }

        string[] inputs = [.. _columns.Take(_model.Inputs.Count)];
        new EvaluateWriter(_code, _model, _className, inputs, _parameters.ToNumbers("parameters")).Write();
        _code.Gap();
        _code.Line($"private static double[] Values(in Parameters p) => [{_parameters.ToNumbers("p")}];");
        _code.Close();
    }

    public static void WriteSummary(CodeText code, string text)
    {
        string[] lines = text.Split('\n');
        lines = lines.Length == 1
            ? [$"<summary>{Xml(text)}</summary>"]
            : ["<summary>", .. lines.Select(Xml), "</summary>"];
        foreach (string line in lines)
        {
            code.Line(("/// " + line).TrimEnd());
        }
    }

    public static string SpreadRole(BoundModel model, BoundSpread spread) =>
        "Spread" + Digits(model.Spreads.IndexOf(spread) + 1);

    private static string List(IEnumerable<string> names) => $"[{Commas(names.Select(Literal))}]";

    private static string Declaration(BoundParameter p) => $"new({Literal(p.Name)}"
        + (p.Start is { } start ? $", start: {Number(start)}" : "")
        + (double.IsInfinity(p.Lower) ? "" : $", lower: {Number(p.Lower)}")
        + (double.IsInfinity(p.Upper) ? "" : $", upper: {Number(p.Upper)}") + "),";

    private static string Declaration(BoundConstraint c) =>
        "new(new global::System.Collections.Generic.Dictionary<string, double> { "
        + Commas(c.Terms.Select(term => $"[{Literal(term.Name)}] = {Number(term.Coefficient)}"))
        + $" }}, lower: {Number(c.Lower)}, upper: {Number(c.Upper)}),";

    private void WriteDefinition(Func<BoundLoss, string> loss)
    {
        const string Field = "private static readonly global::ModelDsl.Models.CompiledModel<Parameters> Compiled =";
        if (_model.Kernel is null)
        {
            _code.Line(Field + " null!; // The model has errors.");
            return;
        }

        _code.Line(Field + " new(new()");
        _code.Open();
        _code.Line($"Name = {Literal(_model.Name)},");
        _code.Line($"Source = {Literal(_model.Source)},");
        _code.Line($"Inputs = {List(_model.Inputs)},");
        _code.Line($"Observed = {List(_model.Observed)},");
        _code.Line("Parameters =");
        _code.Open("[");
        _model.Parameters.ForEach(parameter => _code.Line(Declaration(parameter)));
        _code.Close("],");
        _code.Line($"Residuals = {FileWriter.NewKernel(_className, "Residuals", _model.Kernel)},");
        _code.Line($"Structure = {Literal(_model.Structure!)},");
        if (_model.Sketch is { } sketch)
        {
            _code.Line($"Sketch = {Literal(sketch)},");
        }

        if (_model.DerivedKernel is not null)
        {
            _code.Line($"DerivedNames = {List(_model.DerivedNames)},");
            _code.Line($"Derived = {FileWriter.NewKernel(_className, "Derived", _model.DerivedKernel)},");
        }

        WriteNoise();
        if (_model.Priors.Count > 0)
        {
            var priors = _model.Priors.Select(
                p => $"new({Literal(p.Parameter)}, mean: {Number(p.Mean)}, sigma: {Number(p.Sigma)})");
            _code.Line($"Priors = [{Commas(priors)}],");
        }

        if (_model.Constraints.Count > 0)
        {
            _code.Line("Constraints =");
            _code.Open("[");
            _model.Constraints.ForEach(constraint => _code.Line(Declaration(constraint)));
            _code.Close("],");
        }

        if (_model.Loss is not null)
        {
            _code.Line($"Loss = {loss(_model.Loss)},");
        }

        if (_model.Scale is { } scale)
        {
            _code.Line($"Scale = {Number(scale)},");
        }

        _code.Close($"}}, reader: static p => new({_parameters.FromNumbers}));");
    }

    private void WriteNoise()
    {
        if (_model.ArgumentKernel is not null)
        {
            _code.Line($"Distributions = {List(_model.Equations.Select(equation => equation.Distribution!))},");
            _code.Line(
                $"DistributionArguments = {FileWriter.NewKernel(_className, "Arguments", _model.ArgumentKernel)},");
            _code.Line($"FitsDeviation = {Truth(_model.FitsDeviation)},");
        }

        if (_model.Spreads.Count > 0)
        {
            _code.Line($"NoiseColumns = {List(_model.NoiseColumns)},");
            _code.Line("Spreads =");
            _code.Open("[");
            _model.Spreads.ForEach(spread => _code.Line(
                $"new({Literal(spread.Syntax.Name.Text)}, isWeight: {Truth(spread.Syntax.IsWeight)}, "
                + $"followsFit: {Truth(spread.FollowsFit)}, "
                + $"{FileWriter.NewKernel(_className, SpreadRole(_model, spread))}),"));
            _code.Close("],");
        }

        if (_model.Slopes.Value is not null)
        {
            _code.Line($"Slopes = static () => {FileWriter.NewKernel(_className, "Slopes")},");
        }

        static string Truth(bool value) => value ? "true" : "false";
    }

    private void WriteFit(bool hasStart, bool ofSequences)
    {
        _code.Gap();
        _code.Line($"/// <summary>Fits the model {(hasStart ? "from the given start" : "to data")}"
            + $"{(ofSequences ? ", on lists, arrays or other sequences of numbers" : "")}.</summary>");
        for (int i = 0; i < _columns.Length; i++)
        {
            _code.Describe(_columns[i], i < _model.Inputs.Count ? "An input, row by row."
                : i < _model.Inputs.Count + _model.Observed.Count ? "What was observed, row by row."
                : "What a sigma or a weight uses, row by row.");
        }

        string columns = Commas(_columns);
        (string type, string target, string arguments) = ofSequences ? ("", "FitSequences", $"[{columns}]")
            : _columns.Length <= SpanColumns ? (Span, "FitSpans", columns)
            : (Memory, "FitColumns", $"[{columns}]");
        WriteFitMethod($"{Result} Fit", _columns, type, hasStart, target, arguments);
    }

    private void WriteFitMany(bool hasStart, bool ofSequences)
    {
        _code.Gap();
        WriteSummary(_code, "Fits many curves that share one input. A curve that fails leaves the others whole.");
        _code.Describe(_columns[0], "The input, as long as one curve.");
        _code.Describe("curves", ofSequences
            ? "What was observed: a sequence of numbers for each curve, or one with all curves end to end."
            : "What was observed: all curves, laid end to end.");
        WriteFitMethod(
            $"{Result}[] FitMany",
            [_columns[0], "curves"],
            ofSequences ? "" : Span,
            hasStart,
            ofSequences ? "FitCurveSequences" : "FitCurves",
            $"{_columns[0]}, curves");
    }

    /// <summary>Without a type for the data, each has a type parameter.</summary>
    private void WriteFitMethod(string head, string[] data, string type, bool hasStart, string target, string arguments)
    {
        string[] generics = type == "" ? _types : [];
        if (hasStart)
        {
            _code.Describe("start", "Where to start.");
        }

        _code.Describe("options", "Settings that override the model's own.");
        _code.Line(Refusal);
        _code.Line($"public static {head}{(generics.Length > 0 ? $"<{Commas(generics)}>" : "")}(");
        var formals = data.Select((name, i) => $"{(type == "" ? generics[i] : type)} {name}");
        foreach (string parameter in hasStart ? formals.Append("Parameters start") : formals)
        {
            _code.Line($"    {parameter},");
        }

        string[] ending =
            [$"{Options})", .. generics.Select(name => $"where {name} : global::System.Collections.IEnumerable?")];
        for (int i = 0; i < ending.Length; i++)
        {
            _code.Line($"    {ending[i]}{(i == ending.Length - 1 ? " =>" : "")}");
        }

        _code.Line($"    Compiled.{target}(options, {(hasStart ? "Values(start)" : "[]")}, {arguments});");
    }
}
