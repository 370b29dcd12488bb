using ModelDsl.Language.Binding;
using ModelDsl.Language.CSharp;
using ModelDsl.Language.Diagnostics;
using ModelDsl.Language.Kernels;
using ModelDsl.Language.Syntax;

namespace ModelDsl.Language;

/// <summary>A formula or a .fit file, taken all the way from text to kernels. Mistakes end as diagnostics.</summary>
internal sealed class FitFile
{
    private readonly DiagnosticList _diagnostics;
    private readonly Definitions _definitions = new();

    /// <param name="text">The text.</param>
    /// <param name="fileName">Appears in diagnostics, and names a bare formula.</param>
    /// <param name="columns">The names that a bare formula takes as data.</param>
    /// <param name="isExact">Whether all its other names are parameters, even x and those on the left.</param>
    public FitFile(string text, string? fileName = null, IEnumerable<string>? columns = null, bool isExact = false)
    {
        _diagnostics = new DiagnosticList(new SourceText(text, fileName));
        var statements = Headers.Resolve(FileParser.Parse(_diagnostics, Definitions.IsBuiltIn), columns ??= []);
        _definitions.Bind(statements, _diagnostics);
        BindBlocks(statements);
        BindFormula(statements, columns, isExact);
        if (!HasErrors)
        {
            Compile();
        }

        if (HasErrors)
        {
            Salvage(statements);
        }
    }

    public SourceText Source => _diagnostics.Source;

    public IReadOnlyList<Diagnostic> Diagnostics => _diagnostics.InTextOrder();

    public bool HasErrors => _diagnostics.ErrorCount > 0;

    public List<BoundModel> Models { get; } = [];

    /// <summary>The losses that the text defines.</summary>
    public List<BoundFunction> Losses => _definitions.All.FindAll(function => function.Syntax.IsLoss);

    /// <summary>The name of the file, without folder or extension.</summary>
    public string Stem
    {
        get
        {
            string path = Source.FileName ?? "";
            string name = path.Substring(Math.Max(path.LastIndexOf('/'), path.LastIndexOf('\\')) + 1);
            name = name.LastIndexOf('.') is >= 0 and var dot ? name.Substring(0, dot) : name;
            return name.Length > 0 ? name : "Model";
        }
    }

    /// <summary>The equations of a bare formula, as far as they can be read; none for a text of blocks.</summary>
    public static List<EquationSyntax> BareEquations(string text, IEnumerable<string> columns) =>
    [
        .. Headers.Resolve(FileParser.Parse(new(new SourceText(text, null)), Definitions.IsBuiltIn), columns)
            .OfType<EquationSyntax>(),
    ];

    /// <exception cref="LanguageException">The text has errors.</exception>
    public FitFile Checked()
    {
        _diagnostics.ThrowIfErrors();
        return this;
    }

    /// <summary>The C# that the generator makes of the text.</summary>
    /// <param name="rootNamespace">Where the classes go; null for the global namespace.</param>
    public string ToCSharp(string? rootNamespace = null) => CreateWriter().Write(rootNamespace);

    public FileWriter CreateWriter() => new(Source, Stem, Models, Losses, HasErrors);

    /// <summary>The model of that name, or the only one. A formula that no file names answers to any name.</summary>
    /// <exception cref="LanguageException">There is no such model.</exception>
    public BoundModel GetModel(string? name)
    {
        bool takesAny = Models.Count == 1 && (name is null || (Models[0].IsBare && Source.FileName is null));
        if ((takesAny ? Models[0] : Models.Find(model => model.Name == name)) is { } found)
        {
            return found;
        }

        var names = Models.ConvertAll(model => model.Name);
        string choice = "choose one of " + string.Join(", ", names.Take(20)) + (names.Count > 20 ? ", ..." : "");
        string message = names.Count == 0 ? "there is no model; write a formula, as in: a*x + b"
            : name is null ? $"there are several models; {choice}"
            : $"there is no model '{SourceText.Visible(name)}'; {Spelling.Suggest(name, names) ?? choice}";
        throw new LanguageException(
            [new Diagnostic(Fault.UnknownModel, Source, names.Count == 0 ? default : Models[0].NameSpan, message)]);
    }

    /// <summary>Resolves text such as <c>huber(1.5)</c>, among the built-in losses and those of this file.</summary>
    /// <exception cref="LanguageException">The text names no usable loss.</exception>
    public BoundLoss GetLoss(string text)
    {
        var diagnostics = new DiagnosticList(new SourceText(text, "loss"));
        var statements = FileParser.Parse(diagnostics, Definitions.IsBuiltIn);
        diagnostics.ThrowIfErrors();
        var expression = statements.Count == 1 && statements[0] is EquationSyntax { Left: null } only
            ? only.Right
            : null;
        BoundLoss? loss = null;
        if ((expression is NameSyntax name ? new CallSyntax(name.Span, name, []) : expression) is CallSyntax call)
        {
            var definitions = _definitions.OnNewGraph();
            var binder = new ExpressionBinder(definitions, new Scope(diagnostics, "give a number"), diagnostics);
            diagnostics.WithinLimits(definitions.Graph.Budget, call.Span, () =>
                loss = LossBinder.Bind(call, definitions, binder, diagnostics));
        }
        else
        {
            diagnostics.Report(Fault.UnknownLoss, new TextSpan(0, text.Length), "expected a loss, as in: huber(1.5)");
        }

        diagnostics.ThrowIfErrors();
        return loss!;
    }

