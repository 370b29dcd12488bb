using System.Text.RegularExpressions;
using ModelDsl.Fuzz;
using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests;

public partial class FuzzTests
{
    private static readonly string[] Seeds =
    [
        .. File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Sensors.fit")).Split("\n\nmodel")
            .Select((part, i) => i == 0 ? part : "model" + part),
        "u = a*e^(-k*x) + e; v = if(t < m, √x, x²·π)",
        "fn f(x, k = 2) = x^k\nf(a, k = x)/(1 + exp(-b*x))",
        "model M(x) { param a = 1 in 0..2; const k = 2; y = a*x; derive d = a^k; loss tukey(k) scale k }",
        "0 = hypot(x - cx, y - cy) - r",
        "max(x, 0)^2/3 - x*log(x)",
        "sum(i = 1..3, a[i]*gaussian(x, m[i], s)) + p[0]; constraint 0 < m[1] <= m[2]",
        "model M(x) { const n = 2; param a[i = 1..n] = i; y = sum(k = 1..n, a[k]*x^k); constraint a[1] = 2*a[2] }",
        "complex(u, v) = a + conj(1/(b + 2i*x))^c",
        "f(x) = x > a and not x > b ? np.exp(c.*x) : (x < 0 || !(a > 1))",
        "=IF(x<>0,a*EXP(-(x^2)),PI())",
    ];

    private static readonly string[] Spice =
        ["\n", ";", "0", "inf", "1e308", "e", "y", "///", "\0", "\uD835", "𝑥", "(", ")", "=", "auto", "_", "class"];

    [Fact]
    public void Mutated_text_is_compiled_or_refused_and_its_CSharp_builds()
    {
        var random = new Random(8);
        string[] words = [.. Seeds.SelectMany(Words).Distinct(), .. Spice];
        var accepted = new List<string>();
        for (int i = 0; i < 3000; i++)
        {
            var parts = Words(Seeds[i % Seeds.Length]).ToList();
            for (int edits = random.Next(1, 4); edits > 0; edits--)
            {
                int at = random.Next(parts.Count);
                string word = words[random.Next(words.Length)];
                parts[at] = random.Next(4) switch { 0 => "", 1 => parts[at] + word, _ => word };
            }

            string text = string.Concat(parts);
            FitFile? file = null;
            Assert.True(
                Record.Exception(() => file = FrontEndTarget.Run(text)) is var error && error is null,
                $"{text}\n{error}");
            if (file is { HasErrors: false, Models: [{ IsBare: true }] })
            {
                accepted.Add(text);
            }
        }

        Assert.InRange(accepted.Count, 100, 2000);
        Consumer.Load(accepted.Take(60).Select((text, i) => Consumer.File($"Mutant{i}.fit", text)));
    }

    private static IEnumerable<string> Words(string text) => Word().Matches(text).Select(match => match.Value);

    [GeneratedRegex(@"\w+\s*|\S\s*")]
    private static partial Regex Word();
}
