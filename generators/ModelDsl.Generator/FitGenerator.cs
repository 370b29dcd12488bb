using Microsoft.CodeAnalysis;

namespace ModelDsl.Generator;

/// <summary>
/// Compiles each .fit file of a project into C#. No step reads the compilation, so editing C# reruns nothing, and
/// editing one file recompiles only that file.
/// </summary>
[Generator(LanguageNames.CSharp)]
public sealed class FitGenerator : IIncrementalGenerator
{
    internal const string CompileStep = "Compile", PlaceStep = "Place";

    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        var settings = context.AnalyzerConfigOptionsProvider
            .Select(static (options, _) => ProjectSettings.Of(options.GlobalOptions));

        var files = context.AdditionalTextsProvider
            .Where(static file => file.Path.EndsWith(".fit", StringComparison.OrdinalIgnoreCase))
            .Select(static (file, cancellation) => (file.Path, Text: file.GetText(cancellation)?.ToString()))
            .Combine(settings)
            .Select(static (input, _) => new GeneratedFile(input.Left.Path, input.Left.Text, input.Right))
            .WithTrackingName(CompileStep);

        var layout = files.Collect().Select(static (all, _) => new Layout(all));
        var placed = files.Combine(layout)
            .Select(static (input, _) => input.Right.Place(input.Left))
            .WithTrackingName(PlaceStep);

        context.RegisterSourceOutput(placed, static (output, placement) =>
        {
            var (file, hintName, clash, otherPath) = placement;
            foreach (var diagnostic in file.Diagnostics)
            {
                output.ReportDiagnostic(Reporting.Convert(diagnostic, file.Path));
            }

            if (clash is not null)
            {
                output.ReportDiagnostic(Reporting.DuplicateClass(file, clash, otherPath!));
            }
            else if (hintName is not null)
            {
                output.AddSource(hintName, file.Code);
            }
        });
    }
}
