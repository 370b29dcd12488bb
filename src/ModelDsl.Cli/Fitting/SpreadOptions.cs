using ModelDsl.Cli.Data;
using ModelDsl.Cli.Errors;
using ModelDsl.Cli.Options;
using ModelDsl.Dynamic.Emit;
using ModelDsl.Language;
using ModelDsl.Language.Diagnostics;
using ModelDsl.Language.Syntax;
using ModelDsl.Tables.Cells;
using ModelDsl.Tables.Columns;

namespace ModelDsl.Cli.Fitting;

/// <summary>
/// What <c>--sigma</c> or <c>--weight</c> say: a column or a formula, for the residuals or for one name.
/// </summary>
internal sealed class SpreadOptions
{
    private readonly Table _table;
    private readonly Flag _flag;
    private readonly List<Entry> _entries = [];

    public SpreadOptions(Table table, Arguments arguments)
    {
        arguments.RequireAtMostOne(Flags.Sigma, Flags.Weight);
        (_table, _flag) = (table, arguments.Has(Flags.Weight) ? Flags.Weight : Flags.Sigma);
        foreach (string text in arguments.Texts(_flag))
        {
            Entry entry = Read(text);
            _entries.Add(!_entries.Exists(other => other.Name == entry.Name) ? entry : throw new InputException(
                $"{_flag.Name} is given twice for {(entry.Name == "" ? "the residuals" : entry.Name)}. Keep one, or name each, as in {_flag.Name} y=…."));
        }
    }

    /// <summary>The column, if one for all residuals is all there is.</summary>
    public Column? Only => _entries is [{ Name: "", Column: { } column }] ? column : null;

    /// <summary>The columns that are named by their headers.</summary>
    public Column?[] Columns => _entries is [] ? [] :
    [
        .. _entries.Select(entry => entry.Column),
        .. _entries.SelectMany(entry => entry.Formula?.Names ?? []).Select(Header),
    ];

    /// <summary>In a formula, a data name of the model comes before a header.</summary>
    public BoundSpread[] Bind(BoundName[] names) => _entries is [] || Only is not null ? [] :
    [
        .. _entries.Select(entry => new BoundSpread(
            entry.Name,
            entry.Text,
            entry.Column is { } column ? [column] : Array.ConvertAll(entry.Formula!.Names, name =>
                Array.Find(names, bound => bound.Name == name)?.Column ?? Header(name)
                    ?? throw ColumnBinder.NoSuchColumn(_table, $"{_flag.Name} {entry.Text}", name)),
            _flag == Flags.Weight,
            entry.Formula is { } formula
                ? new(entry.Name, _flag == Flags.Weight, formula.FollowsFit, new DynamicKernel(formula.Kernel))
                : null)),
    ];

    private Column? Header(string name) =>
        _table.HasHeader && _table.Find(name) is { } index ? _table.Columns[index] : null;

    /// <summary>A whole number alone is a column, but after a name it is a constant.</summary>
    private Entry Read(string text)
    {
        string place = $"{_flag.Name} {text}";
        if (_table.Find(text) is not null || text.All(char.IsAsciiDigit))
        {
            return new("", text, ColumnBinder.Find(_table, text, place), null);
        }

        (string name, string value) = Arguments.SplitAssignment(text) is [var left, [not '=', ..] right]
            && (left is ['`', .., '`'] || left.All(c => char.IsLetterOrDigit(c) || c == '_'))
            ? (Spellings.ReadName(left), right)
            : ("", text);
        try
        {
            return !value.All(char.IsAsciiDigit) && Header(value) is { } column
                ? new(name, text, column, null)
                : new(name, text, null, RowFormula.Spread(value, _flag.Name));
        }
        catch (LanguageException mistake)
        {
            throw new InputException(
                $"{ColumnBinder.NoSuchColumn(_table, place).Message} Nor is it a formula:\n{mistake.Message}");
        }
    }

    private sealed record Entry(string Name, string Text, Column? Column, RowFormula? Formula);
}
