using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace Warehouse.Dialect.Scripts.Partitions;

/// <summary>Finds the nodes of one kind in a syntax tree.</summary>
internal static class Fragments
{
    public static List<T> All<T>(this TSqlFragment tree)
        where T : TSqlFragment
    {
        var finder = new Finder<T>();
        tree.Accept(finder);
        return finder.Found;
    }

    /// <summary>A name with no schema, such as that of a #temporary table, gets an empty one.</summary>
    public static ObjectName ToObjectName(this SchemaObjectName name) =>
        new(name.SchemaIdentifier?.Value ?? "", name.BaseIdentifier.Value);

    private sealed class Finder<T> : TSqlFragmentVisitor
        where T : TSqlFragment
    {
        public List<T> Found { get; } = [];

        public override void Visit(TSqlFragment fragment)
        {
            if (fragment is T wanted)
            {
                Found.Add(wanted);
            }
        }
    }
}
