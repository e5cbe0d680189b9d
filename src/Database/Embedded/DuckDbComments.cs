using Warehouse.Database.Embedded.Interpreting;
using Warehouse.Database.Meanings;
using Warehouse.Dialect;
using Warehouse.Dialect.Expressions;

namespace Warehouse.Database.Embedded;

/// <summary>Writes the comments that DuckDB shows in duckdb_columns(), duckdb_tables() and duckdb_views().</summary>
internal sealed class DuckDbComments(Commands commands, Func<ObjectName, string> locate)
{
    public void Write(IReadOnlyList<ObjectComment> comments)
    {
        // A view with a column list, as earlier releases made, cannot have comments on its columns.
        var rows = commands.Query(
            """
            SELECT schema_name, name, column_name, comment, kind
            FROM (
                SELECT database_name, schema_name, table_name AS name, column_name, comment, 'COLUMN' AS kind
                FROM duckdb_columns()
                WHERE table_oid NOT IN (
                    SELECT view_oid FROM duckdb_views() WHERE regexp_matches(sql, '^CREATE VIEW (\S|"[^"]*")+ \('))
                UNION ALL SELECT database_name, schema_name, table_name, NULL, comment, 'TABLE' FROM duckdb_tables()
                UNION ALL SELECT database_name, schema_name, view_name, NULL, comment, 'VIEW' FROM duckdb_views()
            )
            WHERE database_name = current_database()
            """
        );
        var held = rows.ToDictionary(
            row => (new ObjectName((string)row[0]!, (string)row[1]!), (string?)row[2]),
            row => (Text: (string?)row[3], Kind: (string)row[4]!)
        );

        var statements = new List<string>();
        foreach (var (owner, column, text) in comments)
        {
            if (held.TryGetValue((owner, column), out var old) && old.Text != text)
            {
                var target = column is null ? locate(owner) : $"{locate(owner)}.{Sql.Name(column)}";
                statements.Add($"COMMENT ON {old.Kind} {target} IS {(text is null ? "NULL" : Sql.Text(text))}");
            }
        }

        commands.ExecuteAll(statements);
    }
}
