using ModelDsl.Cli.Options;
using ModelDsl.Language;
using ModelDsl.Language.Binding;
using ModelDsl.Language.Syntax;
using ModelDsl.Tables.Cells;
using ModelDsl.Tables.Columns;

namespace ModelDsl.Cli.Fitting;

/// <summary>Decides which names of a bare formula are data, from the table's headers and the options.</summary>
internal static class DataNames
{
    /// <param name="text">The formula.</param>
    /// <param name="table">The table, if there is one.</param>
    /// <param name="arguments">The options.</param>
    /// <param name="inputs">Further names that are data.</param>
    public static HashSet<string> Of(string text, Table? table, Arguments arguments, List<string> inputs)
    {
        Dictionary<string, string> chosen = ColumnSets.Chosen(arguments);
        HashSet<string> parameters = [.. FitSettings.NamedParameters(arguments).Except(chosen.Keys)];
        List<string> columns = [.. chosen.Keys, .. inputs];
        if (table is { HasHeader: true })
        {
            // The header of a column that is listed for a name is a mere label, such as "a" or "b".
            IEnumerable<Column> free =
                ColumnSets.Of(table, arguments) is { } sets ? table.Columns.Except(sets.Listed) : table.Columns;
            columns.AddRange(free.Select(c => c.Name).Where(n => !parameters.Contains(n)));
        }

        List<EquationSyntax> equations = FitFile.BareEquations(text, columns);
        var roles = new Roles(equations, columns);
        HashSet<string> data = [.. roles.Inputs, .. roles.Observed];
        bool HasColumn(string name) =>
            chosen.ContainsKey(name) || (table is { HasHeader: true } && table.Find(name) is not null);
        bool IsData(string name) => name is "x" or "y" || HasColumn(name);

        // Among compared models, one's parameter may be what another observes.
        parameters.RemoveWhere(name =>
            equations.Exists(e => (e.Left is null ? "y" : (e.Left as NameSyntax)?.Text) == name) && IsData(name));
        data.ExceptWith(parameters);

        List<List<string>> leftSides = equations.ConvertAll(e => Roles.LeftNames(e).FindAll(data.Contains));
        if (leftSides.Exists(left => left.Count == 0) && roles.Parameters.Contains("y") && !parameters.Contains("y"))
        {
            data.Add("y");
        }

        // Beside x alone, a name without a column is more likely a misspelt observed than a parameter.
        List<string> unmatched = [.. leftSides
            .Where(left => left.Count > 1 && left.Exists(name => name != "x" && IsData(name)))
            .SelectMany(left => left.Where(name => !IsData(name)))];
        if (unmatched.Count > 0 && (table is null || ColumnBinder.ByPlace(data.Count, table, arguments) is null))
        {
            data.ExceptWith(unmatched);
        }

        return data;
    }
}
