using Warehouse.Database.Meanings;
using Warehouse.Dialect;
using static Warehouse.Database.SqlText;

namespace Warehouse.Database.SqlServer;

/// <summary>Writes comments as the property MS_Description, which SQL Server's tools show.</summary>
internal static class ExtendedProperties
{
    /// <summary>A property holds at most 7,500 bytes.</summary>
    private const int MostCharacters = 3750;

    private const int StatementsPerBatch = 200;

    /// <summary>Babelfish does not count dbo among the members of db_owner.</summary>
    public static bool MayWrite(ISession session) =>
        session.Scalar<bool>(
            """
            SELECT CAST(
                IIF(USER_NAME() = 'dbo' OR 1 IN (IS_MEMBER('db_owner'), IS_MEMBER('db_ddladmin')), 1, 0)
                AS bit)
            """
        );

    public static void Write(ISession session, IReadOnlyList<ObjectComment> comments, bool isBabelfish)
    {
        var views = session
            .Query<string>("SELECT CONCAT(TABLE_SCHEMA, '.', TABLE_NAME) FROM INFORMATION_SCHEMA.VIEWS")
            .Select(ObjectName.Parse)
            .ToHashSet();
        var held = Read(session);
        var statements = new List<string>();
        foreach (var comment in comments)
        {
            // Babelfish does not list a property of a view's column, so it could be neither read nor kept current.
            if (isBabelfish && comment.Column is not null && views.Contains(comment.Owner))
            {
                continue;
            }

            var old = held.GetValueOrDefault((comment.Owner, comment.Column));
            var text = comment.Text?[..Math.Min(comment.Text.Length, MostCharacters)];
            if (old != text)
            {
                statements.Add(Statement(comment with { Text = text }, views.Contains(comment.Owner), old is null));
            }
        }

        foreach (var batch in statements.Chunk(StatementsPerBatch))
        {
            session.Execute(new SqlScript("comments", string.Join('\n', batch)));
        }
    }

    private static Dictionary<(ObjectName, string?), string> Read(ISession session) =>
        session
            .Query<Property>(
                """
                SELECT
                    OBJECT_SCHEMA_NAME(major_id) AS schema_name,
                    OBJECT_NAME(major_id) AS object_name,
                    COL_NAME(major_id, minor_id) AS column_name,
                    CAST(value AS nvarchar(4000)) AS description
                FROM sys.extended_properties
                WHERE class = 1 AND name = 'MS_Description'
                """
            )
            .ToDictionary(
                row => (new ObjectName(row.SchemaName, row.ObjectName), row.ColumnName),
                row => row.Description ?? ""
            );

    private static string Statement(ObjectComment comment, bool isView, bool isNew)
    {
        var (owner, column, text) = comment;
        var target =
            $"N'SCHEMA', {Literal(owner.Schema)}, {(isView ? "N'VIEW'" : "N'TABLE'")}, {Literal(owner.Name)}"
            + (column is null ? "" : $", N'COLUMN', {Literal(column)}");
        return text is null
            ? $"EXEC sys.sp_dropextendedproperty N'MS_Description', {target};"
            : $"EXEC sys.sp_{(isNew ? "add" : "update")}extendedproperty N'MS_Description', {Literal(text)}, {target};";
    }

    private sealed record Property(string SchemaName, string ObjectName, string? ColumnName, string? Description);
}
