using System.Text;

namespace ModelDsl.Language.CSharp;

/// <summary>Gives out the C# names of one scope. No two are equal, and none is reserved.</summary>
internal sealed class Identifiers(params string[] reserved)
{
    private static readonly HashSet<string> Keywords =
    [
        .. ("abstract as async await base bool break byte case catch char checked class const continue decimal default "
            + "delegate do double dynamic else enum event explicit extension extern false file finally fixed float for "
            + "foreach global goto if implicit in int interface internal is lock long nameof namespace new nint "
            + "notnull nuint null object operator out override params partial private protected public readonly record "
            + "ref required return sbyte scoped sealed short sizeof stackalloc static string struct switch this throw "
            + "true try typeof uint ulong unchecked unmanaged unsafe ushort using var virtual void volatile when where "
            + "while with yield __arglist __makeref __reftype __refvalue").Split(' '),
    ];

    private readonly HashSet<string> _taken = [.. reserved, "_"];

    /// <summary>What every object has, and what the compiler adds to a record or a tuple.</summary>
    public static string[] InheritedMembers { get; } =
    [
        "Equals", "GetHashCode", "GetType", "ToString", "MemberwiseClone", "Finalize", "ReferenceEquals", "Deconstruct",
        "PrintMembers", "Clone", "EqualityContract", "CompareTo", "Rest",
    ];

    /// <summary>Words joined with capitals. Greek letters stay as they are: a capital τ would pass for a T.</summary>
    public static string PascalCase(string name)
    {
        var result = new StringBuilder();
        bool startsWord = true;
        foreach (char c in Plain(name))
        {
            if (c != '_')
            {
                result.Append(startsWord && c is not ('µ' or (>= 'Ͱ' and <= 'Ͽ')) ? char.ToUpperInvariant(c) : c);
            }

            startsWord = c == '_';
        }

        return result.Length > 0 && char.IsLetter(result[0]) ? result.ToString() : "_" + result;
    }

    /// <summary>A namespace as MSBuild gives it, which may be any project's name, made legal.</summary>
    public static string Namespace(string name) => string.Join(
        ".", name.Split(['.'], StringSplitOptions.RemoveEmptyEntries).Select(part => new Identifiers().Claim(part)));

    /// <summary>The name itself if it is free, else with underscores after it.</summary>
    public string Claim(string name)
    {
        string candidate = Plain(name);
        candidate = candidate.Length > 0 && (char.IsLetter(candidate[0]) || candidate[0] == '_')
            ? candidate
            : "_" + candidate;
        for (int tries = 0; !_taken.Add(candidate); tries++)
        {
            candidate += tries < 3 ? "_" : CodeText.Digits(_taken.Count);
        }

        return Keywords.Contains(candidate) ? "@" + candidate : candidate;
    }

    /// <summary>
    /// The names in PascalCase. One whose form is taken, as that of a is beside A, keeps its spelling.
    /// </summary>
    public string[] ClaimPascalCase(IReadOnlyList<string> names)
    {
        string[] claimed = new string[names.Count];
        foreach (bool alreadyPascal in (bool[])[true, false])
        {
            for (int i = 0; i < claimed.Length; i++)
            {
                string pascal = PascalCase(names[i]);
                if (pascal == names[i] == alreadyPascal)
                {
                    claimed[i] = Claim(_taken.Contains(pascal) ? names[i] : pascal);
                }
            }
        }

        return claimed;
    }

    /// <summary>Subscript digits become digits, and what else C# forbids in a name an underscore.</summary>
    /// <remarks>Of a header in backticks only the words stay, as in Time_s.</remarks>
    private static string Plain(string name)
    {
        string plain = string.Concat(name.Select(c =>
            c is >= '₀' and <= '₉' ? (char)('0' + c - '₀') : Syntax.Spellings.FindNonLetter("_" + c) < 0 ? c : '_'));
        return Syntax.Spellings.IsQuoted(name)
            ? string.Join("_", plain.Split(['_'], StringSplitOptions.RemoveEmptyEntries))
            : plain;
    }
}
