using ModelDsl.Objectives;

namespace ModelDsl.Starts;

/// <summary>Chooses among the labellings of <see cref="LikeTerms"/>, which all draw the same curve.</summary>
internal static class Symmetry
{
    /// <summary>
    /// The point with its like terms in order of position, but for those that the user has told apart.
    /// </summary>
    public static double[] InOrder(ResidualModel model, ParameterSpace space, Start start, double[] point)
    {
        foreach (LikeTerms family in model.LikeTerms)
        {
            for (int[][] rest = family.Terms; rest.Length > 1;)
            {
                int[] first = rest[0];
                bool IsPeer(int[] term) => term == first || AreAlike(space, start, first, term);
                LikeTerms peers = family with { Terms = Array.FindAll(rest, IsPeer) };
                double[] positions = point.At(Array.ConvertAll(peers.Terms, term => term[family.Position]));
                point = peers.Relabelled(point, Signals.Order(positions));
                rest = Array.FindAll(rest, term => !IsPeer(term));
            }
        }

        return point;
    }

    private static bool AreAlike(ParameterSpace space, Start start, int[] term, int[] other)
    {
        for (int rank = 0; rank < term.Length; rank++)
        {
            (int j, int k) = (term[rank], other[rank]);
            if ((space.Lower[j], space.Upper[j], space.Free[j], start.Unknown[j])
                    != (space.Lower[k], space.Upper[k], space.Free[k], start.Unknown[k])
                || (!start.Unknown[j] && start.Point[j] != start.Point[k])
                || Array.Exists(space.Priors, prior => prior.Parameter == j || prior.Parameter == k))
            {
                return false;
            }
        }

        return true;
    }
}
