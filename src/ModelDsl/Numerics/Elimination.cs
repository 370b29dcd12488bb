using static ModelDsl.Numerics.Arithmetic;

namespace ModelDsl.Numerics;

/// <summary>
/// A small least-squares system [A b] whose leading unknowns are eliminated by Householder reflections. Each of those
/// has a row of its own on top, for damping and priors, which becomes its row of R. The columns must be of about unit
/// length. One that depends on those before it is marked and passed over.
/// </summary>
internal sealed class Elimination(int maxColumns, int maxHeight)
{
    /// <summary>The top rows one after another, then the body column by column.</summary>
    private readonly double[] _cells = new double[(maxColumns + 1) * (maxColumns + maxHeight)];

    /// <summary>The problem's parameter for each column.</summary>
    public int[] Parameters { get; } = new int[maxColumns];

    public int Columns { get; private set; }

    /// <summary>How many of the columns are eliminated here.</summary>
    public int Leading { get; private set; }

    public int Height { get; private set; }

    /// <summary>Zeroes the system for a new shape.</summary>
    public void Reset(int leading, int columns, int height)
    {
        (Leading, Columns, Height) = (leading, columns, height);
        Array.Clear(_cells, 0, (columns + 1) * (leading + height));
    }

    /// <summary>A column below the top rows; that after the last is the right side.</summary>
    public Span<double> Body(int column) => _cells.AsSpan((Leading * (Columns + 1)) + (column * Height), Height);

    public Span<double> Top(int row) => _cells.AsSpan(row * (Columns + 1), Columns + 1);

    /// <summary>The diagonal of R, or 0 for a dependent column.</summary>
    public double Pivot(int column) => Top(column)[column];

    /// <param name="precision">The relative error of the columns; 0 to take only exact zeros as dependent.</param>
    public void Eliminate(double precision)
    {
        for (int c = 0; c < Leading; c++)
        {
            Span<double> top = Top(c);
            Span<double> column = Body(c);
            double norm = Math.Sqrt((top[c] * top[c]) + Dot(column, column));
            if (norm < 1e-150 || (precision > 0 && norm < 1e-4 && norm < precision * Amplification(c)))
            {
                top.Clear();
                continue;
            }

            double head = top[c] + norm;
            top[c] = -norm;
            for (int k = c + 1; k <= Columns; k++)
            {
                Span<double> other = Body(k);
                double share = ((head * top[k]) + Dot(column, other)) / (norm * head);
                top[k] -= share * head;
                for (int i = 0; i < other.Length; i++)
                {
                    other[i] -= share * column[i];
                }
            }
        }
    }

    /// <summary>Solves for the first few unknowns, given the rest; all by parameter index.</summary>
    public void BackSubstitute(Span<double> unknowns, int count, bool homogeneous)
    {
        for (int c = count - 1; c >= 0; c--)
        {
            Span<double> top = Top(c);
            double sum = homogeneous ? 0 : top[Columns];
            for (int k = c + 1; k < Columns; k++)
            {
                sum += top[k] * unknowns[Parameters[k]];
            }

            unknowns[Parameters[c]] = top[c] == 0 ? 0 : -sum / top[c];
        }
    }

    /// <summary>How much of the earlier columns goes into this one: their errors add up in its rest.</summary>
    public double Amplification(int column)
    {
        Span<double> shares = column <= 256 ? stackalloc double[column] : new double[column];
        double total = 1;
        for (int c = column - 1; c >= 0; c--)
        {
            Span<double> top = Top(c);
            double sum = top[column];
            for (int k = c + 1; k < column; k++)
            {
                sum -= top[k] * shares[k];
            }

            shares[c] = top[c] == 0 ? 0 : sum / top[c];
            total += Math.Abs(shares[c]);
        }

        return total;
    }
}
