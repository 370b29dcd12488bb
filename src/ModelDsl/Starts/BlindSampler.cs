namespace ModelDsl.Starts;

/// <summary>
/// Draws parameters without looking at the formula. Each gets one of the roles that parameters tend to have: a pure
/// number, a position, a width, a rate, a frequency, a period, an amplitude, or any size at all.
/// </summary>
internal sealed class BlindSampler(Draft draft, Probes probes, Chance chance, int inputs, int columns)
{
    public void Draw(Clues clues)
    {
        for (int j = 0; j < draft.Point.Length; j++)
        {
            if (!draft.IsOpen(j))
            {
                continue;
            }

            int role = inputs == 0 ? (chance.Odds(0.5) ? 0 : -1) : chance.Below(12);
            int x = chance.Below(inputs);
            probes.Focus(clues.Anchor(), 1UL << x);
            draft.Set(j, Value(role, x, clues), signed: role is 2 or 3);
        }
    }

    private double Value(int role, int x, Clues clues) => role switch
    {
        0 or 1 => chance.Size(0.2, 6),
        2 or 3 => probes.Cell(Probes.Anchor, x),
        4 or 5 => Width(x),
        6 or 7 => 1 / Width(x),
        8 => clues.Frequency(x) / (chance.Odds(0.7) ? 1 : 2 * Math.PI),
        9 => chance.Odds(0.3) ? 2 * Math.PI / clues.Frequency(x) : Math.Pow(Width(x), chance.Odds(0.5) ? 2 : -2),
        10 => Math.Pow(Math.Abs(probes.Cell(Probes.Anchor, columns - 1)), chance.Odds(0.7) ? 1 : -1) * chance.Size(
            0.3, 3),
        _ => chance.Odds(0.5) ? chance.Size(1e-3, 1e3) : chance.Size(1e-12, 1e12),
    };

    private double Width(int x) => chance.Odds(0.5)
        ? probes.Range(x) * chance.Size(0.03, 3)
        : Math.Abs(probes.Cell(Probes.Near, x) - probes.Cell(Probes.Anchor, x)) * chance.Size(0.5, 2);
}
