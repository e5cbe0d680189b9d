using Warehouse.Database;
using Warehouse.Loader.Inputs;

namespace Warehouse.Loader.Journal;

/// <summary>
/// Gives the loads from before migration 0024 the times by which meta.load_edition orders files: the date in the name,
/// and the modified time if the file is still as it was loaded.
/// </summary>
internal static class EarlierLoads
{
    /// <summary>Asks the database, which is quicker than reading a long journal.</summary>
    public static bool Exist(ISession session) =>
        session.Scalar<int?>(
            "SELECT TOP (1) load_id FROM meta.file_load WHERE status = 'loaded' AND modified_at IS NULL;"
        )
            is not null;

    public static void Date(LoadJournal journal)
    {
        foreach (var load in journal.Loaded.Where(load => load.ModifiedAt is null).ToList())
        {
            var path = load.Path ?? load.FileName;
            var file = LocalFiles.Holding(path);
            var dated = load with
            {
                NamedAt = load.NamedAt ?? NamedTime.Of(load.FileName.Split('/'), path),
                ModifiedAt = file?.Stamp == load.Stamp ? file?.ModifiedAt : null,
            };
            if (dated != load)
            {
                journal.Update(dated);
            }
        }
    }
}
