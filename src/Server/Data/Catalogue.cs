using Warehouse.Database;
using Warehouse.Dialect;

namespace Warehouse.Server.Data;

/// <summary>Lists the warehouse's own objects, in order of name.</summary>
internal static class Catalogue
{
    public static List<ObjectName> Tables(ISession session) =>
        Read(session, "SELECT TABLE_SCHEMA AS in_schema, TABLE_NAME AS name FROM INFORMATION_SCHEMA.TABLES");

    public static List<ObjectName> Routines(ISession session) =>
        Read(session, "SELECT ROUTINE_SCHEMA AS in_schema, ROUTINE_NAME AS name FROM INFORMATION_SCHEMA.ROUTINES");

    private static List<ObjectName> Read(ISession session, string sql) =>
        [
            .. session
                .Query<Row>(sql)
                .Select(row => new ObjectName(row.InSchema, row.Name))
                .OrderBy(name => name.ToString(), StringComparer.Ordinal),
        ];

    private sealed record Row(string InSchema, string Name);
}
