using System.Runtime.CompilerServices;

namespace ModelDsl.Losses;

/// <summary>What a loss says of each row of a block, and the ways to apply that to the block's [J r].</summary>
internal readonly unsafe struct LossBlock<T>(T* memory, int capacity)
    where T : unmanaged, ILanes<T>
{
    /// <summary>‖r‖², which the loss reads.</summary>
    public T* Squares { get; } = memory;

    /// <summary>ρ′(u)/u.</summary>
    public T* Weights { get; } = memory + capacity;

    /// <summary>ρ″(u).</summary>
    public T* Curvatures { get; } = memory + (2 * capacity);

    /// <summary>
    /// Writes [wJ wr], so that [J r]ᵀ times it holds the Hessian and the gradient. For a single equation, the whole
    /// of Triggs's correction is to take ρ″ in place of w on J.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply(T* rows, T* copy, int vectors, int equations, int width, bool curved)
    {
        T* weights = Weights;
        T* onJacobian = curved ? Curvatures : Weights;
        for (int i = 0; i < vectors; i++)
        {
            T factor = onJacobian[i];
            for (int e = 0; e < equations; e++)
            {
                for (T* last = rows + width - 1; rows < last;)
                {
                    *copy++ = *rows++ * factor;
                }

                *copy++ = *rows++ * weights[i];
            }
        }
    }

    /// <summary>
    /// Triggs's correction for several equations: along the residual the curvature is ρ″, across it w. So each row
    /// adds (ρ″ − w) vvᵀ with v = Jᵀr/‖r‖. This replaces the rows with v, and writes (ρ″ − w) v to the copy.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AlongResidual(T* rows, T* copy, int vectors, int equations, int width)
    {
        for (int i = 0; i < vectors; i++)
        {
            T* source = rows + (i * equations * width);
            T* along = copy + (i * width);
            T inverse = T.IfLess(0.0, Squares[i], 1.0 / T.Sqrt(Squares[i]), 0.0);
            for (int j = 0; j < width - 1; j++)
            {
                T sum = 0.0;
                for (int e = 0; e < equations; e++)
                {
                    sum = T.MultiplyAdd(source[(e * width) + j], source[(e * width) + width - 1], sum);
                }

                along[j] = sum * inverse;
            }

            along[width - 1] = 0.0;
            T excess = Curvatures[i] - Weights[i];
            for (int j = 0; j < width; j++)
            {
                rows[(i * width) + j] = along[j];
                along[j] *= excess;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ScaleByRoots(T* rows, int vectors, int stride)
    {
        for (int i = 0; i < vectors; i++)
        {
            T root = T.Sqrt(Weights[i]);
            for (int k = 0; k < stride; k++)
            {
                *rows++ *= root;
            }
        }
    }
}
