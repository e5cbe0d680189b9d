namespace Warehouse.Exporter;

/// <summary>What an export wrote. `export --json` prints it.</summary>
/// <param name="Out">The one file, or the folder of the partitions.</param>
internal sealed record ExportResult(
    string Name,
    ExportFormat Format,
    string Out,
    long Rows,
    long Bytes,
    IReadOnlyList<ExportedFile> Files
)
{
    /// <summary>Where several objects went into one workbook, the sheet of each. Otherwise empty.</summary>
    public IReadOnlyList<ExportedSheet> Sheets { get; init; } = [];
}

internal sealed record ExportedSheet(string Name, long Rows);

internal sealed record ExportedFile(string Path, long Rows, long Bytes);
