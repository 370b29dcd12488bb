using ModelDsl.Evaluation;
using ModelDsl.Objectives;

namespace ModelDsl.Starts;

/// <summary>Finds the linear parameters of a model written in C#, by trying it.</summary>
internal static class Linearity
{
    private const int SampleRows = 16;
    private const int Points = 12;

    /// <summary>
    /// A parameter joins the set if the residuals stay on a straight line along a move of the whole set, at points of
    /// many sizes, and it moves them at one of those.
    /// </summary>
    public static bool[] Probe(Objective objective, double[] start, Chance chance)
    {
        (ParameterSpace space, ResidualModel model) = (objective.Space, objective.Terms[0].Model);
        Rows rows = chance.Sample(objective.Blocks[0].Rows, SampleRows);
        var points = new double[Points][];
        for (int k = 0; k < Points; k++)
        {
            int inputs = model.Inputs.Count;
            double x = inputs == 0 ? 0 : Math.Abs(rows.Columns[k / 3 % inputs].Span[chance.Below(rows.Count)]);
            double size = x > 0 ? Math.Pow(x, (k % 3) - 1) : 1;
            points[k] = [.. start];
            for (int j = 0; j < space.Count; j++)
            {
                points[k][j] = space.Free[j] ? space.Clamp(j, size * chance.Size(0.5, 2)) : start[j];
            }
        }

        // With the observed at zero, a model's value is not lost in rounding however small it is beside them.
        rows = rows.With(model.ColumnCount - 1, new double[rows.Count]);
        var linear = new bool[space.Count];
        for (int j = 0; j < linear.Length; j++)
        {
            linear[j] = space.Free[j];
            linear[j] = space.Free[j] && Array.Exists(points, point => Moves(point, j))
                && Array.TrueForAll(points, IsStraight);
        }

        return linear;

        double[] At(double[] point) => Evaluator.Widest.Outputs(model.Kernel, rows, point, derivatives: false);

        double Away(int j, double value) => space.Clamp(
            j, value + ((value < space.Upper[j] ? 1 : -1) * (value == 0 ? 1 : Math.Abs(value)) * chance.Size(1, 4)));

        bool Moves(double[] point, int j)
        {
            double[] moved = [.. point];
            moved[j] = Away(j, point[j]);
            return !At(point).AsSpan().SequenceEqual(At(moved));
        }

        bool IsStraight(double[] point)
        {
            (double[] far, double[] middle) = ([.. point], [.. point]);
            for (int j = 0; j < far.Length; j++)
            {
                far[j] = linear[j] ? Away(j, point[j]) : point[j];
                middle[j] = (far[j] + point[j]) / 2;
            }

            (double[] a, double[] b, double[] c) = (At(point), At(middle), At(far));
            for (int i = 0; i < a.Length; i++)
            {
                if (Math.Abs(a[i] - (2 * b[i]) + c[i]) > (1e-10 * (Math.Abs(a[i]) + Math.Abs(c[i]))) + 1e-290)
                {
                    return false;
                }
            }

            return true;
        }
    }
}
