using System.Runtime.InteropServices;

namespace ModelDsl.Numerics;

/// <summary>A pinned lease, handed out in vectors that are aligned to cache lines.</summary>
internal unsafe struct Arena<T> : IDisposable
    where T : unmanaged
{
    private readonly Lease<double> _lease;
    private GCHandle _pin;
    private T* _next;

    public Arena(int vectors)
    {
        _lease = new(checked((vectors * (sizeof(T) / sizeof(double))) + 8));
        _pin = GCHandle.Alloc(_lease.Array, GCHandleType.Pinned);
        _next = (T*)((_pin.AddrOfPinnedObject() + 63) & ~63);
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
        if (_pin.IsAllocated)
        {
            _pin.Free();
        }

        _lease.Dispose();
    }
}
