using ModelDsl.Language.Algebra;
using ModelDsl.Language.Diagnostics;
using ModelDsl.Language.Syntax;

namespace ModelDsl.Language.Binding;

/// <summary>Binds one model: first it declares every name, then it binds the statements from the top.</summary>
internal sealed class ModelBinder
{
    private readonly BoundModel _model;
    private readonly Definitions _definitions;
    private readonly DiagnosticList _diagnostics;
    private readonly Scope _scope;
    private readonly ExpressionBinder _binder;
    private readonly NoiseBinder _noise;
    private readonly StateBinder _states;
    private readonly Dictionary<string, BoundParameter> _parameters = [];
    private readonly HashSet<StatementSyntax> _duplicates = [];
    private readonly int _errorsBefore;
    private bool _hasLoss, _hasImpliedY;

    public ModelBinder(BoundModel model, Definitions definitions, DiagnosticList diagnostics)
    {
        (_model, _definitions, _diagnostics, _errorsBefore) = (model, definitions, diagnostics, diagnostics.ErrorCount);
        _scope = new Scope(diagnostics, "declare it with 'param', or add it to the model's inputs");
        _binder = new ExpressionBinder(definitions, _scope, diagnostics);
        model.Sums = _binder.Sums;
        _states = new StateBinder(model, definitions.Graph, _binder, _scope, diagnostics);
        _noise = new NoiseBinder(model, _binder, _scope, diagnostics);
    }

    private Graph Graph => _definitions.Graph;

    public void BindFormula(IEnumerable<string> columns, bool isExact)
    {
        var equations = _model.Statements.OfType<EquationSyntax>().ToList();
        var roles = new Roles(equations, columns, isExact);
        _model.Inputs.AddRange(roles.Inputs);
        _model.Observed.AddRange(roles.Observed);
        foreach (string name in roles.Parameters)
        {
            _scope.Define(name, AddParameter(name, null));
        }

        BindStatements();
    }

    public void BindBlock(ModelSyntax syntax)
    {
        foreach (var input in syntax.Inputs)
        {
            if (_scope.Declare(input, null))
            {
                _model.Inputs.Add(input.Text);
            }
        }

        _model.Statements.ForEach(Declare);
        var seen = new HashSet<string>();
        foreach (var statement in _model.Statements)
        {
            if (statement is EquationSyntax { Derivative: null } equation)
            {
                _model.Observed.AddRange(
                    Roles.LeftNames(equation).FindAll(name => !_scope.Contains(name) && seen.Add(name)));
            }
        }

        BindStatements();
    }

    private void Declare(StatementSyntax statement)
    {
        switch (statement)
        {
            case ParameterSyntax parameter when _scope.Declare(parameter.Name, null):
                _scope.Define(parameter.Name.Text, AddParameter(parameter.Name.Text, parameter.Documentation));
                break;
            case ParameterSyntax:
            case StateSyntax state when !_states.Declare(state):
            case DefinitionSyntax definition when !_scope.Declare(definition.Name, null):
                _duplicates.Add(statement);
                break;
            case BrokenSyntax broken:
                _scope.Excused.UnionWith(broken.Names);
                break;
        }
    }

    private Node AddParameter(string name, string? documentation)
    {
        Require(_model.Parameters.Count < Limits.Parameters, Limits.Parameters, "parameters");
        _model.Parameters.Add(_parameters[name] = new BoundParameter(name, documentation));
        return Graph.Leaf(Operation.Parameter, _model.Parameters.Count - 1);
    }

    private static void Require(bool isWithin, int limit, string what)
    {
        if (!isWithin)
        {
            throw new LimitException(limit, what + " in one model", "split it into smaller ones");
        }
    }

