using System.Text;
using Warehouse.Dialect;
using Warehouse.Dialect.Scripts;

namespace Warehouse.Transformer.Deploying;

/// <summary>A deployment as text for a DBA: the very statements that <see cref="Deployer.Apply"/> runs.</summary>
internal static class DeploymentScript
{
    // A client carries on with the next batch after an error unless it is told not to. On SQL Server, this stops any client.
    private const string EndOfBatch = "\nGO\nIF @@ERROR <> 0 SET NOEXEC ON;\nGO\n";

    public static string Write(IEnumerable<IReadOnlyList<SqlScript>> transactions)
    {
        var pending = transactions.Where(scripts => scripts.Count > 0).ToList();
        if (pending.Count == 0)
        {
            return "-- The database is up to date.\n";
        }

        var text = new StringBuilder("""
            -- Brings a warehouse up to date from the state that it had when this was written. Run it in that database,
            -- while nothing else writes to it:  sqlcmd -S SERVER -d DATABASE -b -x -f 65001 -i FILE
            -- Each migration is one transaction, and the views and procedures together are another.
            SET ANSI_NULLS ON;
            SET QUOTED_IDENTIFIER ON;
            SET XACT_ABORT ON;
            SET NOCOUNT ON;
            GO

            """);
        foreach (var scripts in pending)
        {
            text.Append("\nBEGIN TRANSACTION;\nGO\n");
            foreach (var script in scripts)
            {
                text.Append("\n-- ==== ").Append(script.File.ReplaceLineEndings(" ")).Append('\n');
                text.AppendJoin(EndOfBatch, ScriptEdits.Batches(script)).Append(EndOfBatch);
            }

            text.Append("COMMIT TRANSACTION;").Append(EndOfBatch);
        }

        return text.Append("SET NOEXEC OFF;\nGO\nIF @@TRANCOUNT > 0 ROLLBACK TRANSACTION;\nGO\n").ToString();
    }
}
