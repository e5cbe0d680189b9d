using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Transformer.Rebuilding;

namespace Warehouse.Transformer.Running;

/// <summary>Where every deployed transform stands, read from the database alone.</summary>
/// <param name="Procedures">In the order to run them.</param>
internal sealed record WarehouseState(IReadOnlyList<TransformState> Procedures, IReadOnlyList<TransformState> Views)
{
    // SQL Server takes at most 1,000 rows in one VALUES.
    private const int RowsPerStatement = 500;

    public static WarehouseState Read(ISession session, bool isFull)
    {
        var deployed = DeployedTransform.ReadAll(session).ToDictionary(entry => entry.Transform);
        var graph = new TransformGraph(deployed.Keys);
        var loads = new TransformLoads(session);
        var settings = SettingsTables.Fingerprints(session, deployed.Keys.SelectMany(graph.Inputs));
        var ownReasons = deployed.Values.ToDictionary(entry => entry.Transform, entry => ReasonsOf(entry, graph));

        TransformState StateOf(Transform transform)
        {
            var inputs = graph.Inputs(transform).ToList();
            var checksums = graph.Lineage(transform).Select(step => step.Checksum);
            var fingerprints = inputs.Where(settings.ContainsKey).Select(table => settings[table]);
            var reasons = graph.Lineage(transform).SelectMany(step => ownReasons[step]).ToList();

            // Rows that were built a load at a time, before the reason was known, may be wrong.
            var rebuilding = reasons.Select(reason => $"rebuilt with {reason.Source}").Distinct();
            var parts = checksums.Concat(fingerprints).Concat(rebuilding).Order(StringComparer.Ordinal);
            var version = DefinitionFile.Hash(string.Join(' ', parts));
            return new(deployed[transform], version, loads.StagedIn(inputs), loads, isFull)
            {
                TakesChangesFrom = ChangeRecordersFor(transform, graph),
                RebuildsWith = reasons,

                // A project's procedure may reach the table in a way that its text does not show.
                NeedsScope = !deployed[transform].IsBuiltIn || ReadsScope(transform, graph),
            };
        }

        return new([.. graph.Procedures.Select(StateOf)], [.. graph.Views.Select(StateOf)]);
    }

    /// <summary>
    /// Tells the other stages whose rows have changed, and which loads are behind each view.
    /// </summary>
    public void RecordDataVersions(ISession session)
    {
        var changed = Procedures.Concat(Views).Where(state => !state.IsDataVersionRecorded);
        foreach (var states in changed.Chunk(RowsPerStatement))
        {
            session.InTransaction(() =>
            {
                RecordVersions(session, states);
                RecordLoadsOfViews(session, [.. states.Where(state => !state.Transform.IsProcedure)]);
            });
        }
    }

    /// <summary>A project's procedure that an earlier version of the tool deployed has no reasons on record.</summary>
    private static List<SourceReason> ReasonsOf(DeployedTransform deployed, TransformGraph graph)
    {
        var procedure = deployed.Transform;
        if (!procedure.IsProcedure)
        {
            return [];
        }

        var isInDoubt = !deployed.IsBuiltIn && RebuildRules.RedoesLoads(procedure, graph);
        var doubt = isInDoubt
            ? $"{procedure.Name} may look across loads, which a run with --project will settle"
            : null;
        List<SourceReason> reasons = [];
        foreach (var source in graph.Sources(procedure))
        {
            if (procedure.RebuildReasons.GetValueOrDefault(source, doubt) is { } reason)
            {
                reasons.Add(new(source.Name.ToLowerInvariant(), reason));
            }
        }

        return reasons;
    }

    private static bool ReadsScope(Transform transform, TransformGraph graph) =>
        graph.WithItsViews(transform).Any(step => step.Reads.Contains(HeldLoads.ScopeTable));

    private static List<string> ChangeRecordersFor(Transform transform, TransformGraph graph)
    {
        var readsChanges = graph.WithItsViews(transform).Any(step => step.Reads.Overlaps(ChangeLog.HandedTables));
        if (!readsChanges)
        {
            return [];
        }

        var recorders = graph
            .Lineage(transform)
            .Where(step => step != transform && step.Writes.Contains(ChangeLog.Table));
        return [.. recorders.Select(recorder => recorder.Name.ToString())];
    }

    private static void RecordLoadsOfViews(ISession session, List<TransformState> views)
    {
        var held = new HeldLoads(session);
        foreach (var view in views)
        {
            held.LetGo(view, view.Pending.Removed);
        }

        held.TakeIn(views.SelectMany(view => view.Pending.Added, (view, load) => (view.Name, load)));
    }

    private static void RecordVersions(ISession session, TransformState[] states)
    {
        var rows = states.Select(state => $"({SqlText.Literal(state.Name)}, '{state.DataVersion}')");
        session.Execute(
            $"""
            UPDATE recorded SET data_version = changed.data_version
            FROM meta.transform AS recorded
            JOIN (VALUES {string.Join(", ", rows)}) AS changed (name, data_version) ON changed.name = recorded.name;
            """
        );
    }
}
