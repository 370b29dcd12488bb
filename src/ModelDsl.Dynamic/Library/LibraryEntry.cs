using ModelDsl.Language.Diagnostics;

namespace ModelDsl.Dynamic.Library;

/// <summary>One of the .fit files below this folder. Each holds one model, and has its name.</summary>
/// <param name="Group">Its folder.</param>
/// <param name="Name">The model's name.</param>
internal sealed record LibraryEntry(string Group, string Name)
{
    public const string Prefix = "lib:";

    private const string Resources = "ModelDsl.Dynamic.Library.";

    /// <summary>By group, then by name.</summary>
    public static IReadOnlyList<LibraryEntry> All => field ??= List();

    /// <summary>What stands for it wherever a model does.</summary>
    public string Reference => Prefix + Name;

    public string Text
    {
        get
        {
            using var reader = new StreamReader(
                typeof(LibraryEntry).Assembly.GetManifestResourceStream($"{Resources}{Group}.{Name}.fit")!);
            return reader.ReadToEnd();
        }
    }

    /// <summary>Whether a text starts with the prefix, as no formula can.</summary>
    public static bool IsReference(string? text) =>
        text.AsSpan().TrimStart().StartsWith(Prefix, StringComparison.OrdinalIgnoreCase);

    /// <summary>The entry of a name in any letter case, with or without the prefix.</summary>
    /// <exception cref="LanguageException">There is none.</exception>
    public static LibraryEntry Find(string text)
    {
        text = text.Trim();
        string name = IsReference(text) ? text[Prefix.Length..].TrimStart() : text;
        return All.FirstOrDefault(entry => entry.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw Unknown(text, name);
    }

    private static LibraryEntry[] List()
    {
        string[] resources = Array.FindAll(
            typeof(LibraryEntry).Assembly.GetManifestResourceNames(),
            resource => resource.StartsWith(Resources, StringComparison.Ordinal));
        Array.Sort(resources, StringComparer.Ordinal);
        return Array.ConvertAll(resources, resource =>
        {
            string[] parts = resource.Split('.');
            return new LibraryEntry(parts[^3], parts[^2]);
        });
    }

    private static LanguageException Unknown(string text, string name)
    {
        string[] names = [.. All.Select(entry => entry.Name)];
        string[] longer = Array.FindAll(
            names, known => name.Length > 2 && known.Contains(name, StringComparison.OrdinalIgnoreCase));
        string advice = Spelling.Suggest(name, names)
            ?? (longer is [] ? "modeldsl models lists them" : $"did you mean '{string.Join("' or '", longer)}'?");
        string shown = SourceText.Visible(name.Length > 60 ? name[..60] + "…" : name);
        var span = new TextSpan(text.Length - name.Length, text.Length);
        return new([new(Fault.UnknownModel, new(text), span, $"the library has no model '{shown}'; {advice}")]);
    }
}
