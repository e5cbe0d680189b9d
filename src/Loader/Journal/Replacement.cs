using System.Globalization;
using Warehouse.Database;

namespace Warehouse.Loader.Journal;

/// <summary>
/// Decides between a staged file and the loads whose place its name claims. A name proves little, since a sample or a
/// download that was cut short has it too, so their rows are compared day by day.
/// </summary>
/// <param name="Replaced">The loads that go.</param>
/// <param name="KeptInstead">If the file is not to be loaded, the load that holds its data.</param>
/// <param name="Warning">What was decided and how to undo it, where the user may have meant otherwise.</param>
internal sealed record Replacement(
    IReadOnlyList<LoadEntry> Replaced,
    LoadEntry? KeptInstead = null,
    string? Warning = null
)
{
    public static Replacement PassOverFor(LoadEntry newer) =>
        new(
            [],
            newer,
            $"it is older than {newer.Label}, so it was passed over and the newer file is kept. "
                + "To use it instead, load it alone with --replace."
        );

    /// <summary>The file replaces the loads whatever their rows.</summary>
    public static Replacement Uncompared(LoadEntry file, List<LoadEntry> claimed)
    {
        var newer = claimed.Find(load => load.IsLaterSnapshotThan(file));
        var warning = $"it is older than {newer?.Label}, which it replaces. To undo that, load the newer file again.";
        return new(claimed, Warning: newer is null ? null : warning);
    }

    /// <param name="claimed">The loads that the file would replace, going by its name and path. At least one.</param>
    public static Replacement Decide(ISession session, LoadEntry file, List<LoadEntry> claimed)
    {
        var offered = LoadTimes.CountDays(session, file);
        var daysByLoad = claimed.ToDictionary(load => load.LoadId, load => LoadTimes.CountDays(session, load));
        if (IsRollingWindow(file, offered, daysByLoad.Values))
        {
            return new(claimed);
        }

        var rivals = claimed.FindAll(load =>
            load.Path == file.Path || IsOtherSnapshot(file, load) || !offered.IsApartFrom(daysByLoad[load.LoadId])
        );
        if (rivals.Count == 0)
        {
            return KeepBoth(claimed);
        }

        if (rivals.Find(load => load.IsLaterSnapshotThan(file)) is { } newer)
        {
            return PassOverFor(newer);
        }

        // An archive may hold a month both whole and in parts, which is still one month of rows.
        var held = rivals
            .GroupBy(load => load.Part is null)
            .Select(loads => RowsByDay.Sum(loads.SelectMany(load => daysByLoad[load.LoadId].Counts)))
            .MaxBy(days => days.Total)!;
        return Compare(file, offered, rivals, held);
    }

    private static Replacement Compare(LoadEntry file, RowsByDay offered, List<LoadEntry> rivals, RowsByDay held)
    {
        var addsNothing = held.Covers(offered);
        if (addsNothing && rivals.Find(load => load.EditionRank > file.EditionRank) is { } betterEdition)
        {
            return new([], betterEdition);
        }

        var isAtSamePath = rivals.TrueForAll(load => load.Path == file.Path);
        var sizes = string.Create(
            CultureInfo.InvariantCulture,
            $"its row count is {offered.Total:N0}, against {held.Total:N0} in {Of(rivals)}"
        );
        if (rivals.TrueForAll(load => file.IsLaterSnapshotThan(load)))
        {
            var shrunk =
                $"{sizes}, which it replaces as the newer file. If it was cut short, unload it and load "
                + "the earlier file again.";
            return new(rivals, Warning: offered.Total < held.Total ? shrunk : null);
        }

        if (offered.Covers(held) || (isAtSamePath && offered.Total >= held.Total))
        {
            // A month that has grown at its own path, or a whole month after its parts, is no surprise.
            var isExpectedToGrow = isAtSamePath || rivals.Exists(load => load.Part != file.Part);
            var isSurprising = offered.Total < held.Total || (!addsNothing && !isExpectedToGrow);
            var warning = $"{sizes}, which it replaces. To undo that, load the earlier file alone with --replace.";
            return new(rivals, Warning: isSurprising ? warning : null);
        }

        if (!addsNothing && !isAtSamePath)
        {
            return KeepBoth(rivals);
        }

        return new(
            [],
            rivals.MaxBy(load => load.RowsLoaded),
            $"{sizes}. It looks like a sample or a download that was cut short, so it was skipped and the fuller "
                + "data is kept. To use it instead, load it with --replace."
        );
    }

    /// <summary>A file that is named for no month, such as a forecast, moves on by days with each issue.</summary>
    private static bool IsRollingWindow(LoadEntry file, RowsByDay offered, IEnumerable<RowsByDay> held) =>
        file.FileMonth is null && held.All(days => days.FirstDay != offered.FirstDay);

    private static bool IsOtherSnapshot(LoadEntry file, LoadEntry load) =>
        file.FileMonth is null && file.IsLaterSnapshotThan(load);

    private static Replacement KeepBoth(List<LoadEntry> others) =>
        new(
            [],
            Warning: $"it is named for the same month as {Of(others)}, but each has rows that the other lacks, "
                + "so both are kept. To keep only this file, unload it and load it with --replace."
        );

    private static string Of(List<LoadEntry> loads) => string.Join(" and ", loads.Select(load => load.Label));
}
