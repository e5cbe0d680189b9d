using Warehouse.Storage;

namespace Warehouse.Loader.Inputs;

/// <summary>A stream whose start can be looked at before it is read. It leaves the inner stream open.</summary>
internal sealed class PeekedStream : ReadOnlyStream
{
    /// <summary>A file shorter than this needs no large buffer, which is costly for thousands of files.</summary>
    private const int FirstReadBytes = 32 << 10;

    private readonly Stream inner;

    public PeekedStream(Stream inner)
    {
        this.inner = inner;
        var head = GC.AllocateUninitializedArray<byte>(FirstReadBytes);
        var count = inner.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        if (count == head.Length)
        {
            var start = head;
            head = GC.AllocateUninitializedArray<byte>(Limits.RecordBytes);
            start.CopyTo(head, 0);
            count += inner.ReadAtLeast(head.AsSpan(count), head.Length - count, throwOnEndOfStream: false);
        }

        Head = head.AsMemory(0, count);
        IsWhole = Head.Length < head.Length;
    }

    /// <summary>The part of the start that has not been read or skipped.</summary>
    public ReadOnlyMemory<byte> Head { get; private set; }

    /// <summary>Nothing follows the head.</summary>
    public bool IsWhole { get; }

    public long BytesRead { get; private set; }

    /// <summary>A read has found the end.</summary>
    public bool HasEnded { get; private set; }

    public void Skip(int count) => Head = Head[count..];

    public override int Read(Span<byte> buffer)
    {
        var count = Math.Min(buffer.Length, Head.Length);
        if (count > 0)
        {
            Head.Span[..count].CopyTo(buffer);
            Skip(count);
        }
        else if (!buffer.IsEmpty)
        {
            count = inner.Read(buffer);
            HasEnded = count == 0;
        }

        BytesRead += count;
        return count;
    }
}
