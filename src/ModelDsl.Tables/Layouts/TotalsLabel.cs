namespace ModelDsl.Tables.Layouts;

/// <summary>The words with which people and spreadsheets label a row that sums up the others.</summary>
internal static class TotalsLabel
{
    private const string Sums = "|total|totals|grand total|subtotal|sub-total|sum|sums|σ|∑|summe|gesamt|gesamtsumme"
        + "|gesamtergebnis|ergebnis|insgesamt|somme|total général|totale|somma|totaal|suma|soma|summa|totalt|razem"
        + "|celkem|toplam|итог|итого|всего|сумма|合計|合计|総計|总计|總計|集計|汇总|합계|";

    private const string Sure = Sums + "mean|means|average|averages|avg|median|stdev|std dev|stddev|standard deviation"
        + "|mittelwert|durchschnitt|moyenne|gemiddelde|promedio|среднее|平均|平均值|평균|";

    // These are also names of people, states and elements.
    private const string Doubtful = "|min|max|minimum|maximum|n|count|sd|std|se|sem|cv|rsd|var|variance|range|all"
        + "|overall|media|";

    /// <summary>Whether the label is such a word and nothing else.</summary>
    public static bool Is(string label) => Lists(Sure, Plain(label));

    /// <summary>Whether it is such a word for a sum, and not for another statistic.</summary>
    public static bool IsSum(string label) => Lists(Sums, Plain(label));

    /// <summary>Also true of "Max" and of "Total protein".</summary>
    public static bool MayBe(string label)
    {
        string plain = Plain(label);
        return Lists(Sure, plain) || Lists(Doubtful, plain) || Array.Exists(plain.Split(' '), w => Lists(Sure, w));
    }

    /// <summary>"Total (n=5):" is "total".</summary>
    private static string Plain(string label)
    {
        label = label.IndexOf('(', StringComparison.Ordinal) is > 0 and var open ? label[..open] : label;
        return label.Replace(".", "", StringComparison.Ordinal).Trim(' ', ':', '=', '*').ToLowerInvariant();
    }

    private static bool Lists(string list, string word) => list.Contains($"|{word}|", StringComparison.Ordinal);
}
