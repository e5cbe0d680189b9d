using System.Collections.Immutable;
using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace Warehouse.Dialect.Lineage;

/// <summary>What names mean at one place in a query: its FROM items, the queries around it, and the CTEs.</summary>
internal sealed record TraceScope(IReadOnlyList<TracedTable> Tables, TraceScope? Outer)
{
    public static TraceScope Empty { get; } = new([], null);

    public ImmutableDictionary<string, IReadOnlyList<TracedColumn>> CommonTables { get; init; } =
        ImmutableDictionary.Create<string, IReadOnlyList<TracedColumn>>(StringComparer.OrdinalIgnoreCase);

    /// <summary>The scope of a query inside this one.</summary>
    public TraceScope Inner(IReadOnlyList<TracedTable> tables) => this with { Tables = tables, Outer = this };

    public TracedColumn Resolve(ColumnReferenceExpression reference)
    {
        var name = reference.ColumnName();
        var alias = reference.MultiPartIdentifier.Identifiers.SkipLast(1).LastOrDefault()?.Value;
        return Find(alias, name) ?? new(name) { Unresolved = [reference.Text()] };
    }

    /// <summary>The columns that <c>*</c> or <c>alias.*</c> stands for.</summary>
    public IEnumerable<TracedColumn> Expand(SelectStarExpression star) =>
        Called(star.Qualifier?.Identifiers[^1].Value).SelectMany(table => table.Columns);

    private IEnumerable<TracedTable> Called(string? alias) =>
        Tables.Where(table => alias is null || table.Alias.Is(alias));

    private TracedColumn? Find(string? alias, string name) =>
        Called(alias).SelectMany(table => table.Columns).FirstOrDefault(column => column.Name.Is(name))
        ?? Called(alias).FirstOrDefault(table => table.AnyColumn is not null)?.AnyColumn!(name)
        ?? Outer?.Find(alias, name);
}
