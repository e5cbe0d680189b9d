namespace Warehouse.Database;

/// <summary>For scripts that are also printed for a DBA to run. Everything else takes parameters.</summary>
internal static class SqlText
{
    public static string Literal(string text) => $"N'{text.Replace("'", "''", StringComparison.Ordinal)}'";
}
