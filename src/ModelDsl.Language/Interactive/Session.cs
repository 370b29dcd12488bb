using ModelDsl.Language.Algebra;
using ModelDsl.Language.Binding;
using ModelDsl.Language.Diagnostics;
using ModelDsl.Language.Kernels;
using ModelDsl.Language.Syntax;

namespace ModelDsl.Language.Interactive;

internal enum EntryKind
{
    /// <summary>Nothing but spaces and comments.</summary>
    Empty,
    Expression,

    /// <summary><c>name = expression</c>.</summary>
    Assignment,

    /// <summary>One or more of <c>fn</c>, <c>loss</c> and <c>model</c>.</summary>
    Definitions,
}

/// <summary>
/// The definitions and variables of a REPL. Mistakes are LanguageExceptions, and change nothing.
/// A new text is compiled with the earlier definitions after it, so its places are its own.
/// </summary>
internal sealed class Session
{
    private const string EntryName = "input";

    private readonly List<(string Name, bool IsModel, string Text)> _definitions = [];

    public Dictionary<string, double> Variables { get; } = [];

    /// <summary>Runs a kernel on columns of so many rows. Without it, no root or integral can be calculated.</summary>
    public Func<KernelProgram, double[][], int, double[]>? Runner { get; set; }

    /// <summary>The names of the <c>fn</c> and <c>loss</c> definitions.</summary>
    public IEnumerable<string> FunctionNames => _definitions.Where(d => !d.IsModel).Select(d => d.Name);

    public IEnumerable<string> ModelNames => _definitions.Where(d => d.IsModel).Select(d => d.Name);

    /// <summary>The text of each definition, oldest first.</summary>
    public IEnumerable<string> DefinitionTexts => _definitions.Select(d => d.Text);

    public static EntryKind Classify(string text) => Parse(text, EntryName) switch
    {
        { Count: 0 } => EntryKind.Empty,
        var all when all.Exists(statement => statement is not EquationSyntax) => EntryKind.Definitions,
        var all => ((EquationSyntax)all[0]).Left is null ? EntryKind.Expression : EntryKind.Assignment,
    };

    /// <summary>Adds definitions, each in place of an earlier one of its name, and gives their names.</summary>
    /// <param name="text">An entry or a file. A bare formula is allowed in a file, and takes its name.</param>
    /// <param name="fileName">The file, if the text is one.</param>
    public IReadOnlyList<string> Define(string text, string? fileName = null)
    {
        var source = new SourceText(text, fileName ?? EntryName);
        var statements = Parse(text, source.FileName);
        var file = new FitFile(Extend(text, statements), source.FileName).Checked();
        var added = new List<(string Name, bool IsModel, string Text)>();
        foreach (var statement in statements)
        {
            if (statement is FunctionSyntax function)
            {
                added.Add((function.Name.Text, false, source[function.FullSpan]));
            }
            else if (statement is EquationSyntax && fileName is null)
            {
                throw Mistake(source, statement.Span, "enter an equation apart from the definitions");
            }
        }

        added.AddRange(
            file.Models.Select(model => (model.Name, true, model.Source.Substring(model.Definitions.Length))));
        _definitions.RemoveAll(old => added.Exists(d => d.Name == old.Name && d.IsModel == old.IsModel));
        _definitions.AddRange(added);
        return added.ConvertAll(definition => definition.Name);
    }

    /// <summary>
    /// The text followed by the session's <c>fn</c> and <c>loss</c> definitions, ready to be compiled.
    /// </summary>
    public string WithDefinitions(string text, string? fileName = null) => Extend(text, Parse(text, fileName));

    /// <summary>The text of a defined model with all that it needs, or null if there is none of that name.</summary>
    public string? FindModel(string name) =>
        _definitions.Find(d => d.IsModel && d.Name == name).Text is { } text ? WithDefinitions(text) : null;

    /// <summary>Reads an expression or an assignment, which definitions may precede. It sets no variable.</summary>
    public Formula Read(string text)
    {
        var diagnostics = new DiagnosticList(new SourceText(WithDefinitions(text, EntryName), EntryName));
        var statements = FileParser.Parse(diagnostics, Definitions.IsBuiltIn);
        var own = statements.FindAll(statement => statement is not FunctionSyntax);
        if (own.Count != 1 || own[0] is not EquationSyntax equation)
        {
            var span = own.Count == 0 ? default : own[own[0] is EquationSyntax ? 1 : 0].Span;
            throw Mistake(diagnostics.Source, span, "expected one expression, or one assignment as in k = 7");
        }

        if (equation.Left is not (null or NameSyntax { IsConstant: false }))
        {
            throw Mistake(diagnostics.Source, equation.Left.Span, equation.Left is CallSyntax
                ? "only a name can be given a value; a function is defined as in: fn f(x) = 2*x"
                : "only a name other than pi and inf can be given a value");
        }

        var definitions = new Definitions();
        definitions.Bind(statements, diagnostics);
        var names = new List<NameSyntax>();
        equation.Right.CollectNames(names);
        names.AddRange(Variables.ContainsKey("e") ? [new NameSyntax(equation.Span, "e")] : []);
        var seen = new HashSet<string>();
        names = names.FindAll(name => seen.Add(name.Text));

        Node? root = null;
        diagnostics.WithinLimits(definitions.Graph.Budget, equation.Span, () =>
        {
            var scope = new Scope(diagnostics, "") { DeclaresE = Variables.ContainsKey("e") };
            for (int i = 0; i < names.Count; i++)
            {
                scope.Define(names[i].Text, definitions.Graph.Leaf(Operation.Variable, i));
            }

            root = new ExpressionBinder(definitions, scope, diagnostics).Bind(equation.Right);
        });
        diagnostics.ThrowIfErrors();
        return new Formula(root!, names, diagnostics.Source, (equation.Left as NameSyntax)?.Text)
        {
            Variables = definitions.Variables,
            Runner = Runner,
        };
    }

    /// <summary>
    /// A model as the text of a .fit file: a block with the given settings, and the definitions it needs.
    /// </summary>
    /// <param name="source">The model's Source.</param>
    /// <param name="data">The names of its inputs and observed.</param>
    /// <param name="settings">What to write in place of the model's own.</param>
    public string Save(string source, IEnumerable<string> data, SavedSettings settings)
    {
        var file = new FitFile(source, null, data, isExact: true).Checked();
        var model = file.GetModel(null);
        string block = BlockWriter.Write(model, file.Source, settings);
        var saved = new FitFile(WithDefinitions(model.Definitions + block)).Checked().GetModel(null);
        return saved.Definitions + (saved.Definitions.Length > 0 ? "\n" : "") + block;
    }

    private static List<StatementSyntax> Parse(string text, string? name)
    {
        var diagnostics = new DiagnosticList(new SourceText(text, name));
        var statements = FileParser.Parse(diagnostics, Definitions.IsBuiltIn);
        diagnostics.ThrowIfErrors();
        return statements;
    }

    private static LanguageException Mistake(SourceText source, TextSpan span, string message) =>
        new([new Diagnostic(Fault.MisplacedStatement, source, span, message)]);

    private string Extend(string text, List<StatementSyntax> statements)
    {
        var redefined = new HashSet<string>(statements.OfType<FunctionSyntax>().Select(function => function.Name.Text));
        var kept = _definitions.Where(d => !d.IsModel && !redefined.Contains(d.Name));
        return text + string.Concat(kept.Select(d => "\n;\n" + d.Text));
    }
}
