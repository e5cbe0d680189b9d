namespace Warehouse.Database.Embedded;

/// <summary>What DuckDB counts for all the sessions of a file together, in bytes.</summary>
/// <param name="Cached">Blocks of tables, which it gives up when anything else needs the room.</param>
/// <param name="Working">Sorts, hash tables and the like, with what they have spilled to disk.</param>
internal sealed record EngineMemory(long Cached, long Working)
{
    public const string Query = """
        SELECT
            CAST(sum(memory_usage_bytes) FILTER (tag = 'BASE_TABLE') AS BIGINT),
            CAST(sum(memory_usage_bytes + temporary_storage_bytes) FILTER (tag <> 'BASE_TABLE') AS BIGINT)
        FROM duckdb_memory()
        """;
}
