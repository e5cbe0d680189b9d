using Warehouse.Database;
using Warehouse.Dialect;
using Warehouse.Dialect.Lineage;
using Warehouse.Transformer;

namespace Warehouse.Pipeline.Lineage;

/// <summary>Finds the object or column that a user typed, or suggests the nearest.</summary>
internal sealed class LineageNames(IReadOnlyList<ObjectName> objects, ColumnLineage columns)
{
    /// <summary>The column is null where a whole object is meant.</summary>
    public (ObjectName Owner, string? Column) Find(string typed)
    {
        var parts = typed.Split('.').Select(part => part.Trim(' ', '[', ']', '"')).ToArray();
        return parts switch
        {
            [var name] => (Named(name), null),
            [var schema, var name] when objects.Any(known => known.IsIn(schema)) => (Named($"{schema}.{name}"), null),
            [var name, var column] when objects.Any(known => known.Name.Is(name)) => ColumnOf(Named(name), column),
            [var schema, var name, var column] => ColumnOf(Named($"{schema}.{name}"), column),
            _ => throw Unknown(typed),
        };
    }

    private ObjectName Named(string typed) =>
        objects.Where(known => known.Name.Is(typed) || known.ToString().Is(typed)).ToList() switch
        {
            [var one] => one,
            [] => throw Unknown(typed),
            var several => throw new UsageException(
                $"{typed} could be {string.Join(" or ", several)}. Give the schema too."
            ),
        };

    private (ObjectName Owner, string? Column) ColumnOf(ObjectName owner, string typed)
    {
        var names = columns.ColumnsOf(owner)?.Select(column => column.Name).ToList() ?? [];
        return names.Exists(typed.Is)
            ? (owner, typed)
            : throw new UsageException($"{owner} has no column {typed}.{Suggestion.For(typed, names)}");
    }

    private UsageException Unknown(string typed) =>
        new($"There is no table, view or procedure {typed}.{ObjectSuggestion.For(typed, objects)}");
}
