using Warehouse.Loader.Inputs;
using Warehouse.Storage;

namespace Warehouse.Loader.Journal;

/// <summary>
/// What a file means for the loads before it: nothing new, a replacement, or a change that the user must decide on.
/// </summary>
internal sealed class ReloadRules(LoadJournal journal, IReadOnlyList<InputFile> run, WhenChanged whenChanged)
{
    private readonly HashSet<string?> runPaths = [.. run.Select(LoadEntry.PathOf)];

    private readonly Dictionary<(string? Path, string? Stamp), LoadEntry> loadedAtStart = ByPathAndStamp(journal, run);

    /// <summary>
    /// Whether the outcome of one file can decide that of the other, so that they cannot load side by side.
    /// </summary>
    public static bool AreRelated(LoadEntry earlier, LoadEntry later) =>
        earlier.HeadHash == later.HeadHash || CoversMonthOf(earlier, later) || CoversMonthOf(later, earlier);

    /// <summary>The load of this very file, found by its path and stamp without opening it.</summary>
    public LoadEntry? Unchanged(InputFile input) =>
        loadedAtStart.GetValueOrDefault((LoadEntry.PathOf(input), input.Stamp));

    /// <summary>The load that has the same bytes as this file, under any name.</summary>
    /// <param name="hash">The hash of the whole content, which is worked out only if the first MiB matches.</param>
    public LoadEntry? SameContent(LoadEntry file, Lazy<string> hash, bool isKeyed) =>
        MaybeTheSame(file, isKeyed).LastOrDefault(load => load.IsLoaded && load.ContentHash == hash.Value);

    /// <summary>
    /// Whether an undated file of a keyed source has the bytes of a load that other files have followed. It is either a
    /// copy of that load or a return to its state, and only the user can say which.
    /// </summary>
    public bool MayReturnTo(LoadEntry same, LoadEntry file) =>
        file.NamedAt is null
        && journal.Loaded.Any(later =>
            later.Source == same.Source && later.LoadId > same.LoadId && !(later.ModifiedAt > file.ModifiedAt)
        );

    /// <summary>The load that makes this file needless, as was decided when the file was last read.</summary>
    public LoadEntry? Superseding(LoadEntry file, Lazy<string> hash)
    {
        var load = KeptInstead(file, hash) ?? Reissue(file, hash);
        return load is null || file.IsLaterSnapshotThan(load) ? null : load;
    }

    /// <summary>The last load of this content, if the user unloaded it.</summary>
    public LoadEntry? Unloaded(LoadEntry file, Lazy<string> hash, bool isKeyed)
    {
        var last = MaybeTheSame(file, isKeyed)
            .LastOrDefault(load => load.ContentHash is not null && IsAttemptAt(load, file, hash));
        return last?.Status == LoadStatus.Removed ? last : null;
    }

    /// <summary>
    /// The later snapshot that an older file must not replace. Only --replace with the older file alone overrules that.
    /// </summary>
    public LoadEntry? NewerRival(LoadEntry file, List<LoadEntry> claimed)
    {
        var isForced = whenChanged == WhenChanged.Replace;
        if (file.FileMonth is not null && !isForced)
        {
            // The files of one month may be for different days, which only their rows show.
            return null;
        }

        return claimed.Find(load => load.IsLaterSnapshotThan(file) && (!isForced || runPaths.Contains(load.Path)));
    }

    /// <summary>
    /// Whether the file takes the place of the loads that it claims, however few rows it has. The user may say so. An
    /// archive's new issue does too: its checksums show that it is whole, and it may split a month into other parts.
    /// </summary>
    public bool ReplacesUncompared(LoadEntry file, InputFile input, List<LoadEntry> claimed)
    {
        if (claimed.Exists(load => load.EditionRank > file.EditionRank))
        {
            return false;
        }

        var isOneOfSeveralEntries = input.Entry.Length > 0;
        var isNewIssueOfArchive = isOneOfSeveralEntries && claimed.TrueForAll(load => IsFromSameOrigin(input, load));
        return whenChanged == WhenChanged.Replace || isNewIssueOfArchive;
    }

    /// <summary>
    /// The loads whose place this file claims by its name or path. Refuses a changed file if the user must say what to
    /// do with it.
    /// </summary>
    public List<LoadEntry> ClaimedBy(LoadEntry file, InputFile input)
    {
        var related = journal.LoadedForMonthOf(file).UnionBy(journal.LoadedFrom(file.Path), load => load.LoadId);
        var candidates = related.Where(load => !AreSiblings(load, file, input)).OrderBy(load => load.LoadId).ToList();
        var atSamePath = ReplacedAtSamePath(file, candidates);
        var reissued = candidates.Where(load => IsReissuedBy(load, file, input));
        return [.. reissued.Union(atSamePath)];
    }

