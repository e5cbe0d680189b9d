using Warehouse.Database;
using Warehouse.Dialect.Scripts;
using Warehouse.Transformer.Checks;

namespace Warehouse.Transformer.Running;

internal sealed record TransformOptions
{
    /// <summary>Rebuild every table, or those that are named, from staging.</summary>
    public bool IsFull { get; init; }

    /// <summary>What to bring up to date, as <see cref="TransformSelection"/> reads it. None means all.</summary>
    public IReadOnlyList<string> Names { get; init; } = [];

    /// <summary>The first files of a source may be about to load, so a check of tables with no loads waits.</summary>
    public bool IsBeforeLoading { get; init; }

    /// <summary>New loads are taken in rounds of about this many rows, which bounds memory and the log.</summary>
    public long RowsPerRound { get; init; } = 20_000_000;
}

internal sealed record TransformResult(IReadOnlyList<ProcedureRun> Procedures, IReadOnlyList<RowOutcome> Outcomes);

/// <summary>Runs every deployed procedure that is behind, in order, on the loads that it has not seen.</summary>
internal sealed class TransformRunner(Workspace workspace)
{
    /// <summary>Two results as one. The outcomes are read again, since the later run may have changed them.</summary>
    public TransformResult Join(TransformResult earlier, TransformResult later)
    {
        using var session = workspace.Engine.Connect();
        var loadIds = earlier.Outcomes.Concat(later.Outcomes).Select(outcome => outcome.LoadId).ToHashSet();
        var runs = ProcedureRun.SumByName(earlier.Procedures.Concat(later.Procedures));
        return new(runs, new OutcomeLedger(session).OutcomesOf(loadIds));
    }

    /// <summary>The procedures that <see cref="Run"/> would run.</summary>
    public IReadOnlyList<string> Pending()
    {
        using var session = workspace.Engine.Connect();
        var state = WarehouseState.Read(session, isFull: false);
        return [.. state.Procedures.Where(procedure => procedure.IsBehind).Select(procedure => procedure.Name)];
    }

    /// <summary>Each round commits by itself, unless a deployment, a check or a selection needs one commit.</summary>
    /// <param name="deploy">Runs first, in the same transaction.</param>
    public TransformResult Run(TransformOptions options, Action<ISession>? deploy = null)
    {
        using var session = workspace.Engine.Connect();
        var holds = new HoldingChecks(workspace.Definitions, session);
        if (deploy is null)
        {
            holds.Remember();
        }

        var checks = holds.Read();
        var wasHeld = holds.LastHeldBy().Count > 0;
        if (deploy is null && checks.Count == 0 && !wasHeld && options.Names.Count == 0)
        {
            return CatchUpAll(session, options);
        }

        var result = new TransformResult([], []);
        try
        {
            session.InTransaction(() =>
            {
                deploy?.Invoke(session);
                result = options.Names.Count == 0 ? CatchUpAll(session, options) : CatchUpNamed(session, options);
                if (deploy is not null || wasHeld || result.Procedures.Count > 0)
                {
                    holds.Enforce(options.IsBeforeLoading ? WithLoadsBehind(session, checks) : checks);
                }
            });
        }
        catch (HeldException held)
        {
            holds.Record(held.Results);
            throw;
        }

        return result;
    }

    private static TransformGraph ReadGraph(ISession session) =>
        new(DeployedTransform.ReadAll(session).Select(entry => entry.Transform));

    private static List<Check> WithLoadsBehind(ISession session, List<Check> checks)
    {
        if (checks.Count == 0)
        {
            return checks;
        }

        var selection = new TransformSelection(ReadGraph(session));
        var state = WarehouseState.Read(session, isFull: false);
        var loaded = state.Procedures.Concat(state.Views).Where(step => step.Wanted.Count > 0);
        var names = loaded.Select(step => step.Transform.Name).ToList();
        return checks.FindAll(check => selection.Behind(ScriptOutline.Of(check.File.Script).Reads).Overlaps(names));
    }

    private TransformResult CatchUpAll(ISession session, TransformOptions options)
    {
        CalendarSeed.Refresh(session);
        var state = WarehouseState.Read(session, options.IsFull);
        var result = RunRounds(session, state.Procedures, options);
        state.RecordDataVersions(session);
        return result;
    }

