using Warehouse.Database;
using Warehouse.Dialect;

namespace Warehouse.Loader;

/// <summary>Records the months that a load has rows in, so that periods, gaps and freshness never need a scan of staging.</summary>
internal static class LoadMonths
{
    /// <summary>A source's time is the first date or time column of its staging table, if it has one.</summary>
    public static void Record(ISession session, ObjectName table, int loadId)
    {
        if (session.Describe(table)?.FirstOrDefault(column => column.Type.Kind is SqlKind.Date or SqlKind.DateTime2) is not { } column)
        {
            return;
        }

        var time = ObjectName.Quote(column.Name);
        session.Execute(
            $"""
            INSERT INTO meta.load_month (load_id, month, row_count, newest_at)
            SELECT @loadId, DATEFROMPARTS(YEAR({time}), MONTH({time}), 1), COUNT_BIG(*), MAX({time})
            FROM {table.Quoted}
            WHERE load_id = @loadId AND {time} IS NOT NULL
            GROUP BY YEAR({time}), MONTH({time});
            """,
            new { loadId });
    }
}
