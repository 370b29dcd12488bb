using static ModelDsl.Numerics.Arithmetic;

namespace ModelDsl.Numerics;

/// <summary>
/// Minimises Σ|rᵢ + aᵢ·δ| + g·δ, after Barrodale and Roberts. A vertex is a set of p rows with zero residual. Each
/// exchange frees one of them and follows that edge, across as many sign changes as lower the cost, to a new zero.
/// </summary>
internal sealed class Simplex(int rows, int unknowns)
{
    private readonly double[] _matrix = new double[rows * unknowns];

    /// <summary>The side that each row is on, which a zero residual does not tell; 0 in the vertex.</summary>
    private readonly int[] _signs = new int[rows];

    /// <summary>Edge k changes the k-th residual of the vertex by 1, and keeps the others at zero.</summary>
    private readonly double[][] _edges = new double[unknowns][];

    /// <summary>The rows of the vertex; −1 where there is none yet, and the edge is just an axis.</summary>
    private readonly int[] _vertex = new int[unknowns];

    private readonly double[] _rates = new double[rows];
    private readonly double[] _distances = new double[rows];
    private readonly int[] _crossing = new int[rows];

    public double[] Residuals { get; } = new double[rows];

    public Span<double> Row(int row) => _matrix.AsSpan(row * unknowns, unknowns);

    /// <summary>Returns δ, or null if the cost falls without end or the exchanges cycle.</summary>
    public double[]? Solve(double[] pull)
    {
        for (int k = 0; k < unknowns; k++)
        {
            (_edges[k], _vertex[k]) = (new double[unknowns], -1);
            _edges[k][k] = 1;
        }

        for (int i = 0; i < rows; i++)
        {
            _signs[i] = Residuals[i] < 0 ? -1 : 1;
        }

        var step = new double[unknowns];
        for (int exchange = 0; exchange < 200 + (40 * unknowns); exchange++)
        {
            (int edge, double slope) = Steepest(pull);
            if (edge < 0)
            {
                return step;
            }

            if (!Follow(edge, slope, step))
            {
                return null;
            }
        }

        return null;
    }

    /// <summary>The edge to leave by, and the slope along it of the rows outside the vertex.</summary>
    private (int Edge, double Slope) Steepest(double[] pull)
    {
        double[] gradient = [.. pull];
        for (int i = 0; i < rows; i++)
        {
            Add(gradient, _signs[i], Row(i));
        }

        (int best, double steepest) = (-1, 1 + 1e-9);
        for (int k = 0; k < unknowns; k++)
        {
            double slope = Dot(gradient, _edges[k]);
            if (_vertex[k] < 0)
            {
                return (k, slope);
            }

            (best, steepest) = Math.Abs(slope) > Math.Abs(steepest) ? (k, slope) : (best, steepest);
        }

        return (best, steepest);
    }

    private bool Follow(int edge, double slope, double[] step)
    {
        int direction = slope > 0 ? -1 : 1;
        int count = 0;
        for (int i = 0; i < rows; i++)
        {
            _rates[i] = direction * Dot(Row(i), _edges[edge]);
            if (_signs[i] * _rates[i] < 0)
            {
                (_distances[count], _crossing[count++]) = (Math.Abs(Residuals[i] / _rates[i]), i);
            }
        }

        Array.Sort(_distances, _crossing, 0, count);
        double descent = (_vertex[edge] < 0 ? 0 : 1) - Math.Abs(slope);
        int stop = 0;
        for (; stop < count && (descent += 2 * Math.Abs(_rates[_crossing[stop]])) < -1e-12 * Math.Abs(slope); stop++)
        {
            _signs[_crossing[stop]] *= -1;
        }

        if (stop == count || !double.IsFinite(_distances[stop]))
        {
            return false;
        }

        Add(Residuals, _distances[stop], _rates);
        Add(step, direction * _distances[stop], _edges[edge]);
        if (_vertex[edge] >= 0)
        {
            _signs[_vertex[edge]] = direction;
        }

        Enter(edge, _crossing[stop]);
        return true;
    }

    private void Enter(int edge, int row)
    {
        (_vertex[edge], _signs[row], Residuals[row]) = (row, 0, 0);
        double rate = Dot(Row(row), _edges[edge]);
        foreach (ref double component in _edges[edge].AsSpan())
        {
            component /= rate;
        }

        for (int k = 0; k < unknowns; k++)
        {
            Add(_edges[k], k == edge ? 0 : -Dot(Row(row), _edges[k]), _edges[edge]);
        }
    }

    private static void Add(Span<double> target, double factor, ReadOnlySpan<double> values)
    {
        for (int i = 0; i < target.Length; i++)
        {
            target[i] += factor * values[i];
        }
    }
}
