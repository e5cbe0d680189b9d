using System.Data.Common;
using Warehouse.Dialect;

namespace Warehouse.Database.SqlServer;

/// <summary>Asks SQL Server for the names and types of the columns of a table or view.</summary>
internal static class ServerColumns
{
    private const int MaxTimeScale = 7;

    // A column that reports a greater length than this was declared with (max).
    private const int MaxDeclaredLength = 8000;

    /// <summary>Returns null if there is no table or view by that name.</summary>
    public static IReadOnlyList<Column>? Read(ISession session, ObjectName name)
    {
        var parameters = new { name = name.Quoted };
        var objectId = session.Scalar<int?>(
            "SELECT COALESCE(OBJECT_ID(@name, 'U'), OBJECT_ID(@name, 'V'))",
            parameters
        );
        if (objectId is null)
        {
            return null;
        }

        // The catalog is asked about NULLs, because in a result Babelfish marks most columns as nullable.
        var notNull = session.Query<string>(
            "SELECT name FROM sys.columns WHERE object_id = OBJECT_ID(@name) AND is_nullable = 0",
            parameters
        );
        using var reader = session.Read($"SELECT TOP (0) * FROM {name.Quoted}");
        var columns = new List<Column>();
        foreach (var column in reader.GetColumnSchema())
        {
            var isNullable = !notNull.Contains(column.ColumnName, StringComparer.OrdinalIgnoreCase);
            columns.Add(new(column.ColumnName, TypeOf(column), isNullable));
        }

        return columns;
    }

    /// <summary>The columns of a reader's current result.</summary>
    public static IReadOnlyList<Column> Of(DbDataReader reader) =>
        [.. reader.GetColumnSchema().Select(column => new Column(column.ColumnName, TypeOf(column)))];

    /// <summary>A type that the tool does not know is treated as text.</summary>
    private static SqlType TypeOf(DbColumn column) =>
        SqlType.TryParse(Declaration(column)) ?? new SqlType(SqlKind.NVarChar, SqlType.Max);

    private static string Declaration(DbColumn column)
    {
        var name = column.DataTypeName ?? "";
        var length = column.ColumnSize is > 0 and <= MaxDeclaredLength ? $"{column.ColumnSize}" : "max";
        return name switch
        {
            "decimal" or "numeric" => $"decimal({column.NumericPrecision}, {column.NumericScale})",
            "datetime2" or "datetimeoffset" or "time" =>
                $"{name}({Math.Min(column.NumericScale ?? MaxTimeScale, MaxTimeScale)})",
            "char" or "varchar" or "nchar" or "nvarchar" or "varbinary" => $"{name}({length})",
            _ => name,
        };
    }
}
