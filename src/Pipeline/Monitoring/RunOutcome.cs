using Warehouse.Database;

namespace Warehouse.Pipeline.Monitoring;

/// <summary>How a full run ended: a row of meta.run_outcome.</summary>
/// <param name="Message">What went wrong, or null after a success.</param>
internal sealed record RunOutcome(DateTime FinishedAtUtc, double Seconds, bool IsSuccess, string? Message)
{
    public const int MostMessageLength = 2000;

    /// <summary>Null where no such run has been recorded.</summary>
    public static RunOutcome? Newest(ISession session, bool onlySuccess = false)
    {
        if (!HasTable(session))
        {
            return null;
        }

        var found = session.Query<RunOutcome>(
            """
            SELECT TOP (1) finished_at_utc, seconds, is_success, message
            FROM meta.run_outcome
            WHERE is_success = 1 OR @onlySuccess = 0
            ORDER BY outcome_id DESC;
            """,
            new { onlySuccess }
        );
        return found is [var newest]
            ? newest with
            {
                FinishedAtUtc = DateTime.SpecifyKind(newest.FinishedAtUtc, DateTimeKind.Utc),
            }
            : null;
    }

    /// <summary>The caller holds the writer's lock. Returns false where no migration has made the table yet.</summary>
    public bool TryInsert(ISession session)
    {
        if (!HasTable(session))
        {
            return false;
        }

        session.Execute(
            """
            INSERT INTO meta.run_outcome (outcome_id, finished_at_utc, seconds, is_success, message)
            SELECT COALESCE(MAX(outcome_id), 0) + 1, @FinishedAtUtc, @Seconds, @IsSuccess, @Message
            FROM meta.run_outcome;
            """,
            this
        );
        return true;
    }

    private static bool HasTable(ISession session) => session.Describe(new("meta", "run_outcome")) is not null;
}
