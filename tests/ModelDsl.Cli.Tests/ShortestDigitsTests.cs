using System.Globalization;
using ModelDsl.Cli.Formatting;

namespace ModelDsl.Cli.Tests;

public class ShortestDigitsTests
{
    [Fact]
    public void Numbers_are_written_as_the_runtime_writes_them()
    {
        var random = new Random(1);
        List<double> values = [0, -0.0, 64, 0.5, double.MaxValue, double.Epsilon];
        for (int i = 0; i < 200_000; i++)
        {
            double size = Math.Pow(10, random.Next(-13, 18)), digits = Math.Pow(10, random.Next(8));
            double round = double.Parse($"{random.Next(1, (int)digits + 1)}e{random.Next(-18, 16)}", null);
            values.AddRange((random.NextDouble() - 0.5) * size, round, Math.BitDecrement(round), -random.Next());
        }

        Assert.DoesNotContain(values, value => !ShortestDigits.Format(value, stackalloc char[ShortestDigits.Longest])
            .SequenceEqual(value.ToString(CultureInfo.InvariantCulture)));
    }
}
