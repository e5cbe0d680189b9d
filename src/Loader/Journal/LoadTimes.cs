using Warehouse.Database;
using Warehouse.Dialect;
using Warehouse.Loader.Sources;

namespace Warehouse.Loader.Journal;

/// <summary>
/// Counts a load's rows by hour, day and month, so that periods, gaps, freshness and the checks of plausibility never
/// need a scan of staging. A source's time is the first date or time column of its staging table, if it has one.
/// </summary>
internal static class LoadTimes
{
    /// <summary>Fills meta.load_hour in one scan of a range of loads, and meta.load_month from that.</summary>
    /// <param name="load">The first load of the range. Loads of other sources in the range are left alone.</param>
    public static void Record(ISession session, LoadEntry load, int lastLoadId)
    {
        var table = Source.TableOf(load.Source!);
        if (TimeColumn(session, table) is not { } column)
        {
            return;
        }

        var time = ObjectName.Quote(column.Name);
        var hour = column.Type.Kind == SqlKind.Date ? "0" : $"DATEPART(hour, {time})";
        session.Execute(
            $"""
            INSERT INTO meta.load_hour (load_id, calendar_on, hour_of_day, row_count, newest_at)
            SELECT load_id, calendar_on, hour_of_day, COUNT_BIG(*), MAX(held_at)
            FROM (
                SELECT load_id, CAST({time} AS date) AS calendar_on, {hour} AS hour_of_day, {time} AS held_at
                FROM {table.Quoted}
                WHERE load_id BETWEEN @first AND @last AND {time} IS NOT NULL
            ) AS held
            GROUP BY load_id, calendar_on, hour_of_day;

            INSERT INTO meta.load_month (load_id, month, row_count, newest_at)
            SELECT load_id, DATEFROMPARTS(YEAR(calendar_on), MONTH(calendar_on), 1), SUM(row_count), MAX(newest_at)
            FROM meta.load_hour
            WHERE load_id BETWEEN @first AND @last
                AND load_id IN (
                    SELECT load_id FROM meta.file_load WHERE load_id BETWEEN @first AND @last AND source = @source)
            GROUP BY load_id, YEAR(calendar_on), MONTH(calendar_on);
            """,
            new
            {
                first = load.LoadId,
                last = lastLoadId,
                source = load.Source,
            }
        );
    }

    /// <summary>Reads staging itself, since the load may be unfinished, or older than meta.load_hour.</summary>
    public static RowsByDay CountDays(ISession session, LoadEntry load)
    {
        var table = Source.TableOf(load.Source!);
        if (TimeColumn(session, table) is not { } column)
        {
            return new(new() { [RowsByDay.NoDay] = load.RowsLoaded });
        }

        var day = $"CAST({ObjectName.Quote(column.Name)} AS date)";
        var days = session.Query<DayCount>(
            $"""
            SELECT {day} AS calendar_on, COUNT_BIG(*) AS row_count
            FROM {table.Quoted}
            WHERE load_id = @loadId
            GROUP BY {day};
            """,
            new { loadId = load.LoadId }
        );
        return RowsByDay.Sum(days.Select(count => KeyValuePair.Create(count.Day, count.RowCount)));
    }

    private static Column? TimeColumn(ISession session, ObjectName table) =>
        session.Describe(table)?.FirstOrDefault(column => column.Type.Kind is SqlKind.Date or SqlKind.DateTime2);

    private sealed record DayCount
    {
        public DateTime? CalendarOn { get; init; }

        public long RowCount { get; init; }

        public DateTime Day => CalendarOn ?? RowsByDay.NoDay;
    }
}
