using Warehouse.Database;
using Warehouse.Dialect;

namespace Warehouse.Transformer.Running;

/// <summary>
/// Marks procedures in meta.transform as waiting for a rebuild. The mark is in the database, so it holds whoever
/// transforms next, and answers.report_warnings shows it until then.
/// </summary>
internal static class RebuildMarks
{
    /// <summary>The script that marks these procedures, or none if there are none.</summary>
    public static IReadOnlyList<SqlScript> Scripts(IEnumerable<string> procedures)
    {
        var names = string.Join(", ", procedures.Select(SqlText.Literal));
        var sql = $"UPDATE meta.transform SET built_version = 'stale', data_version = NULL WHERE name IN ({names});";
        return names.Length == 0 ? [] : [new("meta.transform", sql)];
    }
}
