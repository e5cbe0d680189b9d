using Microsoft.SqlServer.TransactSql.ScriptDom;
using Warehouse.Database;
using Warehouse.Dialect;
using Warehouse.Transformer;

namespace Warehouse.Server.Data.Guard;

/// <summary>The tables, views and functions that a query names. Each must be this warehouse's own.</summary>
internal sealed class NamedObjects
{
    /// <summary>The views of sys that describe this database alone. Others show logins, files and sessions.</summary>
    private static readonly HashSet<string> CatalogViews = new(StringComparer.OrdinalIgnoreCase)
    {
        "objects",
        "tables",
        "views",
        "procedures",
        "schemas",
        "columns",
        "types",
        "indexes",
        "index_columns",
        "key_constraints",
        "check_constraints",
        "default_constraints",
        "foreign_keys",
        "foreign_key_columns",
        "identity_columns",
        "computed_columns",
    };

    private readonly HashSet<ObjectName> tables = [];
    private readonly HashSet<ObjectName> functions = [];

    public void AddTable(SchemaObjectName table)
    {
        var name = LocalName(table, table.Identifiers);
        var isCatalog = name.IsIn("INFORMATION_SCHEMA") || (name.IsIn("sys") && CatalogViews.Contains(name.Name));
        if (!isCatalog)
        {
            tables.Add(Own(table, name));
        }
    }

    public void AddFunction(TSqlFragment call, IList<Identifier> parts) =>
        functions.Add(Own(call, LocalName(call, parts)));

    /// <summary>
    /// Throws for a name that the catalogue lacks. A server might take it for a synonym, or for an object of its own.
    /// </summary>
    public void CheckAgainst(ISession session)
    {
        if (tables.Count > 0)
        {
            RefuseUnknown("table or view", tables, Catalogue.Tables(session));
        }

        if (functions.Count > 0)
        {
            RefuseUnknown("function", functions, Catalogue.Routines(session));
        }
    }

    private static void RefuseUnknown(string kind, HashSet<ObjectName> named, List<ObjectName> known)
    {
        if (named.Except(known).FirstOrDefault() is { } unknown)
        {
            throw new UsageException($"There is no {kind} {unknown}.{ObjectSuggestion.For(unknown.ToString(), known)}");
        }
    }

    private static ObjectName LocalName(TSqlFragment node, IList<Identifier> parts) =>
        parts switch
        {
            [var name] => new("dbo", name.Value),
            [var schema, var name] => new(schema.Value, name.Value),
            _ => throw Refusal.Of(node, "A query reads only this database. Write the name as schema.name."),
        };

    private static ObjectName Own(TSqlFragment node, ObjectName name)
    {
        // DuckDB takes a name such as "/data/x" or [x.csv] for a file.
        if (name.IsTemporary() || (name.Schema + name.Name).AsSpan().ContainsAny(@"/\.:*"))
        {
            throw Refusal.Of(node, "A query reads no files or temporary tables. Write the name as schema.name.");
        }

        // Babelfish also has PostgreSQL's schemas.
        var isSystem =
            name.IsIn("sys")
            || name.IsIn("public")
            || name.Schema.StartsWith("pg_", StringComparison.OrdinalIgnoreCase)
            || name.Name.StartsWith("pg_", StringComparison.OrdinalIgnoreCase);
        return isSystem
            ? throw Refusal.Of(node, "Of the system's objects, a query reads only those that describe the warehouse.")
            : name;
    }
}
