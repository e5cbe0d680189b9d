using System.Globalization;
using System.IO.Compression;
using Warehouse.Database.Files;
using Warehouse.Fetcher.Transfer;

namespace Warehouse.Fetcher.Gbfs;

/// <summary>
/// Keeps snapshots under the download folder, as docks/2024-03-12/1710282230_status.json.gz, in a folder for each day
/// in UTC. A file appears whole and never changes, so a recorder, a fetch and a load need no lock between them.
/// </summary>
internal sealed class SnapshotFolder(string downloads)
{
    private const string StatusEnding = "_status.json.gz";
    private const string InformationEnding = "_stations.json.gz";

    /// <summary>With this many days, a daily run may fail once and the next still finds every snapshot.</summary>
    private const int DaysToLoad = 3;

    public string Root { get; } = Path.Combine(downloads, "docks");

    private string PartsFolder => Path.Combine(downloads, DownloadFolder.HiddenName);

    /// <summary>Makes the folders, so that a wrong path shows before anything is recorded.</summary>
    public void Create()
    {
        try
        {
            Directory.CreateDirectory(Root);
            Directory.CreateDirectory(PartsFolder);
        }
        catch (Exception error) when (WriteFault.Is(error))
        {
            throw WriteFault.For(Root, error);
        }
    }

    /// <summary>The folders of the last few days that have snapshots, oldest first.</summary>
    public IReadOnlyList<string> NewestDays()
    {
        if (!Directory.Exists(Root))
        {
            return [];
        }

        var newestFirst = Directory.GetDirectories(Root, "????-??-??").OrderDescending(StringComparer.Ordinal);
        return
        [
            .. newestFirst.Where(day => Directory.EnumerateFiles(day, "*.json.gz").Any()).Take(DaysToLoad).Reverse(),
        ];
    }

    public FetchResult KeepStatus(Snapshot status) => Keep(status, FolderOf(status.Time), StatusEnding);

    /// <summary>
    /// Saves the stations if the day's folder lacks them or they have changed. They go beside the status, because
    /// their own time may be months old, and so each day's folder can be loaded by itself.
    /// </summary>
    public FetchResult KeepInformation(Snapshot information, DateTimeOffset statusTime)
    {
        var day = FolderOf(statusTime);
        var saved = Directory.Exists(day) ? Directory.GetFiles(day, $"*{InformationEnding}") : [];
        if (saved.Max(StringComparer.Ordinal) is { } newest && HoldsSameStations(newest, information))
        {
            return ResultOf(newest, FetchOutcome.Unchanged);
        }

        return Keep(information, day, InformationEnding);
    }

    private static bool HoldsSameStations(string path, Snapshot information)
    {
        try
        {
            using var unpacked = new GZipStream(File.OpenRead(path), CompressionMode.Decompress);
            using var body = new MemoryStream();
            unpacked.CopyTo(body);
            return Snapshot.ParseInformation(body.ToArray()).HasSameStations(information);
        }
        catch (Exception error) when (error is InvalidDataException or BadAnswerException)
        {
            return false;
        }
    }

    private static FetchResult ResultOf(string path, FetchOutcome outcome) =>
        new(Path.GetFileName(path), outcome, path, new FileInfo(path).Length);

    private static void WriteGzipped(string path, byte[] body)
    {
        using var file = File.Create(path);
        using (var packed = new GZipStream(file, CompressionLevel.Optimal, leaveOpen: true))
        {
            packed.Write(body);
        }

        file.Flush(flushToDisk: true);
    }

    private string FolderOf(DateTimeOffset time) => Path.Combine(Root, time.UtcDateTime.AsDay());

    private FetchResult Keep(Snapshot snapshot, string day, string ending)
    {
        var name = snapshot.Time.ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture) + ending;
        var path = Path.Combine(day, name);
        if (File.Exists(path))
        {
            return ResultOf(path, FetchOutcome.Unchanged);
        }

        var part = Path.Combine(PartsFolder, $"{name}.{Guid.NewGuid():N}.part");
        try
        {
            Directory.CreateDirectory(PartsFolder);
            WriteGzipped(part, snapshot.Body);
            Directory.CreateDirectory(day);
            File.Move(part, path);
            return ResultOf(path, FetchOutcome.New);
        }
        catch (IOException) when (File.Exists(path))
        {
            // Another process has saved the same snapshot meanwhile.
            return ResultOf(path, FetchOutcome.Unchanged);
        }
        catch (Exception error) when (WriteFault.Is(error))
        {
            throw WriteFault.For(path, error);
        }
        finally
        {
            if (File.Exists(part))
            {
                File.Delete(part);
            }
        }
    }
}
