using System.Runtime.CompilerServices;

namespace ModelDsl.Integration;

/// <summary>
/// The linear equations of a stiff step. Those of the states and their sensitivities together are block triangular, so
/// one small inverse serves all lanes. Products with it have none of the waits of a substitution.
/// </summary>
/// <remarks>The JIT unrolls loops of up to four rounds, so the least sizes are passed as constants.</remarks>
internal sealed unsafe class StageSystem<T>(Flow<T> flow, T* jacobian)
    where T : unmanaged, ILanes<T>
{
    private readonly double* _inverse = (double*)flow.Take(flow.States * flow.States);
    private readonly int[] _pivots = new int[flow.States];

    /// <summary>For each group, how the solution for the states drives that for the sensitivities.</summary>
    private readonly T* _coupling = flow.Take(flow.Size * flow.States);

    /// <summary>Inverts a multiple of the identity less the Jacobian. A singular one gives NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factor(double diagonal)
    {
        switch (flow.States)
        {
            case 2: Factor(2, diagonal); break;
            case 3: Factor(3, diagonal); break;
            default: Factor(flow.States, diagonal); break;
        }
    }

    /// <summary>Solves for the sum of two right sides. It spoils the second.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(T* right, T* more, T* result)
    {
        switch (flow.States)
        {
            case 2: Solve(2, right, more, result); break;
            case 3: Solve(3, right, more, result); break;
            case 4: Solve(4, right, more, result); break;
            default: Solve(flow.States, right, more, result); break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Swap(int n, double* one, double* other, int stride)
    {
        for (int j = 0; j < n; j++)
        {
            (one[j * stride], other[j * stride]) = (other[j * stride], one[j * stride]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Factor(int n, double diagonal)
    {
        int row = flow.Inputs + n;
        double* inverse = _inverse;
        T* slopes = jacobian + flow.Inputs, coupling = _coupling;
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
            {
                inverse[(i * n) + j] = (i == j ? diagonal : 0) - Flow<T>.Value(slopes, (i * row) + j);
            }
        }

        Invert(n, inverse);
        for (int g = flow.HasSlopes ? flow.Groups : 0; g > 0; g--, slopes += n * row)
        {
            for (double* entries = inverse; entries < inverse + (n * n); entries += n)
            {
                for (int j = 0; j < n; j++)
                {
                    T sum = 0.0;
                    for (int k = 0; k < n; k++)
                    {
                        sum = T.AddScaled(slopes[(k * row) + j], entries[k], sum);
                    }

                    *coupling++ = T.Join(0.0, sum);
                }
            }
        }
    }

    /// <summary>By Gauss-Jordan elimination with partial pivoting.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Invert(int n, double* a)
    {
        for (int k = 0; k < n; k++)
        {
            int best = k;
            for (int i = k + 1; i < n; i++)
            {
                best = Math.Abs(a[(i * n) + k]) > Math.Abs(a[(best * n) + k]) ? i : best;
            }

            double* top = a + (k * n);
            if ((_pivots[k] = best) != k)
            {
                Swap(n, top, a + (best * n), 1);
            }

            (double inverse, top[k]) = (1 / top[k], 1);
            for (int j = 0; j < n; j++)
            {
                top[j] *= inverse;
            }

            for (double* row = a; row < a + (n * n); row += n)
            {
                if (row != top && row[k] is not 0 and var factor)
                {
                    row[k] = 0;
                    for (int j = 0; j < n; j++)
                    {
                        row[j] -= factor * top[j];
                    }
                }
            }
        }

        for (int k = n - 1; k >= 0; k--)
        {
            if (_pivots[k] != k)
            {
                Swap(n, a + k, a + _pivots[k], n);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Solve(int n, T* right, T* more, T* result)
    {
        T* coupling = _coupling;
        for (int g = flow.Groups; g > 0; g--, right += n, more += n, result += n)
        {
            double* entry = _inverse;
            for (int j = 0; j < n; j++)
            {
                more[j] += right[j];
            }

            for (int i = 0; i < n; i++, entry += n)
            {
                T sum = more[0] * entry[0];
                for (int j = 1; j < n; j++)
                {
                    sum = T.AddScaled(more[j], entry[j], sum);
                }

                result[i] = sum;
            }

            for (int j = 0; flow.HasSlopes && j < n; j++)
            {
                more[j] = Flow<T>.Value(result, j);
            }

            for (int i = 0; flow.HasSlopes && i < n; i++, coupling += n)
            {
                T sum = result[i];
                for (int j = 0; j < n; j++)
                {
                    sum = T.MultiplyAdd(coupling[j], more[j], sum);
                }

                result[i] = sum;
            }
        }
    }
}