    private void BindStatements()
    {
        _noise.DeclareColumns();
        Require(_model.NoiseColumns.Count < Limits.Columns, Limits.Columns, "data columns");
        int column = 0;
        foreach (string name in (string[])[.. _model.Inputs, .. _model.Observed])
        {
            Require(column < Limits.Columns, Limits.Columns, "data columns");
            _scope.Define(name, Graph.Leaf(Operation.Column, column++));
        }

        foreach (var statement in _model.Statements.FindAll(statement => !_duplicates.Contains(statement)))
        {
            switch (statement)
            {
                case ParameterSyntax parameter:
                    BindParameter(parameter);
                    break;
                case DefinitionSyntax definition:
                    _scope.Define(definition.Name.Text, BindDefinition(definition));
                    break;
                case StateSyntax state:
                    _states.Bind(state);
                    break;
                case SignalSyntax signal:
                    _states.Bind(signal);
                    break;
                case EventSyntax change:
                    _states.Bind(change);
                    break;
                case EquationSyntax { Derivative: { } derivative } equation:
                    _states.BindDerivative(derivative, equation.Right);
                    break;
                case EquationSyntax equation:
                    BindEquation(equation);
                    break;
                case ConstraintSyntax constraint:
                    BindConstraint(constraint);
                    break;
                case PriorSyntax prior:
                    BindPrior(prior);
                    break;
                case SpreadSyntax spread:
                    _noise.BindSpread(spread, Graph);
                    break;
                case LossSyntax loss:
                    BindLoss(loss);
                    break;
                case FunctionSyntax function:
                    _diagnostics.Report(Fault.MisplacedStatement, function.Name.Span,
                        $"'{function.Name.Text}' is defined inside a model; move it above the model");
                    break;
            }
        }

        bool isBroken = _model.Statements.Exists(s => s is BrokenSyntax) || _definitions.Broken.Count > 0;
        if (_diagnostics.ErrorCount == _errorsBefore && !isBroken)
        {
            _model.System = _states.Finish();
            _noise.CheckAgreement();
            CheckCompleteness();
        }
    }

    private void BindParameter(ParameterSyntax syntax)
    {
        var parameter = _parameters[syntax.Name.Text];
        parameter.Start = syntax.Start is null ? null : _binder.BindNumber(syntax.Start, "a start value");
        if (syntax.Lower is null)
        {
            return;
        }

        parameter.Lower = _binder.BindNumber(syntax.Lower, "a bound", allowInfinite: true) ?? parameter.Lower;
        parameter.Upper = _binder.BindNumber(syntax.Upper!, "a bound", allowInfinite: true) ?? parameter.Upper;
        if (parameter.Lower >= parameter.Upper)
        {
            _diagnostics.Report(Fault.InvalidValue, syntax.Lower.Span.Through(syntax.Upper!.Span),
                "the lower bound must be below the upper one; to hold a value, use 'const'");
        }
        else if (parameter.Start < parameter.Lower || parameter.Start > parameter.Upper)
        {
            _diagnostics.Report(Fault.InvalidValue, syntax.Start!.Span,
                $"the start of '{parameter.Name}' lies outside its bounds; move one or the other");
        }
    }

    private Node BindDefinition(DefinitionSyntax syntax)
    {
        string name = syntax.Name.Text;
        if (syntax.Keyword == FitLexer.CONST)
        {
            return _binder.BindNumber(syntax.Value, "a 'const'", allowInfinite: true) is { } number
                ? Graph.Number(number)
                : Graph.Leaf(Operation.Error, 0);
        }

        var value = syntax.Keyword == FitLexer.LET ? _binder.BindAny(syntax.Value) : _binder.Bind(syntax.Value);
        if (value.Operands.Length > 0)
        {
            _model.Names[value] = name;
        }

        if (syntax.Keyword == FitLexer.DERIVE)
        {
            Require(_model.Derived.Count < Limits.Equations, Limits.Equations, "derived values");
            _model.DerivedNames.Add(name);
            _model.Derived.Add(value);
            if (value.IsPerRow)
            {
                _diagnostics.Report(Fault.DependsOnData, syntax.Value.Span,
                    $"'{name}' depends on data, but must be one number for the fit; use parameters only");
            }
        }

        return value;
    }

    private void BindEquation(EquationSyntax syntax)
    {
        Require(_model.Equations.Count < Limits.Equations, Limits.Equations, "equations");
        if (syntax.Left is CallSyntax { Name: var name } && !_binder.IsFunction(name.Text)
            && FunctionNames.Resolve(name.Text) is null)
        {
            string advice = Spelling.Suggest(name.Text, Functions.Names) ?? "write the observed name, as in: y = a*x";
            _diagnostics.Report(Fault.UnknownFunction, syntax.Left.Span, $"unknown function '{name.Text}'; {advice}");
            return;
        }

        if (syntax is { Left: null, Right: RelationSyntax comparison })
        {
            _diagnostics.Report(Fault.MisplacedComparison, comparison.Span, comparison.Relation == FitLexer.EQUAL
                ? "an equation is written with a single '='"
                : "a comparison is not an equation; write y = (x < c) for 0 or 1, or: constraint a < b");
            return;
        }

        var parts = _binder.BindParts(syntax.Left ?? new NameSyntax(syntax.Span, "y"));
        var left = parts.Re;
        if (syntax.Left is null && (_hasImpliedY || left.Operation != Operation.Column))
        {
            _diagnostics.Report(Fault.IncompleteModel, syntax.Span, _hasImpliedY
                ? "only one equation can leave out its left side; write one, or join the lines with an operator"
                : "this equation needs a left side, since 'y' is not data here");
        }

        _hasImpliedY |= syntax.Left is null;
        string text = syntax.Lead + _diagnostics.Source[syntax.Rest];
        if (syntax.Distribution is { } call && !_binder.IsFunction(call.Name.Text))
        {
            _model.Equations.Add(
                _noise.BindDistribution(syntax, call, parts.IsReal ? left : _binder.Bind(syntax.Left!), text));
            return;
        }

        var right = _binder.BindParts(syntax.Right);
        _model.Equations.Add(new(left, right.Re, text));
        if (!parts.IsReal)
        {
            _model.Equations.Add(new(parts.Im, right.Im, text) { IsImaginary = true });
        }
        else if (!right.IsReal && !left.DependsOn(Dependence.Error))
        {
            _diagnostics.Report(Fault.InvalidComplex, syntax.Span,
                "only the right side is complex; write complex(re, im) on the left, or take real, imag, abs or arg");
        }
    }

