using ModelDsl.Tables.Columns;
using ModelDsl.Tables.Sources;

namespace ModelDsl.Tables.Cells;

/// <summary>An open data file. Opening reads its first rows; <see cref="Read"/> converts the columns in use.</summary>
internal abstract class Table(Source source, Settings settings) : IDisposable
{
    public virtual string Name => Source.Name;

    /// <inheritdoc cref="Source.IsPiped"/>
    public bool IsPiped => Source.IsPiped;

    /// <summary>What kind of file it is, in a few words.</summary>
    public abstract string Format { get; }

    public abstract bool HasHeader { get; }

    public abstract IReadOnlyList<Column> Columns { get; }

    internal Settings Settings { get; } = settings;

    /// <summary>What was assumed about the rows above the data.</summary>
    internal virtual IReadOnlyList<string> Notes => [];

    /// <summary>What the first rows of all columns, used or not, show of the decimal mark.</summary>
    internal virtual Evidence Marks => new();

    /// <summary>The separator between cells, which hints at the decimal mark; zero where there is none.</summary>
    internal virtual char Separator => '\0';

    protected Source Source { get; } = source;

    /// <summary>
    /// The index of the column of that name, else of the one that differs in letter case, else of the only one that
    /// differs in a unit too. The name may stand in backticks.
    /// </summary>
    public int? Find(string name) =>
        Find(name, StringComparison.Ordinal) ?? Find(name, StringComparison.OrdinalIgnoreCase)
        ?? FindBare(name, StringComparison.Ordinal) ?? FindBare(name, StringComparison.OrdinalIgnoreCase)
        ?? (name is ['`', .. var header, '`'] ? Find(header) : null);

    public TableData Read(IReadOnlyList<ColumnRequest> requests, CancellationToken cancellation = default) =>
        Read(requests, null, cancellation);

    /// <summary>Reads the rows that a choice keeps. The cells of those that it leaves out may hold anything.</summary>
    public TableData Read(IReadOnlyList<ColumnRequest> requests, RowChoice? choice, CancellationToken cancellation)
    {
        var plans = new ColumnPlan[requests.Count];
        for (int i = 0; i < plans.Length; i++)
        {
            plans[i] = new ColumnPlan(Columns[requests[i].Index], requests[i], Settings);
        }

        try
        {
            // How to read 1,234 or 01/02/2024 may show only in the last row. If the first pass took the wrong
            // reading, a second one follows.
            var conventions = new Conventions(this);
            var store = Scan(new(plans, choice), cancellation);
            store = conventions.Settle(plans, store.Evidence) ? Scan(new(plans, choice), cancellation) : store;
            return store.Finish(conventions.Notes);
        }
        catch (IOException error)
        {
            throw Source.Unreadable(error);
        }
    }

    /// <summary>Up to so many of the first rows, of which a hundred or so are at hand, and what is not data.</summary>
    public abstract Preview Preview(int rows);

    public void Dispose() => Source.Dispose();

    /// <summary>Where a row is, for a message.</summary>
    internal virtual string Place(int line) => $"{Name} line {line}";

    internal TableException Error(int line, Column? column, string problem) => new(column is null
        ? $"{Place(line)}: {problem}"
        : $"{Place(line)}, column {(HasHeader ? TableException.Quote(column.Name) : column.Name)}: {problem}");

    /// <summary>Passes every data row through a <see cref="RowReader"/>.</summary>
    protected abstract ColumnStore Scan(ScanPlan plan, CancellationToken cancellation);

    private int? FindBare(string name, StringComparison comparison)
    {
        int? found = null;
        foreach (var column in Columns)
        {
            if (string.Equals(column.BareName, name, comparison))
            {
                if (found is not null)
                {
                    return null;
                }

                found = column.Index;
            }
        }

        return found;
    }

    private int? Find(string name, StringComparison comparison)
    {
        int? found = null;
        foreach (var column in Columns)
        {
            if (string.Equals(column.Name, name, comparison))
            {
                found = found is not { } first
                    ? column.Index
                    : throw new TableException(
                        $"{Name}: {TableException.Quote(name)} could be column {first + 1} or column "
                        + $"{column.Index + 1}. Choose one by its number, as in --column NAME={first + 1}.");
            }
        }

        return found;
    }
}
