namespace Warehouse.Dialect;

/// <summary>A two-part name. Like SQL Server's names, it compares without regard to case.</summary>
internal sealed record ObjectName(string Schema, string Name)
{
    /// <summary>The name as it must appear in T-SQL, whatever characters it holds.</summary>
    public string Quoted => $"{Quote(Schema)}.{Quote(Name)}";

    public static ObjectName Parse(string text) =>
        text.Split('.', 2) is [var schema, var name] ? new(schema, name) : new("dbo", text);

    /// <summary>One T-SQL identifier, in brackets.</summary>
    public static string Quote(string identifier) => $"[{identifier.Replace("]", "]]", StringComparison.Ordinal)}]";

    public bool IsIn(string schema) => Schema.Equals(schema, StringComparison.OrdinalIgnoreCase);

    public bool Equals(ObjectName? other) =>
        other is not null && IsIn(other.Schema) && Name.Equals(other.Name, StringComparison.OrdinalIgnoreCase);

    public override int GetHashCode() => StringComparer.OrdinalIgnoreCase.GetHashCode(ToString());

    public override string ToString() => $"{Schema}.{Name}";
}
