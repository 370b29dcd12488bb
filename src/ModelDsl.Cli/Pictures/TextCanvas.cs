using System.Text;
using ModelDsl.Pictures.Figures;

namespace ModelDsl.Cli.Pictures;

/// <summary>A grid of terminal cells. Each holds one symbol, or Braille dots two across and four down.</summary>
internal sealed class TextCanvas(int columns, int rows)
{
    private const char NoDots = '\u2800';

    private readonly char[] _cells = new char[columns * rows];
    private readonly string?[] _styles = new string?[columns * rows];

    public int Column(double position) => Math.Clamp((int)(position * columns), 0, columns - 1);

    /// <summary>Rows count from the top.</summary>
    public int Row(double position) => Math.Clamp((int)((1 - position) * rows), 0, rows - 1);

    /// <param name="spot">Where.</param>
    /// <param name="symbol">What takes the place of all that the cell holds.</param>
    /// <param name="style">The parameters of an ANSI colour code, or null.</param>
    public void Mark(Spot spot, char symbol, string? style)
    {
        int cell = (Row(spot.Y) * columns) + Column(spot.X);
        (_cells[cell], _styles[cell]) = (symbol, style);
    }

    /// <summary>Draws in dots, over any symbol.</summary>
    public void Line(Spot from, Spot to, string? style)
    {
        double dots = Math.Max(Math.Abs(to.X - from.X) * 2 * columns, Math.Abs(to.Y - from.Y) * 4 * rows);
        int steps = (int)dots + 1;
        for (int i = 0; i <= steps; i++)
        {
            Dot(double.Lerp(from.X, to.X, (double)i / steps), double.Lerp(from.Y, to.Y, (double)i / steps), style);
        }
    }

    public string Text(int row, bool colour)
    {
        var text = new StringBuilder();
        string? current = null;
        for (int cell = row * columns; cell < (row + 1) * columns; cell++)
        {
            if (colour && _cells[cell] != 0 && _styles[cell] != current)
            {
                current = _styles[cell];
                text.Append(current is null ? "\e[0m" : $"\e[0;{current}m");
            }

            text.Append(_cells[cell] == 0 ? ' ' : _cells[cell]);
        }

        return text.ToString().TrimEnd() + (current is null ? "" : "\e[0m");
    }

    private void Dot(double x, double y, string? style)
    {
        if (x is >= 0 and < 1 && y is > 0 and <= 1)
        {
            int across = Math.Min((int)(x * 2 * columns), (2 * columns) - 1);
            int down = Math.Min((int)((1 - y) * 4 * rows), (4 * rows) - 1);
            int cell = (down / 4 * columns) + (across / 2);

            // Unicode numbers the six dots of classic Braille first, column by column, and then the bottom two.
            int bit = down % 4 == 3 ? 6 + (across % 2) : (3 * (across % 2)) + (down % 4);
            _cells[cell] = (char)((_cells[cell] >= NoDots ? _cells[cell] : NoDots) | (1 << bit));
            _styles[cell] = style;
        }
    }
}
