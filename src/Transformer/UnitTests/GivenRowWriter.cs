using Warehouse.Database;
using Warehouse.Dialect;

namespace Warehouse.Transformer.UnitTests;

/// <summary>Makes tables and views hold just the rows that a test gives, in the caller's transaction.</summary>
internal sealed class GivenRowWriter(ISession session, IReadOnlySet<ObjectName> views)
{
    private readonly ILookup<ObjectName, GeneratedColumn> generated = session
        .Query<GeneratedColumn>(
            """
            SELECT owner.name AS in_schema, parent.name AS in_table, field.name, field.is_identity
            FROM sys.columns AS field
            JOIN sys.tables AS parent ON parent.object_id = field.object_id
            JOIN sys.schemas AS owner ON owner.schema_id = parent.schema_id
            WHERE field.is_identity = 1 OR field.is_computed = 1
            """
        )
        .ToLookup(column => new ObjectName(column.InSchema, column.InTable));

    public void Write(TestRows given)
    {
        var table = views.Contains(given.Name) ? PutTableBehind(given.Name) : given.Name;
        var inserts = given.Rows.Select(row => InsertOf(table, given.Columns, row));
        session.Execute(new($"the rows of {given.Name}", $"DELETE FROM {table.Quoted};{string.Concat(inserts)}"));
    }

    private static string Literal(string? value, SqlType type) =>
        value switch
        {
            null => "NULL",
            _ when type.Kind == SqlKind.VarBinary => value,
            _ => SqlText.Literal(value),
        };

    /// <summary>Makes a view read a new table with its own columns, and returns that table.</summary>
    private ObjectName PutTableBehind(ObjectName view)
    {
        var table = view with { Name = $"{view.Name} as given" };
        session.Execute($"SELECT * INTO {table.Quoted} FROM {view.Quoted} WHERE 1 = 0;");
        session.Execute($"ALTER VIEW {view.Quoted} AS SELECT * FROM {table.Quoted};");
        return table;
    }

    private string InsertOf(ObjectName table, IReadOnlyList<Column> columns, TestRow row)
    {
        var written = columns
            .Where(column => row.ContainsKey(column.Name) || !generated[table].Any(made => made.Name.Is(column.Name)))
            .ToList();
        var names = string.Join(", ", written.Select(column => ObjectName.Quote(column.Name)));
        var values = string.Join(", ", written.Select(column => Literal(ValueOf(column), column.Type)));
        var insert = $"INSERT INTO {table.Quoted} ({names}) VALUES ({values});";
        var givesIdentity = generated[table].Any(column => column.IsIdentity && row.ContainsKey(column.Name));
        return givesIdentity
            ? $"SET IDENTITY_INSERT {table.Quoted} ON; {insert} SET IDENTITY_INSERT {table.Quoted} OFF;"
            : insert;

        string? ValueOf(Column column) =>
            row.GetValueOrDefault(column.Name, column.IsNullable ? null : TestValues.Neutral(column.Type));
    }

    private sealed record GeneratedColumn(string InSchema, string InTable, string Name, bool IsIdentity);
}
