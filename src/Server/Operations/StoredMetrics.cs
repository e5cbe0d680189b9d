using Warehouse.Database;
using Warehouse.Pipeline.Monitoring;

namespace Warehouse.Server.Operations;

/// <summary>A row of answers.freshness.</summary>
internal sealed record SourceMetrics(
    string Source,
    string? Series,
    long RowsLoaded,
    long RowsRejected,
    DateTime? NewestAt
);

/// <summary>A row of answers.check_results.</summary>
internal sealed record CheckMetrics(string CheckName, string Result);

/// <summary>What the metrics need from the warehouse. It comes from the journals, so it is quick at any size.</summary>
internal sealed record StoredMetrics(
    List<SourceMetrics> Sources,
    List<CheckMetrics> Checks,
    long RefusedFiles,
    RunOutcome? LastRun,
    RunOutcome? LastSuccess
)
{
    public static StoredMetrics Read(ISession session) =>
        new(
            session.Query<SourceMetrics>(
                """
                SELECT source, series, rows_loaded, rows_rejected, newest_at
                FROM answers.freshness
                ORDER BY source, series
                """
            ),
            session.Query<CheckMetrics>("SELECT check_name, result FROM answers.check_results ORDER BY check_name"),
            session.Scalar<long>("SELECT COUNT_BIG(*) FROM answers.refused_files"),
            RunOutcome.Newest(session),
            RunOutcome.Newest(session, onlySuccess: true)
        );
}
