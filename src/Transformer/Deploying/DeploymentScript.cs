using System.Text;
using Warehouse.Database.Fabric;
using Warehouse.Dialect;
using Warehouse.Dialect.Scripts;

namespace Warehouse.Transformer.Deploying;

/// <summary>A deployment as text for a DBA: the very statements that <see cref="Deployer.Apply()"/> runs.</summary>
internal static class DeploymentScript
{
    // A client carries on with the next batch after an error unless it is told not to. On SQL Server, NOEXEC stops any
    // client.
    private static readonly Frame SqlServer = new(
        Opening: """
        -- Brings a warehouse up to date from the state that it had when this was written. Run it in that database,
        -- while nothing else writes to it:  sqlcmd -S SERVER -d DATABASE -b -x -i FILE
        -- This file is UTF-8. With the ODBC sqlcmd on Windows, add -f 65001. The Go sqlcmd rejects that flag.
        -- Each migration is one transaction, and the settings, views, procedures and functions are another.
        -- It rebuilds no table, so run `warehouse transform` after it.
        SET ANSI_NULLS ON;
        SET QUOTED_IDENTIFIER ON;
        SET XACT_ABORT ON;
        SET NOCOUNT ON;
        GO

        """,
        EndOfBatch: "\nGO\nIF @@ERROR <> 0 SET NOEXEC ON;\nGO\n",
        Closing: "SET NOEXEC OFF;\nGO\nIF @@TRANCOUNT > 0 ROLLBACK TRANSACTION;\nGO\n"
    );

    private static readonly Frame Fabric = new(
        Opening: $"""
        -- Brings a Fabric warehouse up to date from the state that it had when this was written. Run it there, while
        -- nothing else writes to it:  sqlcmd -S SERVER -d WAREHOUSE -G -I -b -x -i FILE
        -- This file is UTF-8. With the ODBC sqlcmd on Windows, add -f 65001. The Go sqlcmd rejects that flag.
        -- Only -b stops it at an error, so do not use a client that would carry on.
        -- Each migration is one transaction, and the settings, views, procedures and functions are another.
        -- It rebuilds no table, so run `warehouse transform` after it.
        IF NOT ({FabricScripts.IgnoresCase})
            THROW 50000, 'This warehouse {FabricScripts.CaseSensitive}', 1;
        GO

        """,
        EndOfBatch: "\nGO\n",
        Closing: ""
    );

    public static string Write(IEnumerable<IReadOnlyList<SqlScript>> transactions, bool isFabric)
    {
        var pending = transactions.Where(scripts => scripts.Count > 0).ToList();
        if (pending.Count == 0)
        {
            return "-- The database is up to date.\n";
        }

        var frame = isFabric ? Fabric : SqlServer;
        var text = new StringBuilder(frame.Opening);
        foreach (var scripts in pending)
        {
            text.Append("\nBEGIN TRANSACTION;\nGO\n");
            foreach (var script in scripts)
            {
                text.Append("\n-- ==== ").Append(script.File.ReplaceLineEndings(" ")).Append('\n');
                text.AppendJoin(frame.EndOfBatch, ScriptEdits.Batches(script)).Append(frame.EndOfBatch);
            }

            text.Append("COMMIT TRANSACTION;").Append(frame.EndOfBatch);
        }

        return text.Append(frame.Closing).ToString();
    }

    /// <summary>The text that goes around the statements, which differs by engine.</summary>
    private sealed record Frame(string Opening, string EndOfBatch, string Closing);
}
