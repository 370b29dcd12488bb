using ModelDsl.Language.CSharp;
using Placement = (
    ModelDsl.Generator.GeneratedFile File,
    string? HintName,
    ModelDsl.Language.CSharp.GeneratedClass? Clash,
    string? OtherPath);

namespace ModelDsl.Generator;

/// <summary>Gives each file's code a name of its own, and finds the classes that two files would both define.</summary>
internal sealed class Layout
{
    private readonly Dictionary<GeneratedFile, Placement> _placements = [];

    public Layout(IEnumerable<GeneratedFile> files)
    {
        var owners = new Dictionary<string, string>();
        var hintNames = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var file in files.OrderBy(file => file.Path, StringComparer.Ordinal))
        {
            string FullName(GeneratedClass generated) => $"{file.Namespace}.{generated.Name}";
            GeneratedClass? clash = Array.Find(file.Classes, generated => owners.ContainsKey(FullName(generated)));
            if (clash is not null || file.Classes.Length == 0)
            {
                // A project may list one file twice.
                bool isRepeat = clash is not null && owners[FullName(clash)] == file.Path;
                _placements[file] = clash is null || isRepeat
                    ? (file, null, null, null)
                    : (file, null, clash, owners[FullName(clash)]);
                continue;
            }

            Array.ForEach(file.Classes, generated => owners[FullName(generated)] = file.Path);
            string hintName = FileWriter.ClassName(Path.GetFileNameWithoutExtension(file.Path));
            while (!hintNames.Add(hintName))
            {
                hintName += "_";
            }

            _placements[file] = (file, hintName + ".g.cs", null, null);
        }
    }

    /// <summary>Equal from run to run for a file that did not change, which keeps its output cached.</summary>
    public Placement Place(GeneratedFile file) => _placements[file];
}
