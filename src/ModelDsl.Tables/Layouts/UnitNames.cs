namespace ModelDsl.Tables.Layouts;

/// <summary>Tells a row of units from a row of column names.</summary>
internal static class UnitNames
{
    private const string Prefixes = "fpnuµμmcdhkMGT";

    private const string Prefixed = " m g s A K mol Hz N Pa J W C V F Ω ohm Ohm S T H L l M eV bar rad Gy Sv Bq lm lx "
        + "Wh Ah cal Da U B sec Torr ";

    private const string Words = " sec secs second seconds min mins minute minutes h hr hrs hour hours d day days "
        + "week weeks month months yr year years deg degc degf degree degrees celsius kelvin fahrenheit volt volts "
        + "amp amps ampere ohms watt watts meter meters metre metres gram grams in inch ft lb lbs lbf psi atm mmhg "
        + "rpm ppm ppb db dbm au a.u. arb arb. count counts cps cpm od rfu px pixel pixels percent pct none unit units "
        + "unitless dimensionless usd eur mph ts rn smp avg ";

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

    /// <summary>The unit without its brackets, or null for a dash or a blank.</summary>
    public static string? Bare(string cell)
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
