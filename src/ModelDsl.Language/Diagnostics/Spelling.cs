namespace ModelDsl.Language.Diagnostics;

/// <summary>Finds the name that a misspelt one was meant to be.</summary>
internal static class Spelling
{
    /// <summary>"did you mean ...?" for the nearest candidate, or null when none is near.</summary>
    public static string? Suggest(string name, IEnumerable<string> candidates)
    {
        string? best = null;
        int bestDistance = name.Length < 3 ? 1 : name.Length < 6 ? 2 : 3;
        var near = candidates.Where(c => c != name && Math.Abs(c.Length - name.Length) < 3);
        foreach (string candidate in near.Take(2000))
        {
            int distance = Distance(name.ToUpperInvariant(), candidate.ToUpperInvariant());
            if (distance < bestDistance)
            {
                (best, bestDistance) = (candidate, distance);
            }
        }

        return best is null ? null : $"did you mean '{best}'?";
    }

    /// <summary>Edit distance with swaps of neighbours, exact up to 2: only that band of the table is filled.</summary>
    private static int Distance(string a, string b)
    {
        const int Far = 3;
        var table = new int[a.Length + 1, (2 * Far) + 1];
        int At(int i, int j) => Math.Abs(i - j) >= Far ? Far : i == 0 || j == 0 ? i + j : table[i, j - i + Far];

        for (int i = 1; i <= a.Length; i++)
        {
            for (int j = Math.Max(1, i - 2); j <= Math.Min(b.Length, i + 2); j++)
            {
                int cost = Math.Min(At(i - 1, j), At(i, j - 1)) + 1;
                cost = Math.Min(cost, At(i - 1, j - 1) + (a[i - 1] == b[j - 1] ? 0 : 1));
                bool swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
                table[i, j - i + Far] = swapped ? Math.Min(cost, At(i - 2, j - 2) + 1) : cost;
            }
        }

        return At(a.Length, b.Length);
    }
}
