using ModelDsl.Language.Interactive;
using ModelDsl.Tables.Columns;

namespace ModelDsl.Cli.Options;

/// <summary>Every option of every command.</summary>
internal static class Flags
{
    public static readonly Flag Model = new("--model", "NAME", "Which model of the file.");
    public static readonly Flag Start = new("--start", "a=1", "A start value. The others are searched for.", true);
    public static readonly Flag Fix = new("--fix", "a=1", "Holds a parameter at a value.", true);
    public static readonly Flag Bound = new("--bound", "a=0..inf", "Limits a parameter.", true);
    public static readonly Flag Constraint =
        new("--constraint", "RELATION", "A linear equality or inequality of parameters, as in 'a+b=1' or 'p<q'.", true);

    public static readonly Flag Column =
        new("--column", "x=COLUMN", "Binds a name to a column, by header or number. y=2..4 takes replicates.", true);
    public static readonly Flag Sigma =
        new("--sigma", "[y=]EXPR", "Absolute standard deviations: a column or a formula. Errors are not rescaled.", true);
    public static readonly Flag Weight =
        new("--weight", "[y=]EXPR", "Relative weights, such as '1/fitted^2'. One for x makes the fit orthogonal.", true);
    public static readonly Flag Where =
        new("--where", "CONDITION", "Uses only the rows for which it holds, as in 'x > 3 and state == \"on\"'.");
    public static readonly Flag By = new("--by", "COLUMN", "Fits each group of rows.");
    public static readonly Flag Each =
        new("--each", "y[=2..9]", "Fits each of those columns, or each numeric one without another job, as y.");
    public static readonly Flag Shard = new("--shard", "K/N", "Fits only the Kth of N parts of the groups.");
    public static readonly Flag Shared = new("--shared", "a", "Gives a parameter one value for all groups.", true);

    public static readonly Flag Loss = new(
        "--loss",
        "LOSS",
        string.Join(", ", Editing.LossNames).Replace("l2, l1,", "l2 (default), l1,").Replace("barron", "barron(α)")
            + ", or one from the .fit file; with arguments, as in 'huber(1.5)'. If rows are wrong, try mm.")
    {
        Words = [.. Editing.LossNames],
    };

    public static readonly Flag Scale = new("--scale", "auto|NUMBER", "The size of an ordinary residual.");
    public static readonly Flag Hessian =
        new("--hessian", "auto|irls|triggs", "How the loss's curvature enters a step.");

    public static readonly Flag Solver = new("--solver", "lm|marquardt|gn|gd", "How steps are proposed (lm).");
    public static readonly Flag Lambda = new("--lambda", "NUMBER", "marquardt: the first damping (1).");
    public static readonly Flag Nu = new("--nu", "NUMBER", "marquardt: the factor of the damping (2).");
    public static readonly Flag LearningRate = new("--learning-rate", "NUMBER", "gd: a fixed rate (adaptive).");
    public static readonly Flag MaxIterations = new("--max-iterations", "N", "The most steps from one start (2000).");
    public static readonly Flag Tolerance = new("--tolerance", "T", "The relative accuracy at which to stop (1e-11).");
    public static readonly Flag Search = new("--search", "auto|off|always", "When to search for start values.");
    public static readonly Flag Seed = new("--seed", "N", "Seeds the search and the bootstrap (0).");
    public static readonly Flag Threads = new("--threads", "N", "The most threads (all cores). It changes no result.");
    public static readonly Flag Trace = new("--trace", null, "Prints each step on stderr.");

    public static readonly Flag Interval = new(
        "--interval", "KIND", "wald (default), profile, bootstrap, sandwich or serial.")
    {
        Words = ["wald", "profile", "bootstrap", "sandwich", "serial"],
    };

    public static readonly Flag Level = new("--level", "0.95", "The confidence level.");
    public static readonly Flag Samples = new("--samples", "N", "bootstrap: the number of refits (2000).");

    public static readonly Flag Json = new("--json", null, "Prints JSON.");
    public static readonly Flag Csv = new("--csv", null, "Prints CSV.");
    public static readonly Flag Residuals = new("--residuals", "FILE.csv", "Writes each row's residual and weight.");
    public static readonly Flag Plot = new("--plot", "FILE.svg", "Draws the data, the curve and the residuals.");
    public static readonly Flag Report = new("--report", "FILE.html", "Writes one page with everything.");
    public static readonly Flag Log = new("--log", "x|y|xy", "Makes axes of the plots logarithmic.");
    public static readonly Flag PlotRange =
        new("--range", "LOW..HIGH", "Where to draw a curve (the data's range, else -10..10).");

    public static readonly Flag Rows = new("--rows", "N", "How many rows to show (5).");

    public static readonly Flag Inverse = new("--inverse", null, "Finds the inputs that give measured values.");
    public static readonly Flag Range = new("--range", "LOW..HIGH", "Where --inverse looks (the fitted range).");
    public static readonly Flag Noise =
        new("--noise", "NUMBER", "The standard deviation of a new measurement (the fit's).");

    private static readonly Flag Separator =
        new("--separator", "SEPARATOR", "comma, semicolon, tab, space or a character.");
    private static readonly Flag Decimal = new("--decimal", "point|comma", "The decimal mark.");
    private static readonly Flag Header = new("--header", "LINE|none", "The line that names the columns.");
    private static readonly Flag Encoding = new("--encoding", "NAME", "The text encoding, such as windows-1251.");
    private static readonly Flag Sheet = new("--sheet", "NAME|NUMBER", "Which sheet of a workbook.");
    private static readonly Flag Table = new("--table", "NUMBER", "Which of several tables in a file or a sheet.");
    private static readonly Flag Dates = new("--dates", "dmy|mdy", "How to read 01/02/2024.");
    private static readonly Flag TimeUnit = new("--time-unit", "ms|s|min|h|d", "The unit in which dates are counted.");

    /// <summary>The options of every command that reads a table.</summary>
    public static FlagGroup Reading { get; } = new(
        "Reading the data (found from the file unless given)",
        Separator, Decimal, Header, Encoding, Sheet, Table, Dates, TimeUnit);

    public static TableOptions TableOptions(Arguments arguments) => new()
    {
        Separator = arguments.Text(Separator),
        Decimal = arguments.Text(Decimal),
        Header = arguments.Text(Header),
        Encoding = arguments.Text(Encoding),
        Sheet = arguments.Text(Sheet),
        Table = arguments.Text(Table),
        Dates = arguments.Text(Dates),
        TimeUnit = arguments.Text(TimeUnit),
    };
}
