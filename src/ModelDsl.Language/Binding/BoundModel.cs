using ModelDsl.Language.Algebra;
using ModelDsl.Language.Diagnostics;
using ModelDsl.Language.Kernels;
using ModelDsl.Language.Syntax;

namespace ModelDsl.Language.Binding;

/// <summary>A model with every name resolved. One with mistakes has what could be read of it, and no kernel.</summary>
internal sealed class BoundModel(string name, TextSpan nameSpan, List<StatementSyntax> statements)
{
    public string Name { get; } = name;

    public TextSpan NameSpan { get; } = nameSpan;

    /// <summary>The statements of its block, or the equations and constraints of a bare formula.</summary>
    public List<StatementSyntax> Statements { get; } = statements;

    public bool IsBare { get; set; }

    public string? Documentation { get; set; }

    /// <summary>The definitions that it uses, each ending in a line end.</summary>
    public string Definitions { get; set; } = "";

    /// <summary>Its own text, after the definitions that it uses.</summary>
    public string Source { get; set; } = "";

    public List<string> Inputs { get; } = [];

    public List<string> Observed { get; } = [];

    /// <summary>The names that only sigmas or weights use.</summary>
    public List<string> NoiseColumns { get; } = [];

    public List<BoundSpread> Spreads { get; } = [];

    public List<BoundParameter> Parameters { get; } = [];

    public List<BoundEquation> Equations { get; } = [];

    public List<BoundPrior> Priors { get; } = [];

    public List<BoundConstraint> Constraints { get; } = [];

    public List<string> DerivedNames { get; } = [];

    public List<Node> Derived { get; } = [];

    /// <summary>The name of each <c>let</c>.</summary>
    public Dictionary<Node, string> Names { get; } = [];

    /// <summary>The terms of each <c>sum</c>.</summary>
    public Dictionary<Node, Node[]> Sums { get; set; } = [];

    /// <summary>Null for a model without states.</summary>
    public StateSystem? System { get; set; }

    /// <summary>For a model that is no closed formula, its equations with a column for each unknown.</summary>
    public string? Sketch { get; set; }

    public BoundLoss? Loss { get; set; }

    public double? Scale { get; set; }

    public string? Structure { get; set; }

    public KernelProgram? Kernel { get; set; }

    public KernelProgram? DerivedKernel { get; set; }

    /// <summary>Gives the arguments of the equations' distributions; null if they have none.</summary>
    public KernelProgram? ArgumentKernel { get; set; }

    /// <summary>Gives the slopes by the columns, which few fits need; null if there are too many.</summary>
    public Lazy<KernelProgram?> Slopes { get; set; } = new(() => null);

    public bool FitsDeviation =>
        Equations.Exists(e => e.Distribution == "normal" && e.Arguments[1].DependsOn(Dependence.Fitted));
}

internal sealed class BoundParameter(string name, string? documentation)
{
    public string Name { get; } = name;

    public string? Documentation { get; } = documentation;

    public double? Start { get; set; }

    public double Lower { get; set; } = double.NegativeInfinity;

    public double Upper { get; set; } = double.PositiveInfinity;
}

internal sealed class BoundEquation(Node left, Node right, string text)
{
    public Node Left { get; } = left;

    public Node Right { get; } = right;

    public string Text { get; } = text;

    /// <summary>Whether it is the imaginary part of a complex equation, whose real part comes just before.</summary>
    public bool IsImaginary { get; set; }

    /// <summary>The name after <c>~</c>. The right side is then the mean.</summary>
    public string? Distribution { get; set; }

    /// <summary>In the order that the solver takes them.</summary>
    public Node[] Arguments { get; set; } = [];
}

/// <summary>A sigma or a weight. Its columns are those of the model, then the fitted value.</summary>
internal sealed class BoundSpread(SpreadSyntax syntax, Node value, bool followsFit, string text)
{
    public SpreadSyntax Syntax { get; } = syntax;

    public Node Value { get; } = value;

    public bool FollowsFit { get; } = followsFit;

    public string Text { get; } = text;

    public KernelProgram? Kernel { get; set; }
}

internal sealed class BoundPrior(string parameter, double mean, double sigma)
{
    public string Parameter { get; } = parameter;

    public double Mean { get; } = mean;

    public double Sigma { get; } = sigma;
}

/// <summary>A loss with its arguments. Those of a built-in one may stop short, and then take their defaults.</summary>
internal sealed class BoundLoss(string name, double[] arguments, BoundFunction? definition)
{
    public string Name { get; } = name;

    public double[] Arguments { get; } = arguments;

    /// <summary>Null for a built-in loss.</summary>
    public BoundFunction? Definition { get; } = definition;
}

/// <summary>An <c>fn</c> or a user's <c>loss</c>. In its body, variable i is argument i.</summary>
internal sealed class BoundFunction(FunctionSyntax syntax, string text)
{
    public FunctionSyntax Syntax { get; } = syntax;

    public string Name => Syntax.Name.Text;

    /// <summary>The definition as it was written, with its doc comments.</summary>
    public string Text { get; } = text;

    public string[] Arguments { get; } = Array.ConvertAll(syntax.Arguments, argument => argument.Text);

    public Node?[] Defaults { get; } = new Node?[syntax.Arguments.Length];

    /// <summary>The nodes of the body, its root last; null if it has a mistake.</summary>
    public List<Node>? Body { get; set; }

    /// <summary>The kernel of a loss.</summary>
    public KernelProgram? Kernel { get; set; }
}
