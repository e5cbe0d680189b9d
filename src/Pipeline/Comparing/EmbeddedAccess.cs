using DuckDB.NET.Data;
using Warehouse.Database;
using Warehouse.Database.Embedded.Interpreting;
using Warehouse.Dialect;

namespace Warehouse.Pipeline.Comparing;

/// <summary>
/// A connection to an open embedded warehouse that takes DuckDB's own SQL, for the work that T-SQL cannot say, such as
/// writing a table to a Parquet file.
/// </summary>
internal sealed class EmbeddedAccess : IDisposable
{
    private readonly DuckDBConnection connection;

    /// <param name="engine">It must stay open. The connection shares its database, and so its mode and limits.</param>
    public EmbeddedAccess(IEngine engine, CancellationToken cancellation)
    {
        var settings = new DuckDBConnectionStringBuilder { DataSource = Path.GetFullPath(engine.Description) };
        connection = new(settings.ConnectionString);
        connection.Open();
        Commands = new(connection, cancellation);
        Catalog = new(Commands);
    }

    public Commands Commands { get; }

    public Catalog Catalog { get; }

    /// <summary>What the translator needs to look up names as a script would.</summary>
    public Frame FrameFor(SqlScript script)
    {
        var temporaries = new TemporaryTables(Commands);
        var state = new SessionState(new Transactions(connection, Catalog, temporaries));
        return new(script, Commands, Catalog, temporaries, state, isOwnScope: false);
    }

    public void Dispose() => connection.Dispose();
}
