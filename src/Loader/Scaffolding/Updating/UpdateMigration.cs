using System.Text;
using Warehouse.Dialect;

namespace Warehouse.Loader.Scaffolding.Updating;

/// <summary>
/// Writes the migration that adds and widens a subject's columns. Each ALTER TABLE takes one column, as Babelfish
/// needs.
/// </summary>
internal sealed class UpdateMigration
{
    private readonly StringBuilder statements = new();

    public bool IsEmpty => statements.Length == 0;

    public string Text =>
        $"-- A later file has new columns, or values that the earlier types cannot hold.\n{statements}";

    public void Add(MigratedTable table, string column, SqlType type)
    {
        if (table.Find(column) is null)
        {
            Write($"ALTER TABLE {table.Name} ADD {column} {type} NULL;");
        }
    }

    public void Widen(MigratedTable table, string column, SqlType type)
    {
        var stored = table.Find(column)!;
        var name = SafeNames.From(column) == column ? column : ObjectName.Quote(column);
        var collation = stored.Collation is null ? "" : $" COLLATE {stored.Collation}";

        // A column that is altered takes NULL unless it is told otherwise, and Babelfish refuses the word.
        var nullability = stored.IsNullable ? "" : " NOT NULL";
        var alter = $"ALTER TABLE {table.Name} ALTER COLUMN {name} {type}{collation}{nullability};";
        if (!stored.Type.IsFloat || !type.IsText)
        {
            Write(alter);
            return;
        }

        var copy = SafeNames.Unused("number_as_text", candidate => table.Find(candidate) is not null);
        Write(
            $"""
            -- ALTER COLUMN alone would cut each float to six digits.
            ALTER TABLE {table.Name} ADD {copy} {type} NULL;
            GO
            UPDATE {table.Name} SET {copy} = FORMAT({name}, '0.###############');
            {alter}
            GO
            UPDATE {table.Name} SET {name} = {copy};
            ALTER TABLE {table.Name} DROP COLUMN {copy};
            GO
            """
        );
    }

    private void Write(string sql) => statements.Append(sql).Append('\n');
}
