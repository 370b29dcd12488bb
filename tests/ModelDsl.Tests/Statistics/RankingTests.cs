namespace ModelDsl.Tests.Statistics;

public class RankingTests
{
    private static readonly double[] X = [1, 2, 3, 4, 5, 6, 7, 8];
    private static readonly double[] Y = [24, 26, 31, 33, 38, 40, 45, 47];

    [Fact]
    public void Fits_come_by_rising_AICc_with_their_Akaike_weights()
    {
        IReadOnlyList<RankedFit> ranking = Ranking.ByAicc(Fit("y = a"), Fit("y = a + b*x"), Fit("y = a + b*x + c*x^2"));

        // The sums of squares are 498 about the mean, and 498 − 144²/42 about the line.
        double level = (8 * Math.Log(498.0 / 8)) + (2.0 * 2 * 8 / 5);
        double line = (8 * Math.Log((498 - (144.0 * 144 / 42)) / 8)) + (2.0 * 3 * 8 / 4);
        Assert.Equal([(1, 1), (2, 2), (0, 3)], ranking.Select(place => (place.Index, place.Rank!.Value)));
        Digits(level - line, ranking[2].DeltaAicc, 9);
        Digits(Math.Exp((line - level) / 2), ranking[2].Weight / ranking[0].Weight, 9);
        Digits(1, ranking.Sum(place => place.Weight), 14);
    }

    [Theory]
    [InlineData("y = a + b*x", "y - x = a", true)]
    [InlineData("y = a + b*x", "-y = a + b*x", true)]
    [InlineData("log(y) = a + b*x", "ln(y/2) - 1 = a*x", true)]
    [InlineData("y/x = a", "y/x = a + b*x", true)]
    [InlineData("y = a + b*x", "log(y - 20) = a + b*x", false)]
    [InlineData("log(y) = a + b*x", "log(y - 20) = a + b*x", false)]
    [InlineData("y = a + b*x", "y/x = a + b*x", false)]
    [InlineData("y = a + b*x", "y/1000 = a + b*x", false)]
    public void Left_sides_must_be_the_same_however_they_are_written(string first, string second, bool same)
    {
        Assert.Equal(same, Ranking.AreComparable([Fit(first), Fit(second)], out string? reason));
        Assert.Equal(same, reason?.Contains("different scales", StringComparison.Ordinal) != true);
    }

    [Fact]
    public void Fits_of_other_rows_weights_or_losses_are_refused()
    {
        FitResult plain = Fit("y = a + b*x");

        Refused("other rows", Formulas.Line.Fit(X.AsSpan(1), Y.AsSpan(1)));
        Refused("other rows", Formulas.Line.Fit(X, X));
        Refused("other rows or weights", Formulas.Line.Fit(X, Y, new() { Weights = X }));
        Refused("needs least squares", Formulas.Line.Fit(X, Y, new() { Loss = Loss.Huber() }));
        Refused("priors", new Problem().Add(Formulas.Line, [X, Y]).AddPrior(Formulas.Line.Parameters[0], 3, 1).Fit());

        void Refused(string reason, FitResult other) => Assert.Contains(
            reason, Assert.Throws<ArgumentException>(
                () => Ranking.ByAicc(plain, other)).Message, StringComparison.Ordinal);
    }

    private static FitResult Fit(string formula)
    {
        Model model = Model.Parse(formula);
        return model.Fit(model.Inputs.Count == 0 ? [Y] : [X, Y]);
    }
}
