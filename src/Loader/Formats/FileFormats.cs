using System.Text;
using Warehouse.Loader.Formats.Nested;
using Warehouse.Loader.Formats.Parquet;
using Warehouse.Loader.Inputs;
using Warehouse.Storage;

namespace Warehouse.Loader.Formats;

/// <summary>Tells a file's format by its first bytes, never by its name, and opens the reader for it.</summary>
internal static class FileFormats
{
    private const int SniffedBytes = 64;
    private const int TarHeaderBytes = 512;
    private const int TarNameEnd = 99;
    private const int TarMagicOffset = 257;

    public static IRecordReader Open(
        InputFile input,
        PeekedStream content,
        HeaderScore score,
        CancellationToken cancellation,
        Action<JsonOutline>? screenJson = null
    )
    {
        if (content.Head.Span.StartsWith("PAR1"u8))
        {
            return new ParquetRecords(new(input, content), cancellation);
        }

        if (WorkbookText.Is(content.Head.Span))
        {
            return Workbook(new(input, content, score), score);
        }

        if (Unreadable(content.Head.Span) is { } format)
        {
            throw new FileRefusedException(
                $"It is {format}, which this version cannot read. "
                    + "Save the data as CSV or Parquet, plain or in a zip or gzip."
            );
        }

        return OpenText(TextEncodings.AsUtf8(content), score, screenJson);
    }

    private static IRecordReader OpenText(PeekedStream text, HeaderScore score, Action<JsonOutline>? screenJson)
    {
        var start = text.Head.Span.TrimStart(" \t\r\n"u8);
        if (start.IsEmpty && text.IsWhole)
        {
            throw Unrecognised("It is empty. Download or export it again.");
        }

        if (IsBinary(start))
        {
            throw Unrecognised("It is not text, nor any format that can be loaded. Check that it is the right file.");
        }

        if (IsMarkup(start))
        {
            throw Unrecognised(
                "It is a web page or an XML message, not data, as when a download fails. Download it again."
            );
        }

        if (IsJson(start))
        {
            return JsonLayouts.Open(text, score, screenJson);
        }

        return new CsvRecords(text, CsvLayout.Find(text, score));
    }

    private static CsvRecords Workbook(WorkbookText workbook, HeaderScore score)
    {
        try
        {
            var text = new PeekedStream(workbook);
            if (text.Head.IsEmpty)
            {
                throw Unrecognised("It is an xlsx or xls workbook with nothing in it.");
            }

            return new(text, CsvLayout.Find(text, score)) { Owned = workbook };
        }
        catch
        {
            workbook.Dispose();
            throw;
        }
    }

    private static FileRefusedException Unrecognised(string message) => new(message) { IsUnrecognised = true };

    private static string? Unreadable(ReadOnlySpan<byte> head) =>
        head switch
        {
            _ when head.StartsWith("PARE"u8) && IsBinary(head) => "an encrypted Parquet file",
            [0x1F, 0x8B, ..] => "gzip under another name",
            [(byte)'B', (byte)'Z', (byte)'h', _, 0x31, 0x41, ..] => "a bzip2 archive",
            [0xFD, (byte)'7', (byte)'z', ..] => "an xz archive",
            [0x28, 0xB5, 0x2F, 0xFD, ..] => "a Zstandard archive",
            [(byte)'7', (byte)'z', 0xBC, 0xAF, ..] => "a 7z archive",
            _ when head.StartsWith("Rar!\u001A"u8) => "a rar archive",
            _ when IsTar(head) => "a tar archive",
            _ => null,
        };

    private static bool IsBinary(ReadOnlySpan<byte> head) =>
        head[..Math.Min(head.Length, SniffedBytes)].Contains((byte)0);

    private static bool IsTar(ReadOnlySpan<byte> head) =>
        head.Length > TarHeaderBytes && head[TarMagicOffset..].StartsWith("ustar"u8) && head[TarNameEnd] == 0;

    private static bool IsMarkup(ReadOnlySpan<byte> start)
    {
        foreach (var tag in (string[])["<!", "<?xml", "<html", "<head", "<body", "<error"])
        {
            if (start.Length >= tag.Length && Ascii.EqualsIgnoreCase(start[..tag.Length], tag))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Looks at two characters, since a title line may open with a bracket too.</summary>
    private static bool IsJson(ReadOnlySpan<byte> start) =>
        start is [(byte)'{' or (byte)'[', .. var rest]
        && rest.TrimStart(" \t\r\n"u8) is [] or [(byte)'"' or (byte)'{' or (byte)'}' or (byte)'[' or (byte)']', ..];
}
