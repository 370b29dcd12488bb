using ModelDsl.Cli.Data;
using ModelDsl.Cli.Errors;
using ModelDsl.Cli.Formatting;
using ModelDsl.Cli.Options;
using ModelDsl.Cli.Terminals;
using ModelDsl.Language;
using ModelDsl.Language.Interactive;
using ModelDsl.Tables.Cells;
using ModelDsl.Tables.Columns;

namespace ModelDsl.Cli.Fitting;

/// <summary>
/// Several data files as the groups of one fit. A first pass over their headers settles the model, and a second reads
/// their rows. One file is open at a time.
/// </summary>
internal sealed class DataFiles : IDisposable
{
    private readonly List<string> _paths;
    private readonly List<string> _own;
    private readonly Arguments _arguments;
    private readonly Func<string, Table> _open;
    private readonly Dictionary<string, string> _errors = [];
    private readonly HashSet<string> _unopened = [];

    /// <summary>The tables that came through pipes, which give their bytes only once.</summary>
    private readonly Dictionary<string, Table> _piped = [];

    /// <summary>The binding of the file that the model was compiled against, if that has a header.</summary>
    private ColumnBinding? _pattern;

    public DataFiles(List<string> paths, Arguments arguments, Func<string, Table> open)
    {
        if (paths.CountBy(path => path).FirstOrDefault(path => path.Value > 1).Key is { } twice)
        {
            throw new InputException($"{twice} is given twice, but each file is one group. Keep one.");
        }

        // A slip in an option is no fault of any file.
        _ = new Settings(Flags.TableOptions(arguments));
        (_paths, _own, _arguments, _open) = (paths, Shard.Of(arguments)?.Take(paths) ?? paths, arguments, open);
    }

    private bool IsShard => _own.Count < _paths.Count;

    /// <summary>
    /// Compiles the model against the file that has most of its names, so that a file which lacks a column cannot
    /// turn that name into a parameter.
    /// </summary>
    public ModelChoice Choose(ModelText text)
    {
        ModelChoice? choice = Choose(text, _own);
        if (IsShard && choice is null or { LacksInput: true } && FitFile.BareEquations(text.Text, []).Count > 0)
        {
            // Only a header can tell the data of a formula from its parameters, and all shards must agree on those.
            choice = _paths.Except(_own).Where(path => path != "-").Select(path => Choose(text, [path]))
                .FirstOrDefault(other => other is { LacksInput: false }) ?? choice ?? throw NoneReadable();
        }

        return choice ?? (IsShard ? new(text, null, _arguments) : throw NoneReadable());
    }

    public FitData Read(Model model, ProgressBar? bar)
    {
        List<DataPart> parts = [];
        FitData? first = null;
        foreach ((int done, string path) in _own.Index())
        {
            bar?.Report((double)done / _own.Count);
            List<DataPart>? own = Try(path, table => Read(model, table, first));
            parts.AddRange(own?.Select(part => part.In(path)) ?? [new() { Label = path, Error = _errors[path] }]);
            first ??= own?.Find(part => part.Data is not null)!.Data;
        }

        if (IsShard && first?.All.FirstOrDefault(column => column.Time is not null) is { } dated)
        {
            throw new InputException($"--shard cannot split files with dates: each part would count {dated.Name} "
                + "from its own first file. Give the times as numbers, or fit all files at once.");
        }

        string by = _arguments.Has(Flags.By) || _arguments.Has(Flags.Each) ? "group" : "file";
        return first is null && !IsShard
            ? throw NoneReadable()
            : new(parts, first ?? new(model), Numbers.Count(_own.Count, "file"), by);
    }

    public void Dispose()
    {
        foreach (Table table in _piped.Values)
        {
            table.Dispose();
        }
    }

    private ModelChoice? Choose(ModelText text, List<string> paths)
    {
        HashSet<string> names =
            ["x", "y", .. Editing.Tokens(text.Text).Select(token => text.Text.Substring(token.Start, token.Length))];
        HashSet<string> alike = new(names, StringComparer.OrdinalIgnoreCase);
        Survey Look(string path, Table table) => new(
            path,
            string.Join('\n', table.Columns.Select(column => $"{column.Kind} {column.Name}")),
            table.Columns.Sum(column => names.Contains(column.Name) ? 2 : alike.Contains(column.Name) ? 1 : 0));

        return paths.Select(path => Try(path, table => Look(path, table))).OfType<Survey>()
            .DistinctBy(survey => survey.Layout).OrderByDescending(survey => survey.Matches)
            .Select(survey => Try(survey.Path, table => Choose(text, table)))
            .FirstOrDefault(choice => choice is not null);
    }

    private ModelChoice Choose(ModelText text, Table table)
    {
        var choice = new ModelChoice(text, table, _arguments);
        ColumnBinding binding = ColumnBinder.For(choice.Model, table, _arguments);
        _pattern = table.HasHeader ? binding : null;
        return choice;
    }

    /// <summary>Dates are counted on the axis of the first file, since a stored fit has one for all groups.</summary>
    private List<DataPart> Read(Model model, Table table, FitData? first)
    {
        ColumnBinding binding = ColumnBinder.For(model, table, _arguments, _pattern);
        BoundName OnAxis(BoundName name) =>
            name with { Time = first?.All.FirstOrDefault(column => column.Name == name.Name)?.Time };
        binding = binding with
        {
            Names = [.. binding.Names.Select(OnAxis)],
            NoiseColumns = [.. binding.NoiseColumns.Select(OnAxis)],
        };

        List<DataPart> parts = DataPart.Read(table, binding, default);
        FitData data = parts.Find(part => part.Data is not null)!.Data!;
        static IEnumerable<TimeAxis?> Axes(FitData read) => read.All.Select(column => column.Time);
        return first is null || Axes(first).SequenceEqual(Axes(data)) ? parts : throw new InputException(
            $"{table.Name} does not have its dates and numbers in the columns where {first.Source} has them.");
    }

    /// <summary>Gives null if the file is at fault, and keeps the reason.</summary>
    private T? Try<T>(string path, Func<Table, T> work)
        where T : class
    {
        Table? table = null;
        try
        {
            // A second try would find a pipe empty, or wait for it forever.
            if (!_piped.TryGetValue(path, out table) && _unopened.Contains(path))
            {
                return null;
            }

            table ??= _open(path);
            return work(table);
        }
        catch (Exception error) when (DataPart.IsUnreadable(error))
        {
            _errors[path] = error.Message;
            _unopened.UnionWith(table is null ? [path] : []);
            return null;
        }
        finally
        {
            if (table is { IsPiped: true })
            {
                _piped[path] = table;
            }
            else
            {
                table?.Dispose();
            }
        }
    }

    /// <summary>A file that opens tells more than one that does not: the fault may lie in the options.</summary>
    private InputException NoneReadable() => new($"None of the {_paths.Count} files can be used. "
        + _errors[_paths.Find(path => _errors.ContainsKey(path) && !_unopened.Contains(path)) ?? _errors.Keys.First()]);

    /// <summary>A file's headers and kinds of columns, and how well those match the names of the model.</summary>
    private sealed record Survey(string Path, string Layout, int Matches);
}
