using System.Runtime.InteropServices;

namespace ModelDsl.Tables.Cells;

/// <summary>Allocates whole columns. Faulting them in by pages of 4 KiB costs about as much as parsing them.</summary>
internal static class LargeArray
{
    private const int HugePage = 1 << 21;
    private const int AdviseHugePages = 14;

    /// <summary>Its content is undefined. On Linux it asks for huge pages, which the kernel may refuse.</summary>
    public static T[] Of<T>(int length)
        where T : unmanaged
    {
        if (length <= 1 << 16)
        {
            return new T[length];
        }

        var array = GC.AllocateUninitializedArray<T>(length);
        if (OperatingSystem.IsLinux())
        {
            // The collector does not move large arrays, and advice on a stale address would do no harm.
            nint start = (Marshal.UnsafeAddrOfPinnedArrayElement(array, 0) + HugePage - 1) & -HugePage;
            nint end = Marshal.UnsafeAddrOfPinnedArrayElement(array, length - 1) & -HugePage;
            _ = end > start ? Advise(start, end - start, AdviseHugePages) : 0;
        }

        return array;
    }

    [DllImport("libc", EntryPoint = "madvise")]
    private static extern int Advise(nint address, nint bytes, int advice);
}