    private void BindConstraint(ConstraintSyntax syntax)
    {
        Require(_model.Constraints.Count < Limits.Parameters, Limits.Parameters, "constraints");
        if (ConstraintBinder.Bind(syntax.Relation, _binder, _model.Parameters.ConvertAll(p => p.Name)) is { } bound)
        {
            _model.Constraints.Add(bound);
        }
    }

    private void BindPrior(PriorSyntax syntax)
    {
        string name = syntax.Name.Text;
        if (!_parameters.ContainsKey(name) && !_scope.Excused.Contains(name) && !_diagnostics.IsFull)
        {
            string advice = Spelling.Suggest(name, _parameters.Keys)
                ?? "a prior belongs to a name declared with 'param'";
            _diagnostics.Report(Fault.UnknownName, syntax.Name.Span, $"'{name}' is not a parameter; {advice}");
        }
        else if (_model.Priors.Exists(prior => prior.Parameter == name))
        {
            _diagnostics.Report(Fault.DuplicateName, syntax.Name.Span, $"'{name}' has two priors; keep one");
        }

        double? mean = _binder.BindNumber(syntax.Mean, "the mean of a prior");
        if (BindPositive(syntax.Sigma, "the sigma of a prior") is { } sigma && mean is not null
            && _parameters.ContainsKey(name))
        {
            _model.Priors.Add(new BoundPrior(name, mean.Value, sigma));
        }
    }

    private void BindLoss(LossSyntax syntax)
    {
        if (_hasLoss)
        {
            _diagnostics.Report(Fault.DuplicateName, syntax.Span, "the model names a loss twice; keep one");
            return;
        }

        _hasLoss = true;
        _model.Loss = LossBinder.Bind(syntax.Call, _definitions, _binder, _diagnostics);
        if (syntax.Scale is not null && (syntax.Scale is not NameSyntax { Text: "auto" } || _scope.Contains("auto")))
        {
            _model.Scale = BindPositive(syntax.Scale, "the scale");
        }
    }

    private double? BindPositive(ExpressionSyntax expression, string what)
    {
        double? value = _binder.BindNumber(expression, what);
        if (value <= 0)
        {
            _diagnostics.Report(Fault.InvalidValue, expression.Span, $"{what} must be above 0");
        }

        return value;
    }

    private void CheckCompleteness()
    {
        int columns = _model.Inputs.Count + _model.Observed.Count;
        string? lack = _model.Equations.Count == 0 && _model.System is null ? "no equation; add one, as in: y = a*x + b"
            : _model.Parameters.Count == 0 ? "no parameter to fit; " + (_model.IsBare
                ? $"all of its names are data ({string.Join(", ", _model.Inputs.Concat(_model.Observed).Take(10))})"
                : "declare one with 'param'")
            : _model.System is not null && _model.Observed.Count == 0
                ? "nothing observed; give the column a name other than its state's, as in: conc = C"
            : columns == 0 ? "no data; put the observed name on the left, as in: y = a*x"
            : null;
        if (lack is not null)
        {
            _diagnostics.Report(Fault.IncompleteModel, _model.NameSpan, $"the model has {lack}");
            return;
        }

        foreach (var statement in _model.Statements)
        {
            if (statement is ParameterSyntax { Name: var name } && !_scope.IsUsed(name.Text))
            {
                _diagnostics.Report(Fault.UnusedParameter, name.Span,
                    $"the parameter '{name.Text}' is never used, so no data can determine it; use it or remove it");
            }
        }
    }
}
