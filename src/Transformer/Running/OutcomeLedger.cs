using Warehouse.Database;
using Warehouse.Dialect;

namespace Warehouse.Transformer.Running;

/// <summary>What became of some of a new load's rows: kept, duplicate, or the rule that excluded them.</summary>
internal sealed record RowOutcome(int LoadId, string Source, string FileName, string Outcome, long Rows);

/// <summary>
/// Keeps each procedure's account of a load's rows apart from every other's, in meta.transform_outcome. Readers find
/// one account a load in meta.load_outcome.
/// </summary>
internal sealed class OutcomeLedger(ISession session)
{
    private const string IsGone = """
        load_id NOT IN (SELECT load_id FROM meta.file_load WHERE status = 'loaded')
            OR transform NOT IN (SELECT name FROM meta.transform)
        """;

    private static readonly ObjectName Accounts = new("meta", "transform_outcome");
    private static readonly ObjectName Published = new("meta", "load_outcome");

    /// <summary>Whether meta.load_outcome may be wrong for loads other than those that were just judged.</summary>
    private bool isUnsettled;

    /// <summary>
    /// A project's procedure may write meta.load_outcome itself. While it runs, that table holds its rows alone, so
    /// that its DELETE cannot reach another procedure's.
    /// </summary>
    public void OpenFor(TransformState procedure, bool isRebuilt)
    {
        if (isRebuilt && HasAccounts(procedure))
        {
            isUnsettled = true;
            session.Execute("DELETE FROM meta.transform_outcome WHERE transform = @Name;", new { procedure.Name });
        }

        if (procedure.Transform.Writes.Contains(Published))
        {
            isUnsettled = true;
            session.Execute(
                """
                DELETE FROM meta.load_outcome;
                INSERT INTO meta.load_outcome (load_id, outcome, row_count)
                SELECT load_id, outcome, row_count FROM meta.transform_outcome WHERE transform = @Name;
                DELETE FROM meta.transform_outcome WHERE transform = @Name;
                """,
                new { procedure.Name }
            );
        }
    }

    /// <summary>Files what the procedure has just said of its loads, in place of what it said of them before.</summary>
    public void CollectFrom(TransformState procedure, bool hasLostLoads)
    {
        var writes = procedure.Transform.Writes;
        if (writes.Contains(Published))
        {
            session.Execute(
                """
                INSERT INTO meta.transform_outcome (load_id, outcome, row_count)
                SELECT load_id, outcome, row_count FROM meta.load_outcome;
                """
            );
        }

        if (!writes.Contains(Published) && !writes.Contains(Accounts))
        {
            return;
        }

        var judged = session.Scalar<LoadRange>(
            """
            SELECT COALESCE(MIN(load_id), 0) AS first_id, COALESCE(MAX(load_id), -1) AS last_id
            FROM meta.transform_outcome
            WHERE transform IS NULL;
            """
        )!;
        session.Execute(
            """
            DELETE FROM meta.transform_outcome
            WHERE transform = @Name
                AND load_id IN (SELECT load_id FROM meta.transform_outcome WHERE transform IS NULL);
            UPDATE meta.transform_outcome SET transform = @Name WHERE transform IS NULL;
            """,
            new { procedure.Name }
        );
        if (!isUnsettled)
        {
            Publish(judged);
        }

        if (isUnsettled || hasLostLoads)
        {
            Settle();
        }
    }

    /// <summary>Drops the accounts of loads and procedures that are gone, and publishes anew if need be.</summary>
    public void Settle()
    {
        if (!isUnsettled && session.Scalar<int>($"SELECT COUNT(*) FROM meta.transform_outcome WHERE {IsGone};") == 0)
        {
            return;
        }

        session.Execute($"DELETE FROM meta.transform_outcome WHERE {IsGone};");
        Publish(new(FirstId: int.MinValue, LastId: int.MaxValue));
        isUnsettled = false;
    }

    public List<RowOutcome> OutcomesOf(IReadOnlySet<int> loadIds)
    {
        if (loadIds.Count == 0)
        {
            return [];
        }

        var all = session.Query<RowOutcome>(
            """
            SELECT file_load.load_id, file_load.source, file_load.file_name, judged.outcome, judged.row_count AS [rows]
            FROM meta.load_outcome AS judged
            JOIN meta.file_load ON file_load.load_id = judged.load_id
            WHERE judged.row_count > 0 AND judged.load_id >= @firstId
            ORDER BY file_load.load_id, judged.outcome
            """,
            new { firstId = loadIds.Min() }
        );
        return all.FindAll(outcome => loadIds.Contains(outcome.LoadId));
    }

    private bool HasAccounts(TransformState procedure) =>
        session.Scalar<int>(
            "SELECT COUNT(*) FROM meta.transform_outcome WHERE transform = @Name;",
            new { procedure.Name }
        ) > 0;

    /// <summary>
    /// Gives meta.load_outcome one account for each of these loads. Where several procedures judge a load, it is the
    /// built-in one's, or else that of the first by name.
    /// </summary>
    private void Publish(LoadRange loads) =>
        session.Execute(
            """
            DELETE FROM meta.load_outcome WHERE load_id BETWEEN @FirstId AND @LastId;

            WITH ranked AS (
                SELECT
                    account.load_id, account.outcome, account.row_count,
                    DENSE_RANK() OVER (
                        PARTITION BY account.load_id ORDER BY judge.is_built_in DESC, judge.name) AS place
                FROM meta.transform_outcome AS account
                JOIN meta.transform AS judge ON judge.name = account.transform
                WHERE account.load_id BETWEEN @FirstId AND @LastId
            )
            INSERT INTO meta.load_outcome (load_id, outcome, row_count)
            SELECT load_id, outcome, row_count FROM ranked WHERE place = 1;
            """,
            loads
        );

    private sealed record LoadRange(int FirstId, int LastId);
}
