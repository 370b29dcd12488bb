using ModelDsl.Language.Algebra;

namespace ModelDsl.Language.Kernels;

/// <summary>The straight-line code that both back ends print. Its counts are those of the solver's Kernel.</summary>
internal sealed class KernelProgram(
    int parameters, int columns, int outputs, Routine prepare, Routine evaluate, Routine? differentiate,
    Dictionary<Node, string> names)
{
    public int Parameters { get; } = parameters;

    public int Columns { get; } = columns;

    public int Outputs { get; } = outputs;

    /// <summary>What Prepare passes between its own stages lies after what it passes to the rows.</summary>
    public int Invariants => Prepare.Results.Length + Prepare.Scratch;

    public int Scratch => Math.Max(Evaluate.Scratch, Differentiate?.Scratch ?? 0);

    public Routine Prepare { get; } = prepare;

    public Routine Evaluate { get; } = evaluate;

    /// <summary>Null where no derivative by a parameter is needed, as for a loss.</summary>
    public Routine? Differentiate { get; } = differentiate;

    /// <summary>Whether it gives just the derivative by each parameter before each output.</summary>
    public bool IsOrdinary { get; set; } = true;

    /// <summary>Set for a piece, which also gives derivatives by its columns. The last of those are these.</summary>
    public PieceProgram? Piece { get; set; }

    /// <summary>
    /// Set where the columns come in records: how many each holds. A block then has a column for each kind of record.
    /// </summary>
    public int[]? Records { get; set; }

    /// <summary>The user's own names for some of the nodes.</summary>
    public Dictionary<Node, string> Names { get; } = names;

    /// <summary>The block's column that holds one of the program's, and the place in its record.</summary>
    public (int Column, int Offset) Locate(int column)
    {
        int record = 0;
        for (; Records is not null && column >= Records[record]; record++)
        {
            column -= Records[record];
        }

        return Records is null ? (column, 0) : (record, column);
    }

    /// <summary>The block's columns that a stage reads.</summary>
    public IEnumerable<int> ColumnsOf(Stage stage) => stage.Body
        .FindAll(step => step is { Kind: StepKind.Load, Place: Place.Column })
        .ConvertAll(load => Locate(load.Index).Column).Distinct();
}

/// <summary>One method of a kernel, in stages that are each small enough for the JIT to inline all they call.</summary>
internal sealed class Routine(Node[] results, List<Stage> stages, int scratch, bool isHuge)
{
    /// <summary>What it writes, in order: for each vector of rows, or in Prepare once.</summary>
    public Node[] Results { get; } = results;

    public List<Stage> Stages { get; } = stages;

    public int Scratch { get; } = scratch;

    /// <summary>Whether optimising it would take far longer than most fits.</summary>
    public bool IsHuge { get; } = isHuge;
}

internal sealed class Stage
{
    /// <summary>Loads of what is the same for all rows.</summary>
    public List<Step> Setup { get; } = [];

    /// <summary>
    /// The body of the row loop. An operand that no step defines is a constant, or is computed in place.
    /// </summary>
    public List<Step> Body { get; } = [];

    public int Operations { get; set; }
}

internal enum StepKind
{
    Load,
    Compute,

    /// <summary>Computes a function and its partner at once, such as a sine and a cosine.</summary>
    Twins,
    Store,
}

internal enum Place
{
    Parameter,
    Invariant,
    Column,
    Scratch,
    Output,
}

internal sealed class Step(StepKind kind, Node node, Place place = default, int index = 0)
{
    public StepKind Kind { get; } = kind;

    public Node Node { get; } = node;

    public Place Place { get; } = place;

    public int Index { get; } = index;

    public Node? Partner { get; set; }
}
