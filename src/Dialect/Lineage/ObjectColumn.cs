namespace Warehouse.Dialect.Lineage;

/// <summary>A column of a named table, view or function. It compares without regard to case.</summary>
internal sealed record ObjectColumn(ObjectName Owner, string Name)
{
    public bool Equals(ObjectColumn? other) => other is not null && Owner == other.Owner && Name.Is(other.Name);

    public override int GetHashCode() => StringComparer.OrdinalIgnoreCase.GetHashCode(ToString());

    public override string ToString() => $"{Owner}.{Name}";
}
