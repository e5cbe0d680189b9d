using System.IO.Compression;
using Warehouse.Storage;

namespace Warehouse.Loader.Inputs;

/// <summary>An entry's content, held to its stated length. <see cref="ZipArchive"/> checks its checksum.</summary>
internal sealed class ZipEntryStream(Stream archive, ZipArchiveEntry entry) : ReadOnlyStream
{
    private readonly Stream content = entry.Open();
    private long length;

    /// <summary>Takes over <paramref name="archive"/>.</summary>
    public static ZipEntryStream Open(Stream archive, int index)
    {
        try
        {
            var entry = new ZipArchive(archive).Entries.ElementAtOrDefault(index)
                ?? throw new InvalidDataException("it changed while it was being read");
            if (entry.IsEncrypted)
            {
                throw new FileRefusedException("It is protected by a password. Unpack it and load the result.");
            }

            return new(archive, entry);
        }
        catch
        {
            archive.Dispose();
            throw;
        }
    }

    public override int Read(Span<byte> buffer)
    {
        var count = content.Read(buffer);
        length += count;
        var isAtEnd = count == 0 && !buffer.IsEmpty;
        if (isAtEnd && length != entry.Length)
        {
            throw new InvalidDataException("its content does not have the length that the archive states");
        }

        return count;
    }

    protected override void Dispose(bool disposing)
    {
        content.Dispose();
        archive.Dispose();
        base.Dispose(disposing);
    }
}
