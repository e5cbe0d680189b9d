using Warehouse.Database;

namespace Warehouse.Storage;

/// <summary>One file cannot be loaded. The others in the run still are.</summary>
internal sealed class FileRefusedException(string message) : WarehouseException(message)
{
    /// <summary>The file is no table of any source, as opposed to a damaged one.</summary>
    public bool IsUnrecognised { get; init; }

    /// <summary>A source says that such files lie beside its own, so one that was not named is passed over.</summary>
    public bool IsCompanion { get; init; }

    /// <summary>The file is sound but has no rows, and so no header to tell its source by. That is no error.</summary>
    public bool HasNoRows { get; init; }

    /// <summary>The refusal for an error met while reading a file, or null if the error is not the file's.</summary>
    public static FileRefusedException? From(Exception error) =>
        error switch
        {
            FileRefusedException refusal => refusal,
            InvalidDataException or EndOfStreamException => new(
                $"It is cut short or corrupt ({error.Message.TrimEnd('.')}). Download or copy it again."
            ),
            IOException or UnauthorizedAccessException => new($"It cannot be read: {error.Message}"),
            _ => null,
        };
}
