using System.Globalization;
using ModelDsl.Tables.Cells;

namespace ModelDsl.Tables.Tests;

public class NumberTests
{
    [Theory]
    [InlineData("9007199254740993")]
    [InlineData("9007199254740992.5")]
    [InlineData("4503599627370497.5")]
    [InlineData("1.00000000000000011102230246251565404236316680908203126")]
    [InlineData("9999999999999999999")]
    [InlineData("18446744073709551616")]
    [InlineData("0.000000000000000000000012345678901234567")]
    [InlineData("1.7976931348623157e308")]
    [InlineData("2.2250738585072011e-308")]
    [InlineData("4.9e-324")]
    [InlineData("1e23")]
    [InlineData("-0.0")]
    [InlineData("0e999999999999")]
    public void Hard_cases_round_as_the_framework_does(string text) => AssertSameBits(text);

    [Fact]
    public void Random_numbers_round_as_the_framework_does()
    {
        var random = new Random(1);
        string[] formats = ["R", "E18", "E14", "E6", "G17"];
        for (int i = 0; i < 200_000; i++)
        {
            double value = BitConverter.Int64BitsToDouble(random.NextInt64(0x7FE0_0000_0000_0000));
            AssertSameBits(value.ToString(formats[i % formats.Length], CultureInfo.InvariantCulture));
            string digits = $"{random.NextInt64() >> random.Next(60)}";
            AssertSameBits($"-{digits.Insert(random.Next(digits.Length + 1), ".")}e{random.Next(-30, 30)}");
        }
    }

    [Theory]
    [InlineData("1.2.3")]
    [InlineData("12,34,5")]
    [InlineData("1 2")]
    [InlineData("1e")]
    [InlineData("1e+")]
    [InlineData("-")]
    [InlineData(".")]
    [InlineData("--1")]
    [InlineData("0x10")]
    [InlineData("1.5 V")]
    [InlineData("<0.01")]
    [InlineData("0.12:45")]
    [InlineData("0.12/45")]
    [InlineData("5%")]
    [InlineData("10²")]
    [InlineData("1-3")]
    [InlineData("null")]
    [InlineData("#DIV/0!")]
    public void What_is_not_a_number_is_an_error_with_its_place(string cell) => Assert.StartsWith(
        $"data line 3, column \"y\": \"{cell}\" is not a number",
        Files.Refusal($"x;y\n1;0.5\n2;{cell}\n3;1.5\n4;2\n"));

    [Theory]
    [InlineData("x;y\n1;1,234\n2;2,345\n", 1.234)]
    [InlineData("x,y\n1,1.234\n2,5\n", 1.234)]
    [InlineData("x\ty\n1\t1.234\n2\t2.345\n", 1.234)]
    [InlineData("x\ty\n1\t1,234\n2\t2,5\n", 1.234)]
    [InlineData("x\ty\n0,5\t1,234\n2\t2,345\n", 1.234)]
    [InlineData("x\ty\n1\t1,234\n2\t1,234,567\n", 1234)]
    [InlineData("x\ty\n1\t1,234\n2\t12,34,567\n", 1234)]
    [InlineData("x;y\n0,5;1.234\n2;980\n", 1234)]
    [InlineData("x,y\n0.5,\"1,234\"\n2,980\n", 1234)]
    public void Other_cells_settle_whether_a_mark_parts_thousands(string text, double first)
    {
        var data = Files.Read(text, "y");
        Assert.Equal(first, data.Numbers(0)[0]);
        Assert.Equal(first == 1234, data.Notes.Any(note => note.Contains("as 1234", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("x,y\n1,\"1,234\"\n2,\"2,345\"\n", 1234, 1.234)]
    [InlineData("x\ty\n1\t1,234\n2\t2,345\n", 1234, 1.234)]
    [InlineData("x;y\n1;1,234\n2;980\n", 1234, 1.234)]
    [InlineData("x;y\n1;1.234\n2;2.345\n", 1.234, 1234)]
    [InlineData("x\ty\n1\t1.234\n2\t980\n", 1.234, 1234)]
    public void Two_readings_are_both_named_and_the_option_decides(string text, double withPoint, double withComma)
    {
        Assert.EndsWith(
            FormattableString.Invariant($"could be {withPoint} or {withComma}. ")
            + "Use --decimal point for the first, or --decimal comma for the second.",
            Files.Refusal(text));
        Assert.Equal(withPoint, Files.Read(text, "y", new() { Decimal = "point" }).Numbers(0)[0]);
        Assert.Equal(withComma, Files.Read(text, "y", new() { Decimal = "comma" }).Numbers(0)[0]);
    }

    [Fact]
    public void The_last_row_of_a_large_file_can_settle_the_first()
    {
        string text = "x;y\n" + string.Concat(Enumerable.Repeat("1;1.234\n", 100_000)) + "2;7,5\n";
        double[] y = Files.Read(text, "y").Numbers(0).ToArray();
        Assert.Equal(100_000, y.Count(value => value == 1234));
        Assert.Equal(7.5, y[^1]);
    }

    [Fact]
    public void A_column_with_both_marks_is_refused() => Assert.StartsWith(
        "data line 3, column \"y\": \"2,5\" has a decimal comma, but \"1.5\" on line 2 has a decimal point.",
        Files.Refusal("x;y\n1;1.5\n2;2,5\n"));

    [Fact]
    public void A_cell_against_the_given_mark_is_refused() =>
        Assert.Contains("Check --decimal", Files.Refusal("x;y\n1;1.5\n", new() { Decimal = "comma" }));

    private static void AssertSameBits(string text)
    {
        Assert.True(PlainNumber.TryParse(text, '.', out double value), text);
        double expected = double.Parse(text, CultureInfo.InvariantCulture);
        Assert.True(BitConverter.DoubleToInt64Bits(expected) == BitConverter.DoubleToInt64Bits(value), text);
    }
}
