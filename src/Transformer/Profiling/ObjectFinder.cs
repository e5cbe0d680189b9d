using System.Text.RegularExpressions;
using Warehouse.Database;
using Warehouse.Dialect;

namespace Warehouse.Transformer.Profiling;

/// <summary>Finds what a user typed in the catalogue, so that only the catalogue's own names reach SQL.</summary>
internal static partial class ObjectFinder
{
    /// <param name="typed">With or without the schema, each part bare, in brackets or in double quotes.</param>
    public static (ObjectName Name, bool IsView) Find(ISession session, string typed)
    {
        var all = All(session);
        var found = all.FindAll(known =>
            Spellings(known.Name).Contains(typed.Trim(), StringComparer.OrdinalIgnoreCase)
        );
        return found switch
        {
            [var one] => one,
            [] => throw new UsageException(
                $"There is no table or view {typed}.{Suggest(typed, [.. all.Select(known => known.Name)])}"
            ),
            _ => throw new UsageException(
                $"{typed} could be {string.Join(" or ", found.Select(known => known.Name))}. Give the schema too."
            ),
        };
    }

    /// <summary>A sentence to follow an engine's error, if that is about a missing table or view.</summary>
    public static string HintFor(ISession session, string error) =>
        MissingObject().Match(error) is { Success: true } missing
            ? Suggest(missing.Groups["name"].Value, [.. All(session).Select(known => known.Name)])
            : "";

    private static List<(ObjectName Name, bool IsView)> All(ISession session)
    {
        var rows = session.Query<Row>(
            "SELECT TABLE_SCHEMA AS in_schema, TABLE_NAME AS name, TABLE_TYPE AS kind FROM INFORMATION_SCHEMA.TABLES"
        );
        return
        [
            .. rows.Select(row => (Name: new ObjectName(row.InSchema, row.Name), IsView: row.Kind == "VIEW"))
                .OrderBy(known => known.Name.ToString(), StringComparer.Ordinal),
        ];
    }

    /// <summary>Every way to type the name, with and without its schema.</summary>
    private static IEnumerable<string> Spellings(ObjectName name)
    {
        var bare = Quotings(name.Name);
        var withSchema = Quotings(name.Schema).SelectMany(schema => bare.Select(part => $"{schema}.{part}"));
        return withSchema.Concat(bare);
    }

    private static string[] Quotings(string part) =>
        [part, ObjectName.Quote(part), $"\"{part.Replace("\"", "\"\"", StringComparison.Ordinal)}\""];

    private static string Suggest(string typed, List<ObjectName> names) =>
        ObjectSuggestion.For(typed, names) is { Length: > 0 } suggestion
            ? suggestion
            : " INFORMATION_SCHEMA.TABLES lists them.";

    // The first message is that of SQL Server and of the embedded engine. The second is that of Babelfish, which puts
    // the database's name and an underscore before the schema.
    [GeneratedRegex(
        """Invalid object name '(?<name>.+)'|relation "(?:[^.]+_(?=[^.]+\.))?(?<name>.+)" does not exist"""
    )]
    private static partial Regex MissingObject();

    private sealed record Row(string InSchema, string Name, string Kind);
}