    private TransformResult CatchUpNamed(ISession session, TransformOptions options)
    {
        var selection = new TransformSelection(ReadGraph(session));
        var named = selection.Named(options.Names);
        if (options.IsFull)
        {
            // A rebuild forgets its changes, so the procedures that stand on it must be rebuilt too, now or later.
            var stale = selection.AndDependents(named).Select(procedure => procedure.Name.ToString());
            session.ExecuteTogether(RebuildMarks.Scripts(stale));
        }

        CalendarSeed.Refresh(session);
        var state = WarehouseState.Read(session, isFull: false);
        var needed = selection.Behind(named.Select(procedure => procedure.Name));
        var result = RunRounds(
            session,
            [.. state.Procedures.Where(step => needed.Contains(step.Transform.Name))],
            options
        );

        var leftBehind = state.Procedures.Where(step => step.IsBehind).Select(step => step.Transform.Name).ToList();
        bool IsCurrent(TransformState step) => !selection.Behind([step.Transform.Name]).Overlaps(leftBehind);
        var current = state with
        {
            Procedures = [.. state.Procedures.Where(IsCurrent)],
            Views = [.. state.Views.Where(IsCurrent)],
        };
        current.RecordDataVersions(session);
        return result;
    }

    private TransformResult RunRounds(
        ISession session,
        IReadOnlyList<TransformState> procedures,
        TransformOptions options
    )
    {
        if (options.IsFull)
        {
            // A rebuild that is asked for may change rows that no version accounts for.
            session.Execute("DELETE FROM meta.report_result;");
        }

        var newLoads = procedures.SelectMany(procedure => procedure.Missing).Distinct().ToList();
        var rounds = Rounds(newLoads, options.RowsPerRound);
        var expectedRuns = rounds.Sum(round => procedures.Count(procedure => procedure.HasWork(round)));

        var runs = new List<ProcedureRun>();
        foreach (var round in rounds)
        {
            var due = procedures.Where(procedure => procedure.HasWork(round)).ToList();
            if (due.Count > 0)
            {
                // One transaction, so that no reader and no crash finds one table ahead of another.
                session.InTransaction(() => RunRound(session, due, round, runs, expectedRuns));
            }
        }

        var newLoadIds = newLoads.Select(load => load.LoadId).ToHashSet();
        return new(ProcedureRun.SumByName(runs), new OutcomeLedger(session).OutcomesOf(newLoadIds));
    }

    /// <summary>
    /// The loads in the order of their arrival, but for those of small sources, which come first: a lookup that came
    /// last would have the earlier rounds redone. There is always one round, which may be empty.
    /// </summary>
    private static List<HashSet<Load>> Rounds(List<Load> loads, long rowsPerRound)
    {
        HashSet<Load> round = [];
        List<HashSet<Load>> rounds = [round];
        long rowsInRound = 0;
        var smallSourceRows = rowsPerRound / 100;
        var rowsBySource = loads
            .AggregateBy(load => load.Source, 0L, (rows, load) => rows + load.RowsLoaded)
            .ToDictionary();
        foreach (
            var load in loads.OrderBy(load => rowsBySource[load.Source] > smallSourceRows).ThenBy(load => load.LoadId)
        )
        {
            if (round.Count > 0 && rowsInRound + load.RowsLoaded > rowsPerRound)
            {
                round = [];
                rounds.Add(round);
                rowsInRound = 0;
            }

            round.Add(load);
            rowsInRound += load.RowsLoaded;
        }

        return rounds;
    }

    private void RunRound(
        ISession session,
        List<TransformState> procedures,
        IReadOnlySet<Load> round,
        List<ProcedureRun> runs,
        int expectedRuns
    )
    {
        var runner = new ProcedureRunner(session);
        foreach (var procedure in procedures)
        {
            var total = Math.Max(expectedRuns, runs.Count + 1);
            workspace.Feedback.Progress(new("transform", runs.Count, total, "procedures"));
            runs.Add(runner.Run(procedure, round));
        }

        runner.EndRound();
    }
}
