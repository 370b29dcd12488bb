using System.Runtime.InteropServices;

namespace ModelDsl.Numerics;

/// <summary>A pinned lease, handed out in vectors that are aligned to cache lines.</summary>
internal unsafe struct Arena<T> : IDisposable
    where T : unmanaged
{
    private readonly Lease<double> _lease;
    private PinnedGCHandle<double[]> _pin;
    private T* _next;

    public Arena(int vectors)
    {
        _lease = new(checked((vectors * (sizeof(T) / sizeof(double))) + 8));
        _pin = new(_lease.Array);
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
        _lease.Dispose();
    }
}
