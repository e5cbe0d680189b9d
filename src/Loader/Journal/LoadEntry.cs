using Warehouse.Database;
using Warehouse.Loader.Inputs;
using Warehouse.Loader.Sources;

namespace Warehouse.Loader.Journal;

/// <summary>What the journal knows of one attempt to load one file: a row of meta.file_load.</summary>
internal sealed record LoadEntry
{
    private const int FileNameLength = 400;
    private const int PathLength = 2000;

    public int LoadId { get; init; }

    public string? Source { get; init; }

    public string FileName { get; init; } = "";

    public string Status { get; init; } = LoadStatus.Loading;

    public string? Series { get; init; }

    public DateTime? FileMonth { get; init; }

    public int? Part { get; init; }

    public bool IsPublisherName { get; init; }

    public bool IsGenerated { get; init; }

    public int EditionRank { get; init; }

    public long RowsRead { get; init; }

    public long RowsLoaded { get; init; }

    public long RowsRejected { get; init; }

    public string? Path { get; init; }

    /// <summary>A cheap fingerprint of the stored file, by which an unchanged file is skipped unread.</summary>
    public string? Stamp { get; init; }

    /// <summary>The hash of the first MiB of the content.</summary>
    public string? HeadHash { get; init; }

    public string? ContentHash { get; init; }

    public long? ContentBytes { get; init; }

    /// <summary>The columns of the file, as <see cref="HeaderChanges"/> stores them.</summary>
    public string? Header { get; init; }

    public string? Message { get; init; }

    public bool? IsDayFirst { get; init; }

    public bool? UsesDecimalComma { get; init; }

    /// <summary>Only later files of this style take over the two choices above.</summary>
    public string? FileStyle { get; init; }

    /// <summary>For a skipped file, the load that was kept instead.</summary>
    public int? KeptLoadId { get; init; }

    /// <summary>The date and time in the name of the file or of its folder.</summary>
    public DateTime? NamedAt { get; init; }

    public DateTime? ModifiedAt { get; init; }

    /// <summary>For a backfill, the load that first read the file.</summary>
    public int? FirstLoadId { get; init; }

    public string? GivenUnits { get; init; }

    public string? GivenTimes { get; init; }

    /// <summary>
    /// JSON: the type of each column that rejected or changed a value. Null for a load from before migration 0024.
    /// </summary>
    public string? LossyColumns { get; init; }

    /// <summary>The last warning that the file could not be read again for a backfill.</summary>
    public string? BackfillWarning { get; init; }

    /// <summary>The file is nested JSON. This is not stored.</summary>
    public bool IsNested { get; init; }

    /// <summary>The file is nested JSON, with keys that are new to its source. This is not stored.</summary>
    public bool HasNewHeader { get; init; }

    public bool IsLoaded => Status == LoadStatus.Loaded;

    public Edition Edition => new(Series, FileMonth, Part, IsPublisherName, EditionRank);

    public bool IsBackfill => FirstLoadId is not null;

    public string Label => $"load {LoadId} ({FileName})";

    public static string PathOf(InputFile input) => input.Path.Cut(PathLength);

    public static LoadEntry Of(InputFile input) =>
        new()
        {
            FileName = input.Name.Cut(FileNameLength),
            Path = PathOf(input),
            Stamp = input.Stamp,
            NamedAt = NamedTime.Of(input.Names, input.Path),
            ModifiedAt = input.ModifiedAt,
        };

    public static LoadEntry Of(InputFile input, OpenFile file) =>
        Of(input) with
        {
            Source = file.Binding.Source.Name,
            Series = file.Edition.Series,
            FileMonth = file.Edition.Month,
            Part = file.Edition.Part,
            IsPublisherName = file.Edition.IsPublisherName,
            IsGenerated = GeneratedFiles.Includes(input.Origin),
            EditionRank = file.Edition.Rank,
            HeadHash = file.HeadHash,
            Header = HeaderChanges.Write(file.Binding),
            IsNested = file.Binding.IsNested,
        };

    /// <summary>
    /// Whether this is a later snapshot than the other, where both bear a publisher's name. The dates in their names or
    /// folders decide. With no dates, the modified times do, but only between files of different names.
    /// </summary>
    public bool IsLaterSnapshotThan(LoadEntry other)
    {
        if (Source != other.Source || !Edition.SharesMonthWith(other.Edition) || EditionRank != other.EditionRank)
        {
            return false;
        }

        // Copies of a publisher's month are told apart by their rows, wherever they lie.
        var hasSameName = FileName.Equals(other.FileName, StringComparison.OrdinalIgnoreCase);
        if (FileMonth is not null)
        {
            return !hasSameName && Part == other.Part && NamedAt > other.NamedAt;
        }

        if (NamedAt != other.NamedAt)
        {
            return (NamedAt ?? ModifiedAt) > (other.NamedAt ?? other.ModifiedAt);
        }

        return !hasSameName && ModifiedAt > other.ModifiedAt;
    }

    public LoadEntry WithGiven(LoadOptions options) =>
        this with
        {
            GivenUnits = options.Units,
            GivenTimes = options.Times?.ToString(),
        };

    public LoadEntry AsRefused(string reason) =>
        this with
        {
            Status = LoadStatus.Refused,
            RowsLoaded = 0,
            Message = reason,
        };

    public LoadEntry AsSkippedFor(LoadEntry kept) =>
        this with
        {
            Status = LoadStatus.Skipped,
            RowsLoaded = 0,
            RowsRejected = 0,
            KeptLoadId = kept.LoadId,
            Message = $"Superseded by {kept.Label}.",
        };

    public FileResult ToResult() =>
        new(
            LoadId,
            FileName,
            Source,
            Status == LoadStatus.Refused ? LoadOutcome.Refused : LoadOutcome.Loaded,
            RowsRead,
            RowsLoaded,
            RowsRejected,
            Message
        );
}
