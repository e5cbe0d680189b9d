using System.Data.Common;
using System.Globalization;
using Warehouse.Database;
using Warehouse.Dialect;
using Warehouse.Loader.Sources;

namespace Warehouse.Loader.Journal;

/// <summary>
/// Records in meta.load_column how full each of a file's columns is, so that a check can find one that has gone empty.
/// </summary>
internal static class LoadColumns
{
    private const int SampledRows = 1000;

    /// <summary>Only the columns that are empty in a sample of the rows cost a scan of the whole load.</summary>
    public static void Record(ISession session, LoadEntry load)
    {
        var counts = Count(session, load, [.. HeaderChanges.StagingColumns(load.Header!)], SampledRows);
        var empty = counts.FindAll(count => count.RowsFilled == 0);
        if (empty.Count > 0 && load.RowsLoaded > SampledRows)
        {
            var recounted = Count(session, load, empty.ConvertAll(count => count.Name), mostRows: null);
            counts = [.. counts.Except(empty), .. recounted];
        }

        Insert(session, counts);
    }

    /// <summary>Counts small loads of one source whole, in one scan. No other load of it lies among them.</summary>
    public static void RecordTogether(ISession session, IReadOnlyList<LoadEntry> loads)
    {
        var namesByHeader = loads
            .Select(load => load.Header!)
            .Distinct()
            .ToDictionary(header => header, header => HeaderChanges.StagingColumns(header).ToList());
        var names = namesByHeader.Values.SelectMany(ofHeader => ofHeader).Distinct().ToList();
        var namesByLoad = loads.ToDictionary(load => load.LoadId, load => namesByHeader[load.Header!]);
        var counts = CountByLoad(session, loads, names);
        Insert(session, counts.Where(count => namesByLoad[count.LoadId].Contains(count.Name)));
    }

    private static void Insert(ISession session, IEnumerable<ColumnCount> counts) =>
        session.Insert(
            "meta.load_column",
            ["load_id", "column_name", "rows_counted", "rows_filled"],
            counts.Select(count => new object?[] { count.LoadId, count.Name, count.RowsCounted, count.RowsFilled })
        );

    private static List<ColumnCount> CountByLoad(ISession session, IReadOnlyList<LoadEntry> loads, List<string> names)
    {
        var first = loads[0];
        using var reader = session.Read(
            $"""
            SELECT {string.Join(", ", names.Select(name => $"COUNT_BIG({ObjectName.Quote(name)})"))},
                   COUNT_BIG(*), load_id
            FROM {Source.TableOf(first.Source!).Quoted}
            WHERE load_id BETWEEN @first AND @last
            GROUP BY load_id;
            """,
            new { first = first.LoadId, last = loads[^1].LoadId }
        );
        List<ColumnCount> counts = [];
        while (reader.Read())
        {
            counts.AddRange(
                CountsIn(reader, Convert.ToInt32(reader.GetValue(names.Count + 1), CultureInfo.InvariantCulture), names)
            );
        }

        return counts;
    }

    /// <summary>The reader's row has the filled rows of each column, and then the rows counted.</summary>
    private static IEnumerable<ColumnCount> CountsIn(DbDataReader reader, int loadId, List<string> names)
    {
        var rowsCounted = reader.GetInt64(names.Count);
        return names.Select((name, index) => new ColumnCount(loadId, name, rowsCounted, reader.GetInt64(index)));
    }

    private static List<ColumnCount> Count(ISession session, LoadEntry load, List<string> names, int? mostRows)
    {
        var columns = names.ConvertAll(ObjectName.Quote);
        var top = mostRows is null ? "" : string.Create(CultureInfo.InvariantCulture, $"TOP ({mostRows})");
        using var reader = session.Read(
            $"""
            SELECT {string.Join(", ", columns.Select(column => $"COUNT_BIG({column})"))}, COUNT_BIG(*)
            FROM (
                SELECT {top} {string.Join(", ", columns)}
                FROM {Source.TableOf(load.Source!).Quoted}
                WHERE load_id = @loadId
            ) AS counted;
            """,
            new { loadId = load.LoadId }
        );
        reader.Read();
        return [.. CountsIn(reader, load.LoadId, names)];
    }

    private sealed record ColumnCount(int LoadId, string Name, long RowsCounted, long RowsFilled);
}
