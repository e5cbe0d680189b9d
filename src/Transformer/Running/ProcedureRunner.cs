using System.Diagnostics;
using Warehouse.Database;

namespace Warehouse.Transformer.Running;

internal sealed record ProcedureRun(string Name, bool IsRebuilt, double Seconds)
{
    /// <summary>Why a change of loads rebuilt it, where it did not redo only those loads or their days.</summary>
    public string? RebuildReason { get; init; }

    /// <summary>One entry for each procedure, however often it ran.</summary>
    public static List<ProcedureRun> SumByName(IEnumerable<ProcedureRun> runs) =>
        [
            .. runs.GroupBy(run => run.Name)
                .Select(same => new ProcedureRun(same.Key, same.Any(run => run.IsRebuilt), same.Sum(run => run.Seconds))
                {
                    RebuildReason = same.Last().RebuildReason,
                }),
        ];
}

/// <summary>Runs one procedure in the caller's transaction: tells it what changed, and records what it did.</summary>
internal sealed class ProcedureRunner(ISession session)
{
    private readonly ChangeLog changes = new(session);
    private readonly OutcomeLedger outcomes = new(session);
    private readonly HeldLoads held = new(session);

    /// <param name="round">The new loads to take in this time.</param>
    public ProcedureRun Run(TransformState procedure, IReadOnlySet<Load> round)
    {
        var clock = Stopwatch.StartNew();
        var reason = procedure.RebuildReason;
        var isRebuilt = procedure.NeedsRebuild || changes.HasEverythingChanged(procedure);
        if (isRebuilt)
        {
            EmptyTablesOf(procedure);
            changes.Forget(procedure);
        }

        if (procedure.IsOutdated)
        {
            held.Forget(procedure);
        }

        var loads = procedure.Advance(round);
        held.LetGo(procedure, loads.Removed);
        if (procedure.NeedsScope)
        {
            held.OpenScope(procedure, loads, isRebuilt);
        }

        changes.HandTo(procedure);
        outcomes.OpenFor(procedure, isRebuilt);

        session.Execute(new(procedure.Name, $"EXEC {procedure.Transform.Name.Quoted};"));

        changes.CollectFrom(procedure);
        outcomes.CollectFrom(procedure, hasLostLoads: loads.Removed.Count > 0);
        RecordProgress(procedure, loads);
        return new(procedure.Name, isRebuilt, clock.Elapsed.TotalSeconds) { RebuildReason = reason };
    }

    /// <summary>Call it after the last procedure of a round.</summary>
    public void EndRound() => outcomes.Settle();

    private void EmptyTablesOf(TransformState procedure)
    {
        foreach (var table in procedure.Transform.OwnTables)
        {
            session.Execute($"DELETE FROM {table.Quoted};");
        }
    }

    private void RecordProgress(TransformState procedure, LoadChanges loads)
    {
        held.CloseScope();
        held.TakeIn(loads.Added.Select(load => (procedure.Name, load)));
        session.Execute(
            "UPDATE meta.transform SET built_version = @Version WHERE name = @Name;",
            new { procedure.Name, procedure.Version }
        );
    }
}
