using System.Runtime.CompilerServices;

namespace ModelDsl.Numerics;

/// <summary>
/// Accumulates the upper triangle of AᵀB in tiles whose sums stay in registers: a 5-by-5 triangle on the diagonal, and
/// 5-by-2 rectangles to its right. A tile that overhangs the last column reads into the next row, and its extra sums
/// are dropped; this spares a routine for each size.
/// </summary>
internal static unsafe class NormalEquations
{
    /// <summary>How many vectors past the last row a tile may read.</summary>
    public const int Slack = 4;

    private const int Side = 5;
    private const int TriangleSums = 15;
    private const int RectangleSums = 10;

    /// <summary>The number of vector sums for rows of <paramref name="width"/> values.</summary>
    public static int Size(int width)
    {
        int size = 0;
        for (int i = 0; i < width; i += Side)
        {
            size += TriangleSums + (Math.Max(0, width - i - Side + 1) / 2 * RectangleSums);
        }

        return size;
    }

    public static void Add<T>(T* a, T* b, int rows, int width, T* sums)
        where T : unmanaged, ILanes<T>
    {
        for (int i = 0; i < width; i += Side)
        {
            Triangle(a + i, b + i, rows, width, sums);
            sums += TriangleSums;
            for (int j = i + Side; j < width; j += 2, sums += RectangleSums)
            {
                Rectangle(a + i, b + j, rows, width, sums);
            }
        }
    }

    /// <summary>Which of the sums holds an entry of the upper triangle.</summary>
    public static int Place(int row, int column, int width)
    {
        int first = row - (row % Side);
        (row, column) = (row - first, column - first);
        return Size(width) - Size(width - first) + row
            + (column < Side ? column * (column + 1) / 2 : TriangleSums + ((column - Side) * Side));
    }

    /// <summary>Adds up the lanes of each sum, into the upper triangle of a matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Collect<T>(T* sums, int width, Span<double> matrix)
        where T : unmanaged, ILanes<T>
    {
        for (int first = 0; first < width; first += Side)
        {
            T* sum = sums + Place(first, first, width);
            for (int column = first; column < width; column++)
            {
                for (int row = first; row <= column && row < first + Side; row++)
                {
                    matrix[(row * width) + column] = T.Sum(*sum++);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Triangle<T>(T* left, T* right, int rows, int width, T* sums)
        where T : unmanaged, ILanes<T>
    {
        T s00 = sums[0], s01 = sums[1], s11 = sums[2], s02 = sums[3], s12 = sums[4];
        T s22 = sums[5], s03 = sums[6], s13 = sums[7], s23 = sums[8], s33 = sums[9];
        T s04 = sums[10], s14 = sums[11], s24 = sums[12], s34 = sums[13], s44 = sums[14];
        for (; rows > 0; rows--, left += width, right += width)
        {
            T a0 = left[0], a1 = left[1], a2 = left[2], a3 = left[3], a4 = left[4];
            T b = right[0];
            s00 = T.MultiplyAdd(a0, b, s00);
            b = right[1];
            s01 = T.MultiplyAdd(a0, b, s01);
            s11 = T.MultiplyAdd(a1, b, s11);
            b = right[2];
            s02 = T.MultiplyAdd(a0, b, s02);
            s12 = T.MultiplyAdd(a1, b, s12);
            s22 = T.MultiplyAdd(a2, b, s22);
            b = right[3];
            s03 = T.MultiplyAdd(a0, b, s03);
            s13 = T.MultiplyAdd(a1, b, s13);
            s23 = T.MultiplyAdd(a2, b, s23);
            s33 = T.MultiplyAdd(a3, b, s33);
            b = right[4];
            s04 = T.MultiplyAdd(a0, b, s04);
            s14 = T.MultiplyAdd(a1, b, s14);
            s24 = T.MultiplyAdd(a2, b, s24);
            s34 = T.MultiplyAdd(a3, b, s34);
            s44 = T.MultiplyAdd(a4, b, s44);
        }

        (sums[0], sums[1], sums[2], sums[3], sums[4]) = (s00, s01, s11, s02, s12);
        (sums[5], sums[6], sums[7], sums[8], sums[9]) = (s22, s03, s13, s23, s33);
        (sums[10], sums[11], sums[12], sums[13], sums[14]) = (s04, s14, s24, s34, s44);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Rectangle<T>(T* left, T* right, int rows, int width, T* sums)
        where T : unmanaged, ILanes<T>
    {
        T s00 = sums[0], s10 = sums[1], s20 = sums[2], s30 = sums[3], s40 = sums[4];
        T s01 = sums[5], s11 = sums[6], s21 = sums[7], s31 = sums[8], s41 = sums[9];
        for (; rows > 0; rows--, left += width, right += width)
        {
            T a0 = left[0], a1 = left[1], a2 = left[2], a3 = left[3], a4 = left[4];
            T b = right[0];
            s00 = T.MultiplyAdd(a0, b, s00);
            s10 = T.MultiplyAdd(a1, b, s10);
            s20 = T.MultiplyAdd(a2, b, s20);
            s30 = T.MultiplyAdd(a3, b, s30);
            s40 = T.MultiplyAdd(a4, b, s40);
            b = right[1];
            s01 = T.MultiplyAdd(a0, b, s01);
            s11 = T.MultiplyAdd(a1, b, s11);
            s21 = T.MultiplyAdd(a2, b, s21);
            s31 = T.MultiplyAdd(a3, b, s31);
            s41 = T.MultiplyAdd(a4, b, s41);
        }

        (sums[0], sums[1], sums[2], sums[3], sums[4]) = (s00, s10, s20, s30, s40);
        (sums[5], sums[6], sums[7], sums[8], sums[9]) = (s01, s11, s21, s31, s41);
    }
}
