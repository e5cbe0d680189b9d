namespace Warehouse.Dialect;

internal sealed record Column(string Name, SqlType Type, bool IsNullable = true);
