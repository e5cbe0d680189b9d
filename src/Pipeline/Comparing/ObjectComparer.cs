using Warehouse.Database;
using Warehouse.Database.Embedded.Interpreting;
using Warehouse.Dialect;
using Warehouse.Dialect.Expressions;

namespace Warehouse.Pipeline.Comparing;

/// <summary>
/// Compares a table or view in two warehouses of any engines, whatever the order of its rows. Both sides are copied to
/// scratch files and compared by DuckDB, which spills to disk, so memory stays within the limit.
/// </summary>
internal sealed class ObjectComparer : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly CancellationToken cancellation;
    private readonly IEngine engine;
    private readonly EmbeddedAccess access;

    public ObjectComparer(Resources resources, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        try
        {
            engine = Engines.Open(folder.PathOf("comparison.duckdb"), new() { Resources = resources });
            access = new(engine, cancellation);
        }
        catch
        {
            folder.Dispose();
            throw;
        }
    }

    private Commands Commands => access.Commands;

    /// <summary>Copies one side's rows, in place of that side's last. Null if it has no such table or view.</summary>
    public RowFile? Read(Side side, IEngine warehouse, ObjectName name) =>
        RowFile.Write(warehouse, name, folder.PathOf($"{side}.parquet"), cancellation);

    /// <param name="keys">Columns of both sides. Rows that agree in them are counted as changed.</param>
    public ObjectDifference Compare(
        ObjectName name,
        RowFile? before,
        RowFile? after,
        IReadOnlyList<string> ignored,
        IReadOnlyList<string> keys
    )
    {
        var counted = new ObjectDifference(name.ToString()) { RowsBefore = Count(before), RowsAfter = Count(after) };
        if (before is null || after is null)
        {
            return counted with { OnlyBefore = counted.RowsBefore ?? 0, OnlyAfter = counted.RowsAfter ?? 0 };
        }

        var namesBefore = NamesOf(before).Except(ignored, StringComparer.OrdinalIgnoreCase).ToList();
        var namesAfter = NamesOf(after).Except(ignored, StringComparer.OrdinalIgnoreCase).ToList();
        var shared = namesAfter.Intersect(namesBefore, StringComparer.OrdinalIgnoreCase).ToList();
        var outline = counted with
        {
            Columns = shared,
            ColumnsAdded = [.. namesAfter.Except(shared, StringComparer.OrdinalIgnoreCase)],
            ColumnsRemoved = [.. namesBefore.Except(shared, StringComparer.OrdinalIgnoreCase)],
            ColumnsIgnored = ignored,
            Changed = keys.Count > 0 ? 0 : null,
        };
        if (shared.Count == 0)
        {
            var growth = counted.RowsAfter - counted.RowsBefore ?? 0;
            return outline with { OnlyBefore = Math.Max(0, -growth), OnlyAfter = Math.Max(0, growth) };
        }

        var columns = shared
            .Select((column, index) => new ComparedColumn($"c{index}", before.Find(column)!, after.Find(column)!))
            .ToList();
        var selected = Sql.List(columns.Select(column => column.Selected));
        Commands.Execute($"CREATE OR REPLACE VIEW rows_before AS SELECT {selected} FROM {before.Table}");
        Commands.Execute($"CREATE OR REPLACE VIEW rows_after AS SELECT {selected} FROM {after.Table}");
        return HaveSameHash(columns) ? outline : WithRows(outline, columns, keys);
    }

    public void Dispose()
    {
        access.Dispose();
        engine.Dispose();
        folder.Dispose();
    }

    private static IEnumerable<string> NamesOf(RowFile file) => file.Columns.Select(column => column.Name);

    private long? Count(RowFile? file) =>
        file is null ? null : (long)Commands.Scalar($"SELECT count(*) FROM {file.Table}")!;

    /// <summary>One pass over each side settles the usual case, in which they are the same.</summary>
    private bool HaveSameHash(List<ComparedColumn> columns)
    {
        var values = columns.Select(column => $"{column.Alias}, {column.Alias} IS NULL");
        var total = $"sum(hash(hash({Sql.List(values)})))";
        var query = $"SELECT (SELECT {total} FROM rows_before) IS NOT DISTINCT FROM (SELECT {total} FROM rows_after)";
        return Commands.Scalar(query) is true;
    }

    private ObjectDifference WithRows(
        ObjectDifference outline,
        List<ComparedColumn> columns,
        IReadOnlyList<string> keys
    )
    {
        var unmatched = new UnmatchedRows(Commands, columns);
        unmatched.Find();

        var keyColumns = columns.FindAll(column => keys.Contains(column.Name, StringComparer.OrdinalIgnoreCase));
        long? changed = keyColumns.Count > 0 ? unmatched.PairBy(keyColumns) : null;
        var difference = outline with
        {
            Changed = changed,
            OnlyBefore = unmatched.CountOnlyIn(Side.Before),
            OnlyAfter = unmatched.CountOnlyIn(Side.After),
            Examples = unmatched.Examples(),
        };
        return difference.HasSameRows ? difference : difference with { Totals = TotalsThatDiffer(columns) };
    }

    private List<TotalDifference> TotalsThatDiffer(List<ComparedColumn> columns)
    {
        var totals = new List<TotalDifference>();
        foreach (var column in columns.Where(column => column.IsNumber))
        {
            var sum = $"CAST(coalesce(sum({column.Alias}), 0) AS DOUBLE)";
            var before = (double)Commands.Scalar($"SELECT {sum} FROM rows_before")!;
            var after = (double)Commands.Scalar($"SELECT {sum} FROM rows_after")!;
            var noise = column.IsFloat ? column.Tolerance * Math.Max(1, Math.Abs(before)) : 0;
            if (Math.Abs(after - before) > noise)
            {
                totals.Add(new(column.Name, before, after));
            }
        }

        return totals;
    }
}
