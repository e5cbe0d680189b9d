using Microsoft.SqlServer.TransactSql.ScriptDom;
using Warehouse.Dialect;

namespace Warehouse.Loader.Scaffolding.Updating;

/// <summary>Finds the parts of a parsed script that `new --update` reads or edits.</summary>
internal static class SyntaxSearch
{
    /// <summary>The nodes of one type, at any depth, in the order of the text.</summary>
    public static List<T> All<T>(this TSqlFragment root)
        where T : TSqlFragment
    {
        var collector = new Collector<T>();
        root.Accept(collector);
        return [.. collector.Found.Distinct().OrderBy(node => node.StartOffset)];
    }

    public static TextSpan Span(this TSqlFragment node) =>
        new(node.StartOffset, node.StartOffset + node.FragmentLength);

    /// <summary>The script with each text put in at its offset.</summary>
    public static string With(this string script, IEnumerable<(int Offset, string Text)> insertions) =>
        insertions
            .OrderByDescending(insertion => insertion.Offset)
            .Aggregate(script, (text, insertion) => text.Insert(insertion.Offset, insertion.Text));

    /// <summary>The column's name if the expression is a column and nothing more, or else null.</summary>
    public static string? AsColumn(this ScalarExpression expression) =>
        expression is ColumnReferenceExpression { MultiPartIdentifier: not null } column ? column.ColumnName() : null;

    /// <summary>The name of the column that an item of a select list gives, or null if it has none.</summary>
    public static string? OutputName(this SelectElement element) =>
        element is SelectScalarExpression scalar ? scalar.ColumnName?.Value ?? scalar.Expression.AsColumn() : null;

    public static bool Reads(this TSqlFragment root, ObjectName table) =>
        root.All<NamedTableReference>().Exists(reference => reference.Is(table));

    public static bool Is(this TableReference reference, ObjectName table) =>
        reference is NamedTableReference named && named.SchemaObject.Is(table);

    public static bool Is(this SchemaObjectName name, ObjectName table) =>
        table.Schema.Is(name.SchemaIdentifier?.Value) && table.Name.Is(name.BaseIdentifier.Value);

    private sealed class Collector<T> : TSqlFragmentVisitor
    {
        public List<T> Found { get; } = [];

        public override void Visit(TSqlFragment node)
        {
            if (node is T wanted)
            {
                Found.Add(wanted);
            }
        }
    }
}