    private void BindBlocks(List<StatementSyntax> statements)
    {
        foreach (var statement in statements)
        {
            if (statement is not ModelSyntax { Name: var name } block)
            {
                continue;
            }

            if (Models.Count == Limits.Models)
            {
                _diagnostics.Report(new LimitException(Limits.Models, "models", "split the file"), name.Span);
                return;
            }

            if (name.Text.Length > 0 && Models.Exists(other => other.Name == name.Text))
            {
                _diagnostics.Report(
                    Fault.DuplicateName, name.Span, $"there are two models named '{name.Text}'; rename one");
                continue;
            }

            var model = new BoundModel(name.Text, name.Span, block.Body) { Documentation = block.Documentation };
            Add(model, Source[block.FullSpan], binder => binder.BindBlock(block));
        }
    }

    private void BindFormula(List<StatementSyntax> statements, IEnumerable<string> columns, bool isExact)
    {
        bool hasBlocks = Models.Count > 0;
        int reported = -1;
        foreach (var statement in statements)
        {
            bool isMisplaced = statement is EquationSyntax { Derivative: null } or ConstraintSyntax
                ? hasBlocks
                : statement is not (ModelSyntax or FunctionSyntax or BrokenSyntax);
            if (isMisplaced && statement.Span.Start != reported)
            {
                reported = statement.Span.Start;
                _diagnostics.Report(Fault.MisplacedStatement, statement.Span,
                    "this belongs inside a model; put it in a block, as in: model Name(x) { ... }");
            }
        }

        var equations = statements.FindAll(statement => statement is EquationSyntax { Derivative: null });
        if (!hasBlocks && equations.Count > 0)
        {
            List<StatementSyntax> own = [.. equations, .. statements.OfType<ConstraintSyntax>()];
            var model = new BoundModel(Stem, equations[0].Span, own) { IsBare = true };
            model.Documentation = equations[0].Documentation;
            string text = string.Join(
                "; ", own.Where((s, i) => i == 0 || s.Span.Start != own[i - 1].Span.Start).Select(s => Source[s.Span]));
            Add(model, text, binder => binder.BindFormula(columns, isExact));
        }
    }

    private void Add(BoundModel model, string text, Action<ModelBinder> bind)
    {
        Models.Add(model);
        _diagnostics.WithinLimits(_definitions.Graph.Budget, model.NameSpan, () =>
        {
            bind(new ModelBinder(model, _definitions, _diagnostics));
            model.Definitions = SourceText.WithPlainLineEnds(_definitions.TextFor(model.Statements));
            string separator = model.Definitions.Length > 0 && TokenReader.WouldContinue(text) ? ";" : "";
            model.Source = model.Definitions + separator + SourceText.WithPlainLineEnds(text);
        });
    }

    /// <summary>
    /// Guesses the names that broken statements hold, so that code which calls a model still compiles.
    /// </summary>
    private void Salvage(List<StatementSyntax> statements)
    {
        if (Models.Count == 0 && statements.Exists(statement => statement is BrokenSyntax))
        {
            Models.Add(new BoundModel(Stem, default, statements) { IsBare = true, Inputs = { "x" } });
        }

        foreach (var model in Models)
        {
            (model.Kernel, model.DerivedKernel) = (null, null);
            var broken = model.Statements.OfType<BrokenSyntax>().ToList();
            if (broken.Count > 0 && model.Observed.Count == 0 && !model.Inputs.Contains("y"))
            {
                model.Observed.Add("y");
            }

            var lost = broken.Where(statement => model.IsBare || statement.DeclaresParameters)
                .SelectMany(statement => statement.Names.Except(statement.Calls))
                .Except([.. model.Inputs, .. model.Observed, .. model.Parameters.Select(p => p.Name), "pi", "inf"])
                .Take(Limits.Parameters - model.Parameters.Count);
            model.Parameters.AddRange(lost.Select(name => new BoundParameter(name, null)));
        }
    }

    private void Compile()
    {
        var budget = Budget.ForCompiling();
        foreach (var loss in Losses)
        {
            _diagnostics.WithinLimits(budget, loss.Syntax.Name.Span, () =>
                loss.Kernel =
                    KernelCompiler.CompileLoss(loss.Body![loss.Body.Count - 1], loss.Arguments.Length - 1, budget));
        }

        foreach (var model in Models)
        {
            _diagnostics.WithinLimits(
                budget, model.NameSpan, () => ModelCompiler.Compile(model, _definitions.Variables, budget));
        }
    }
}