    private static Dictionary<(string? Path, string? Stamp), LoadEntry> ByPathAndStamp(
        LoadJournal journal,
        IReadOnlyList<InputFile> run
    ) =>
        run.SelectMany(input => journal.LoadedFrom(LoadEntry.PathOf(input)).Where(load => load.Stamp == input.Stamp))
            .DistinctBy(load => (load.Path, load.Stamp))
            .ToDictionary(load => (load.Path, load.Stamp));

    /// <summary>The load for which this very file was skipped before, unless --replace now overrules that.</summary>
    private LoadEntry? KeptInstead(LoadEntry file, Lazy<string> hash)
    {
        var skipped = EarlierAttempts(file, hash, LoadStatus.Skipped).LastOrDefault();
        var kept = skipped?.KeptLoadId is { } keptId && journal.IsLoaded(keptId) ? journal.Find(keptId) : null;
        if (kept is null || whenChanged != WhenChanged.Replace)
        {
            return kept;
        }

        return kept.EditionRank > file.EditionRank ? kept : NewerRival(file, [kept]);
    }

    /// <summary>
    /// The load that replaced this file. It counts only if it is in the run too, so a folder that keeps both stays as
    /// it is, and naming the old file alone can bring it back.
    /// </summary>
    private LoadEntry? Reissue(LoadEntry file, Lazy<string> hash)
    {
        var inRun = journal
            .LoadedForMonthOf(file)
            .FirstOrDefault(load =>
                CoversMonthOf(load, file) && load.Path != file.Path && runPaths.Contains(load.Path)
            );
        return inRun is not null && EarlierAttempts(file, hash, LoadStatus.Replaced).Any() ? inRun : null;
    }

    private List<LoadEntry> ReplacedAtSamePath(LoadEntry file, List<LoadEntry> candidates)
    {
        var atSamePath = candidates.FindAll(load => load.Path == file.Path);
        if (file.IsPublisherName || whenChanged == WhenChanged.Replace)
        {
            return atSamePath;
        }

        if (whenChanged == WhenChanged.Refuse && atSamePath is [.., var last])
        {
            throw new FileRefusedException(
                $"It has changed since it was loaded as load {last.LoadId}. "
                    + "Give --replace to put it in that load's place, or --append to keep both."
            );
        }

        return [];
    }

    /// <summary>Whether the file is the publisher's new issue of the month, or the part, that the load holds.</summary>
    private bool IsReissuedBy(LoadEntry load, LoadEntry file, InputFile input)
    {
        var isSameMonth = load.Source == file.Source && load.Edition.SharesMonthWith(file.Edition);
        return isSameMonth && (file.Edition.Covers(load.Edition) || HasLeftArchive(input, load));
    }

    private static bool CoversMonthOf(LoadEntry wider, LoadEntry other) =>
        wider.Source == other.Source && wider.Edition.Covers(other.Edition);

    /// <summary>
    /// The load came from an earlier issue of this file's archive, which has no entry by that name now.
    /// </summary>
    public bool HasLeftArchive(InputFile input, LoadEntry load) =>
        IsFromSameOrigin(input, load) && !runPaths.Contains(load.Path);

    private static bool IsFromSameOrigin(InputFile input, LoadEntry load) =>
        (load.Path + "/").StartsWith(input.Origin + "/", StringComparison.Ordinal);

    /// <summary>
    /// Entries of one issue of one archive. None replaces another: an archive may hold a month both whole and in parts.
    /// </summary>
    private static bool AreSiblings(LoadEntry load, LoadEntry file, InputFile input) =>
        load.Stamp == file.Stamp && IsFromSameOrigin(input, load);

    /// <summary>The entries of this very file that have a status.</summary>
    private IEnumerable<LoadEntry> EarlierAttempts(LoadEntry file, Lazy<string> hash, string status) =>
        journal.WithHeadOf(file).Where(load => load.Status == status && IsAttemptAt(load, file, hash));

    /// <summary>
    /// The loads that begin as the file does. In a keyed source the newest version of a row wins, so the same bytes
    /// under another date are another file: they say that the rows were so on that day too.
    /// </summary>
    private IEnumerable<LoadEntry> MaybeTheSame(LoadEntry file, bool isKeyed) =>
        journal.WithHeadOf(file).Where(load => !isKeyed || file.NamedAt is null || load.NamedAt == file.NamedAt);

    private static bool IsAttemptAt(LoadEntry load, LoadEntry file, Lazy<string> hash) =>
        (load.Path, load.Stamp) == (file.Path, file.Stamp) || load.ContentHash == hash.Value;
}
