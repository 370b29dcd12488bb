using ModelDsl.Language.Algebra;
using ModelDsl.Language.Diagnostics;
using ModelDsl.Language.Syntax;

namespace ModelDsl.Language.Binding;

/// <summary>The <c>fn</c> and <c>loss</c> definitions of a text. They may stand in any order.</summary>
internal sealed class Definitions
{
    private Dictionary<string, BoundFunction> _byName = [];

    /// <summary>The graph that all expressions of the text share.</summary>
    public Graph Graph { get; } = new(Budget.ForBinding());

    /// <summary>The name of each variable of a root or an integral, by its index.</summary>
    public List<string> Variables { get; } = [];

    /// <summary>In the order written.</summary>
    public List<BoundFunction> All { get; private set; } = [];

    /// <summary>The names in statements that could not be parsed, any of which may have been a definition.</summary>
    public HashSet<string> Broken { get; } = [];

    public static bool IsBuiltIn(string name) => Functions.IsReserved(name);

    public BoundFunction? Find(string name) => _byName.TryGetValue(name, out var function) ? function : null;

    /// <summary>The same definitions for binding another text, which then changes nothing that threads share.</summary>
    public Definitions OnNewGraph() => new() { _byName = _byName, All = All };

    public void Bind(List<StatementSyntax> statements, DiagnosticList diagnostics)
    {
        foreach (var statement in statements)
        {
            if (statement is BrokenSyntax broken)
            {
                Broken.UnionWith(broken.Names);
            }
            else if (statement is FunctionSyntax excess && All.Count == Limits.Definitions)
            {
                var limit = new LimitException(Limits.Definitions, "functions and losses", "split the file");
                diagnostics.Report(limit, excess.Name.Span);
                break;
            }
            else if (statement is FunctionSyntax function)
            {
                Declare(function, diagnostics);
            }
        }

        foreach (var function in All.Count == 0 ? All : CalleesFirst(diagnostics))
        {
            diagnostics.WithinLimits(Graph.Budget, function.Syntax.Name.Span, () => BindBody(function, diagnostics));
        }
    }

    /// <summary>The text of the definitions that the statements need, each ending in a line end.</summary>
    public string TextFor(List<StatementSyntax> statements)
    {
        var used = new HashSet<BoundFunction>();
        var pending = new Stack<StatementSyntax>(statements);
        while (All.Count > 0 && pending.Count > 0)
        {
            var statement = pending.Pop();
            var names = statement is LossSyntax loss ? [loss.Call.Name.Text, .. statement.Calls] : statement.Calls;
            foreach (string name in names)
            {
                if (Find(name) is { } function && used.Add(function))
                {
                    Graph.Budget.Spend(1 + (function.Text.Length / 100));
                    pending.Push(function.Syntax);
                }
            }
        }

        return string.Concat(All.FindAll(used.Contains).ConvertAll(function => function.Text + "\n"));
    }

    private void Declare(FunctionSyntax syntax, DiagnosticList diagnostics)
    {
        string name = syntax.Name.Text;
        bool builtIn = name == "if" || IsBuiltIn(name) || (syntax.IsLoss && LossBinder.IsBuiltIn(name));
        if (builtIn || _byName.ContainsKey(name))
        {
            string fault = builtIn ? "is built in" : "is defined twice";
            diagnostics.Report(Fault.DuplicateName, syntax.Name.Span, $"'{name}' {fault}; choose another name");
            return;
        }

        if (syntax.Arguments.Length > Limits.Arguments)
        {
            var limit = new LimitException(Limits.Arguments, "arguments", "split the function");
            diagnostics.Report(limit, syntax.Name.Span);
            Broken.Add(name);
            return;
        }

        All.Add(_byName[name] = new BoundFunction(syntax, diagnostics.Source[syntax.FullSpan]));
    }

    /// <summary>A depth-first order, on a stack of its own since a chain of calls may be as long as the file.</summary>
    private List<BoundFunction> CalleesFirst(DiagnosticList diagnostics)
    {
        var order = new List<BoundFunction>();
        var remaining = new Dictionary<BoundFunction, Queue<string>?>();
        var path = new Stack<BoundFunction>();
        void Visit(BoundFunction function)
        {
            if (!remaining.TryGetValue(function, out var calls))
            {
                remaining[function] = new Queue<string>(function.Syntax.Calls);
                path.Push(function);
            }
            else if (calls is not null)
            {
                diagnostics.Report(Fault.UsedBeforeDefinition, function.Syntax.Name.Span,
                    $"'{function.Name}' calls itself, directly or through other functions; write it without recursion");
            }
        }

        foreach (var root in All)
        {
            Visit(root);
            while (path.Count > 0)
            {
                var calls = remaining[path.Peek()]!;
                if (calls.Count == 0)
                {
                    remaining[path.Peek()] = null;
                    order.Add(path.Pop());
                }
                else if (Find(calls.Dequeue()) is { } callee)
                {
                    Visit(callee);
                }
            }
        }

        return order;
    }

    private void BindBody(BoundFunction function, DiagnosticList diagnostics)
    {
        int errors = diagnostics.ErrorCount;
        var syntax = function.Syntax;
        var scope = new Scope(diagnostics, $"add it to the arguments of '{function.Name}'");
        var binder = new ExpressionBinder(this, scope, diagnostics);
        for (int i = 0; i < syntax.Arguments.Length; i++)
        {
            scope.Declare(syntax.Arguments[i], Graph.Leaf(Operation.Variable, i));
        }

        for (int i = 0; i < syntax.Arguments.Length; i++)
        {
            if (syntax.Defaults[i] is { } given
                && binder.BindNumber(given, "a default", allowInfinite: true) is { } value)
            {
                function.Defaults[i] = Graph.Number(value);
            }
        }

        if (syntax.IsLoss && (syntax.Arguments.Length == 0 || syntax.Defaults[0] is not null))
        {
            diagnostics.Report(Fault.WrongArguments, syntax.Name.Span,
                $"a loss first takes the size of the residual, as in: loss {function.Name}(u, k = 1) = ...");
            return;
        }

        var body = syntax.IsLoss ? binder.Bind(syntax.Body) : binder.BindAny(syntax.Body);
        if (syntax.IsLoss && body.DependsOn(Dependence.Calculus))
        {
            diagnostics.Report(
                Fault.MisplacedCalculus, syntax.Body.Span, "a loss is a closed formula, with no solve or integral");
        }

        if (diagnostics.ErrorCount == errors && !body.DependsOn(Dependence.Error))
        {
            function.Body = Graph.Sort(body);
            if (syntax.IsLoss && !LossBinder.CheckDefaults(function, Graph.Budget, diagnostics))
            {
                function.Body = null;
            }
        }
    }
}
