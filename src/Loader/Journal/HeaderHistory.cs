using Warehouse.Database;

namespace Warehouse.Loader.Journal;

/// <summary>
/// Reads the headers of earlier loads, and records in meta.schema_change how a new one differs. Headers are most of the
/// journal's bytes, so they are read only when asked for.
/// </summary>
internal sealed class HeaderHistory(ISession session)
{
    private readonly HashSet<(string? Source, string? Header)> knownHeaders = [];

    /// <summary>The header of each load of a source that is held, by its id.</summary>
    public Dictionary<int, string> OfSource(string source) =>
        session
            .Query<StoredHeader>(
                """
                SELECT load_id, header
                FROM meta.file_load
                WHERE source = @source AND status = 'loaded' AND header IS NOT NULL;
                """,
                new { source }
            )
            .ToDictionary(stored => stored.LoadId, stored => stored.Header);

    /// <summary>Whether no load of the file's source had its header.</summary>
    public bool IsNew(LoadEntry file)
    {
        if (knownHeaders.Contains((file.Source, file.Header)))
        {
            return false;
        }

        var earlier = session.Scalar<int?>(
            """
            SELECT TOP (1) load_id
            FROM meta.file_load
            WHERE source = @Source AND status = 'loaded' AND header = @Header;
            """,
            new { file.Source, file.Header }
        );
        return earlier is null;
    }

    /// <summary>
    /// The rows of meta.schema_change for a file that has loaded, whose header is known from now on.
    /// A backfill is not compared, since its header was when the file was first loaded. The keys of nested JSON come
    /// and go with the rows, so there only a header that the source never had counts, and only its used keys.
    /// </summary>
    public List<object?[]> Changes(LoadEntry entry, LoadEntry? previous)
    {
        knownHeaders.Add((entry.Source, entry.Header));
        if (entry.IsBackfill || previous is null || (entry.IsNested && !entry.HasNewHeader))
        {
            return [];
        }

        var before = previous.Header ?? StoredHeaderOf(previous);
        if (before is null || before == entry.Header)
        {
            return [];
        }

        return
        [
            .. HeaderChanges
                .Between(before, entry.Header!, isNested: entry.IsNested)
                .Select(change =>
                    new object?[]
                    {
                        entry.LoadId,
                        previous.LoadId,
                        change.Change,
                        change.ColumnName,
                        change.OldValue,
                        change.NewValue,
                    }
                ),
        ];
    }

    public void Record(List<object?[]> changes)
    {
        if (changes.Count > 0)
        {
            session.Insert(
                "meta.schema_change",
                ["load_id", "previous_load_id", "change", "column_name", "old_value", "new_value"],
                changes
            );
        }
    }

    private string? StoredHeaderOf(LoadEntry load) =>
        session.Scalar<string>("SELECT header FROM meta.file_load WHERE load_id = @LoadId;", new { load.LoadId });

    private sealed record StoredHeader(int LoadId, string Header);
}
