using System.Buffers;
using System.Runtime.InteropServices;

namespace ModelDsl.Passes;

/// <summary>Pooled, pinned memory, handed out in vectors that are aligned to cache lines.</summary>
internal unsafe struct Arena<T> : IDisposable
    where T : unmanaged
{
    private readonly double[] _array;
    private PinnedGCHandle<double[]> _pin;
    private T* _next;

    public Arena(int vectors)
    {
        _array = ArrayPool<double>.Shared.Rent(checked((vectors * (sizeof(T) / sizeof(double))) + 8));
        _pin = new(_array);
        _next = (T*)(((nint)_pin.GetAddressOfArrayData() + 63) & ~63);
    }

    /// <summary>The contents are whatever was there before.</summary>
    public T* Take(int vectors)
    {
        T* taken = _next;
        _next += vectors;
        return taken;
    }

    public void Dispose()
    {
        _pin.Dispose();
        ArrayPool<double>.Shared.Return(_array);
    }
}
