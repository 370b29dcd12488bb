using System.Buffers;

namespace ModelDsl.Numerics;

/// <summary>A caller's pinned span as memory, so that threads can share it. It must not outlive the pin.</summary>
internal sealed unsafe class Borrowed(double* data, int length) : MemoryManager<double>
{
    public static ReadOnlyMemory<double> Of(double* data, int length) =>
        length == 0 ? default : new Borrowed(data, length).Memory;

    public override Span<double> GetSpan() => new(data, length);

    public override MemoryHandle Pin(int elementIndex = 0) => new(data + elementIndex);

    public override void Unpin()
    {
    }

    protected override void Dispose(bool disposing)
    {
    }
}
