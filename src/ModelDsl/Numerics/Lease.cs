using System.Buffers;

namespace ModelDsl.Numerics;

/// <summary>
/// Pooled memory for the length of one scope: the only way in which memory is reused. It starts with whatever was
/// there before. Fresh pages would cost more than a pass over them.
/// </summary>
internal readonly struct Lease<T>(int count) : IDisposable
{
    /// <summary>It may be longer than was asked for.</summary>
    public T[] Array { get; } = ArrayPool<T>.Shared.Rent(count);

    public Memory<T> Memory => Array.AsMemory(0, count);

    public Span<T> Span => Array.AsSpan(0, count);

    public void Dispose() => ArrayPool<T>.Shared.Return(Array);
}
