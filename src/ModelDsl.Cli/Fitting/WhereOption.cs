using ModelDsl.Cli.Data;
using ModelDsl.Cli.Errors;
using ModelDsl.Cli.Options;
using ModelDsl.Language;
using ModelDsl.Language.Syntax;
using ModelDsl.Tables.Cells;
using ModelDsl.Tables.Columns;

namespace ModelDsl.Cli.Fitting;

/// <summary>Finds the columns behind the names of <c>--where</c>. A data name comes before a header.</summary>
internal static class WhereOption
{
    public static RowFilter Bind(string text, Table table, ColumnBinding binding)
    {
        var formula = RowFormula.Condition(text, Flags.Where.Name);
        string place = $"{Flags.Where.Name} {text}";
        return formula.Names.Length == 0
            ? throw new InputException($"{place}: it names no column. Write it as in --where 'x > 3'.")
            : new(
                text, formula, [.. formula.Names.Zip(formula.Tests, (name, test) => Find(test?.Column ?? name, test))]);

        Column Find(string name, TextTest? test)
        {
            BoundName? bound = binding.Names.FirstOrDefault(own => own.Name == name);
            Column column = bound?.Column ?? ColumnBinder.Named(table, name, [])
                ?? (name[0] == '`' && table.Find(name) is { } index ? table.Columns[index] : null)
                ?? throw new InputException(ColumnBinder.NoSuchColumn(table, place, name).Message
                    + " Put a text in quotes, and a header with spaces in backticks.");
            string? trouble = bound?.Set is not null ? "stands for several columns, but a row is chosen as a whole"
                : test is null && column.Kind == ColumnKind.Text ? $"holds text. Compare it as in {name} == \"on\""
                : test is { IsOrder: true } && column.Kind != ColumnKind.Time
                    ? "holds no dates, and other texts have no order. Use == or !=, or a number without quotes"
                : null;
            return trouble is null ? column : throw new InputException($"{place}: {name} {trouble}.");
        }
    }
}
