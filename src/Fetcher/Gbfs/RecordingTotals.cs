namespace Warehouse.Fetcher.Gbfs;

/// <summary>What a recording has done so far.</summary>
/// <param name="Snapshots">The station_status files that were saved.</param>
/// <param name="StationLists">The station_information files that were saved.</param>
/// <param name="FailedAttempts">The attempts in which either could not be read or saved.</param>
internal sealed record RecordingTotals(
    string Folder,
    long Snapshots = 0,
    long StationLists = 0,
    long FailedAttempts = 0
);
