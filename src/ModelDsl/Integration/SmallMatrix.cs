using System.Runtime.CompilerServices;

namespace ModelDsl.Integration;

/// <summary>
/// A square matrix that is inverted in place. A step solves with it a dozen times or more, and products with the
/// inverse have none of the waits of a substitution.
/// </summary>
internal sealed unsafe class SmallMatrix(int size)
{
    private readonly double[] _entries = new double[size * size];
    private readonly int[] _pivots = new int[size];

    public ref double this[int row, int column] => ref _entries[(row * size) + column];

    /// <summary>
    /// By Gauss-Jordan elimination with partial pivoting. A singular matrix gives entries that are not finite.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Invert()
    {
        int n = size;
        fixed (double* a = _entries)
        {
            for (int k = 0; k < n; k++)
            {
                int best = k;
                for (int i = k + 1; i < n; i++)
                {
                    best = Math.Abs(a[(i * n) + k]) > Math.Abs(a[(best * n) + k]) ? i : best;
                }

                Swap(a + (k * n), a + ((_pivots[k] = best) * n), 1);
                double* top = a + (k * n);
                (double inverse, top[k]) = (1 / top[k], 1);
                for (int j = 0; j < n; j++)
                {
                    top[j] *= inverse;
                }

                for (double* row = a; row < a + (n * n); row += n)
                {
                    double factor = row == top ? 0 : row[k];
                    row[k] -= factor;
                    for (int j = 0; j < n && factor != 0; j++)
                    {
                        row[j] -= factor * top[j];
                    }
                }
            }

            for (int k = n - 1; k >= 0; k--)
            {
                Swap(a + k, a + _pivots[k], n);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Multiply<T>(T* column, T* product)
        where T : unmanaged, ILanes<T>
    {
        fixed (double* entries = _entries)
        {
            double* entry = entries;
            for (nint i = 0, n = size; i < n; i++)
            {
                T sum = 0.0;
                for (nint j = 0; j < n; j++)
                {
                    sum = T.AddScaled(column[j], *entry++, sum);
                }

                product[i] = sum;
            }
        }
    }

    private void Swap(double* one, double* other, int stride)
    {
        for (int j = 0; j < size * stride && one != other; j += stride)
        {
            (one[j], other[j]) = (other[j], one[j]);
        }
    }
}
