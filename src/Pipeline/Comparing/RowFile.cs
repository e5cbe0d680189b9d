using System.Data.Common;
using Warehouse.Database;
using Warehouse.Database.Bulk;
using Warehouse.Database.Embedded;
using Warehouse.Dialect;
using Warehouse.Dialect.Expressions;

namespace Warehouse.Pipeline.Comparing;

/// <summary>The rows of a table or view of any engine, streamed into a Parquet file that DuckDB can query.</summary>
internal sealed record RowFile(string Path, IReadOnlyList<Column> Columns)
{
    /// <summary>The file as a table in DuckDB's SQL.</summary>
    public string Table => $"read_parquet({Sql.Text(Path)}, hive_partitioning = false)";

    /// <summary>Gives null if the warehouse has no such table or view.</summary>
    public static RowFile? Write(IEngine engine, ObjectName name, string path, CancellationToken cancellation)
    {
        using var session = engine.Connect();
        if (session.Describe(name) is not { } columns)
        {
            return null;
        }

        var file = new RowFile(path, columns);
        File.Delete(path);
        if (engine is EmbeddedEngine && columns.All(IsStoredPlainly))
        {
            file.CopyInsideDuckDb(engine, name, cancellation);
        }
        else
        {
            file.Stream(session, name);
        }

        return file;
    }

    public Column? Find(string name) =>
        Columns.FirstOrDefault(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>Whether DuckDB writes the type as the tool's own Parquet writer does.</summary>
    private static bool IsStoredPlainly(Column column) =>
        column.Type.Kind is not (SqlKind.Time or SqlKind.DateTimeOffset or SqlKind.UniqueIdentifier);

    private static string Selected(Column column)
    {
        var name = ObjectName.Quote(column.Name);
        return column.IsWide() ? $"CAST({name} AS varchar(50)) AS {name}" : name;
    }

    private static IEnumerable<DbDataReader> RowsOf(DbDataReader reader)
    {
        while (reader.Read())
        {
            yield return reader;
        }
    }

    private void CopyInsideDuckDb(IEngine engine, ObjectName name, CancellationToken cancellation)
    {
        using var access = new EmbeddedAccess(engine, cancellation);
        var names = Sql.List(Columns.Select(column => Sql.Name(column.Name)));
        var copy = $"COPY (SELECT {names} FROM {access.Catalog.Locate(name)}) TO {Sql.Text(Path)} (FORMAT parquet)";
        EngineException.Guard(name.ToString(), () => access.Commands.Execute(copy), cancellation);
    }

    private void Stream(ISession session, ObjectName name)
    {
        var query = $"SELECT {string.Join(", ", Columns.Select(Selected))} FROM {name.Quoted};";
        using var reader = session.Read(new(name.ToString(), query));
        using var writer = new ParquetRowWriter([.. Columns]);
        writer.Write(Path, RowsOf(reader));
    }
}
