using ModelDsl.Tables.Columns;

namespace ModelDsl.Tables.Layouts;

/// <summary>Tells units from names, in a row of their own or at the end of a name.</summary>
internal static class UnitNames
{
    private const string Prefixes = "fpnuµμmcdhkMGT";

    private const string Prefixed = " m g s A K mol Hz N Pa J W C V F Ω ohm Ohm S T H L l M eV bar rad Gy Sv Bq lm lx "
        + "Wh Ah cal Da U B sec Torr AU Oe G VA Vpp Vrms VDC VAC ";

    private const string Words = " sec secs second seconds min mins minute minutes h hr hrs hour hours d day days "
        + "week weeks month months yr year years deg degc degf degree degrees celsius kelvin fahrenheit volt volts "
        + "amp amps ampere ohms watt watts meter meters metre metres gram grams in inch ft lb lbs lbf psi atm mmhg "
        + "rpm ppm ppb db dbm au a.u. arb arb. count counts cps cpm od rfu px pixel pixels percent pct none unit units "
        + "unitless dimensionless usd eur mph ts rn smp avg bit bits byte bytes ntu psu cfu emu sccm slm gal ksi "
        + "psia psig kcps lux wt% vol% at% ";

    /// <summary>
    /// True if every cell could be a unit, or if half are units that nobody would use as a name. A ruler of dashes
    /// counts too.
    /// </summary>
    public static bool IsUnitsRow(SampleRow row)
    {
        int possible = 0;
        int plain = 0;
        foreach (string cell in row.Cells)
        {
            if (cell.Length > 0 && (IsUnit(cell) || cell is "1" or "NA" or "N/A" or "n/a"))
            {
                possible++;
                plain += cell.Length > 1 || !char.IsAsciiLetterOrDigit(cell[0]) ? 1 : 0;
            }
        }

        return possible == row.Filled || 2 * plain >= row.Filled;
    }

    /// <summary>
    /// Whether a row holds the units of the one above. Some may be unknown, if the upper row has distinct names that
    /// are no units, and the lower repeats a symbol, is mostly symbols, or has one such as mV that is no name.
    /// </summary>
    public static bool AreUnitsOf(SampleRow row, SampleRow names)
    {
        if (IsUnitsRow(row))
        {
            return true;
        }

        string[] symbols = Array.FindAll(row.Cells, IsSymbol);
        return row.Filled > 2 && names.Cells.Where(cell => cell.Length > 0).Distinct().Count() == names.Filled
            && !Array.Exists(names.Cells, cell => cell.Length > 1 && IsSymbol(cell))
            && (symbols.Distinct().Count() < symbols.Length || symbols.Length > Math.Max(2, row.Filled / 2)
                || Array.Exists(symbols, cell => cell.Length > 1));

        // "V vs. Ref." is a unit with a remark.
        static bool IsSymbol(string cell) => cell.Split(' ')[0] is { Length: > 0 } start
            && (start == "#" || (IsUnit(start) && !Lists(Words, start.ToLowerInvariant())) || start == "s");
    }

    /// <summary>A column with the unit from a row of units, or else from the end of its name.</summary>
    public static Column Column(int index, string name, ColumnKind kind, string? unitCell = null)
    {
        var (bare, unit) = Split(name);
        return new(index, name, kind, (unitCell is null ? null : Bare(unitCell)) ?? unit) { BareName = bare };
    }

    /// <summary>Parts "t (s)", "t [s]", "t/s", "t, s" and "t in s". In "log(x)" and "dx/dt" there is no unit.</summary>
    private static (string Name, string? Unit) Split(string name)
    {
        if (name is [.., ')' or ']'] && Opening(name) is > 0 and var open)
        {
            string inner = name[(open + 1)..^1].Trim();
            bool isUnit = name[open] == '[' || char.IsWhiteSpace(name[open - 1]) || (inner.Length > 0 && IsUnit(inner));
            string bare = name[..open].TrimEnd().TrimEnd('/', ',', '_', ' ');
            return isUnit && bare.Length > 0 ? (bare, Bare(inner)) : (name, null);
        }

        foreach (string joint in (string[])["/", ",", " in "])
        {
            int at = name.IndexOf(joint, StringComparison.Ordinal);
            if (at > 0 && name[(at + joint.Length)..].Trim() is { Length: > 0 } unit && IsUnit(unit))
            {
                return (name[..at].TrimEnd(), Bare(unit));
            }
        }

        return (name, null);
    }

    /// <summary>The index of the bracket that the last character closes, or -1.</summary>
    private static int Opening(string name)
    {
        int i = name.Length - 1;
        for (int depth = 0; i >= 0; i--)
        {
            depth += name[i] is ')' or ']' ? 1 : name[i] is '(' or '[' ? -1 : 0;
            if (depth == 0)
            {
                break;
            }
        }

        return i;
    }

    /// <summary>The unit without its brackets, or null for a dash or a blank.</summary>
    private static string? Bare(string cell)
    {
        string unit = IsBracketed(cell) ? cell[1..^1].Trim() : cell;
        return IsRuler(unit) ? null : unit;
    }

    private static bool IsBracketed(string cell) => cell is ['(', .., ')'] or ['[', .., ']'];

    private static bool IsRuler(string cell) => cell.AsSpan().Trim("-=_–—:+").IsEmpty;

    private static bool IsUnit(string cell)
    {
        if (IsBracketed(cell) || IsRuler(cell) || cell[0] is '°' or '%' or '‰' or '$' or '€' or 'Å')
        {
            return true;
        }

        bool found = false;
        foreach (string factor in cell.Split(['/', '*', '·', ' ', '(', ')'], StringSplitOptions.RemoveEmptyEntries))
        {
            // A power is dropped only where it is plain, since m1 and m2 are names.
            int caret = factor.AsSpan().IndexOfAny('^', '-');
            string symbol = (caret > 0 ? factor[..caret] : factor).TrimEnd('⁻', '¹', '²', '³');
            symbol = symbol.Length < cell.Length && symbol.Length > 1 ? symbol.TrimEnd('2', '3') : symbol;
            if (symbol == "1")
            {
                continue;
            }

            found = Lists(Words, symbol.ToLowerInvariant()) || Lists(Prefixed, symbol) || (symbol.Length > 1
                && symbol is not ("pH" or "dT" or "dV" or "dH")
                && Prefixes.Contains(symbol[0], StringComparison.Ordinal) && Lists(Prefixed, symbol[1..]));
            if (!found)
            {
                return false;
            }
        }

        return found;
    }

    private static bool Lists(string list, string word) => list.Contains($" {word} ", StringComparison.Ordinal);
}
