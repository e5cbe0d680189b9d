namespace Warehouse.Dialect.Scripts.Partitions;

/// <summary>A column that tells which partition a row is in.</summary>
/// <param name="Position">Its place in the select list, or null where that is not known.</param>
internal sealed record KeyColumn(string Name, int? Position = null);

/// <summary>How the rows of a table or query stand to the partitions of the data, which are loads or days.</summary>
/// <param name="IsPartitioned">False for rows that stay the same when a partition changes.</param>
internal sealed record PartitionedRows(bool IsPartitioned, IReadOnlyList<KeyColumn> Keys)
{
    public static PartitionedRows Constant { get; } = new(IsPartitioned: false, []);

    public static PartitionedRows By(IEnumerable<string> columns) =>
        new(IsPartitioned: true, [.. columns.Select(column => new KeyColumn(column))]);

    public bool HasKey(string column) => Keys.Any(key => key.Name.Is(column));

    /// <summary>The same rows under a list of column names, which may be empty.</summary>
    public PartitionedRows Renamed(IReadOnlyList<string> names)
    {
        if (names.Count == 0)
        {
            return this;
        }

        var placed = Keys.Where(key => key.Position < names.Count);
        return this with { Keys = [.. placed.Select(key => key with { Name = names[key.Position!.Value] })] };
    }

    /// <summary>These rows and those of the other side of a UNION. A key must be one on both sides.</summary>
    public PartitionedRows CombinedWith(PartitionedRows other)
    {
        var shared = Keys.Where(key => key.Position is not null && other.Keys.Any(its => its.Position == key.Position));
        return new(IsPartitioned || other.IsPartitioned, [.. shared]);
    }
}
