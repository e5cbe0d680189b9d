using Warehouse.Database.DefinitionFiles;

namespace Warehouse.Database;

/// <summary>
/// Says whether a stored result, such as a check's or the report, is stale. The result keeps the version that it was
/// made from, and is stale once the version differs. This one changes with anything in the warehouse, and
/// <see cref="ReadVersions"/> gives narrower ones.
/// </summary>
internal static class DataVersion
{
    /// <summary>Tells one group of rows in meta.file_load from another, without listing the rows.</summary>
    public const string LoadTotals = """
        CONCAT(
            status, ' ', COUNT_BIG(*), ' ', SUM(CAST(load_id AS bigint)), ' ', SUM(rows_loaded), ' ',
            SUM(content_bytes), ' ', MAX(started_at))
        """;

    /// <summary>A hash of the transforms, loads and serving models, and of whatever else the result rests on.</summary>
    /// <param name="moreRows">A SELECT of one text column, for further state in the database.</param>
    /// <param name="moreParts">State outside the database.</param>
    public static string Of(ISession session, string moreRows, IEnumerable<string> moreParts)
    {
        var rows = session.Query<string>(
            $"""
            SELECT CONCAT(name, ' ', checksum, ' ', data_version) FROM meta.transform
            UNION ALL SELECT {LoadTotals} FROM meta.file_load WHERE status <> 'refused' GROUP BY source, status
            UNION ALL SELECT CONCAT(training_id, ' ', compared_version) FROM ml.current_model
            UNION ALL {moreRows}
            """
        );
        return DefinitionFile.Hash(string.Join(' ', rows.Order(StringComparer.Ordinal).Concat(moreParts)));
    }
}
