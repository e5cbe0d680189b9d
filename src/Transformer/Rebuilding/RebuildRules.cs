using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Dialect;
using Warehouse.Dialect.Scripts.Partitions;
using Warehouse.Transformer.StoredViews;

namespace Warehouse.Transformer.Rebuilding;

/// <summary>
/// Works out from the scripts which procedures would get wrong rows by redoing only the changed loads or days, and
/// so must be rebuilt when the loads of a source change.
/// </summary>
internal sealed class RebuildRules(IReadOnlyDictionary<Transform, DefinitionFile> files, TransformGraph graph)
{
    private const string AcrossLoadsLabel = "Across loads:";

    private static readonly ObjectName Scope = new("meta", "transform_scope");
    private static readonly ObjectName ChangedLoads = new("meta", "changed_load");
    private static readonly ObjectName ChangedDays = new("meta", "changed_day");
    private static readonly PartitionedRows ByLoad = PartitionedRows.By(["load_id"]);

    private readonly Dictionary<ObjectName, SqlScript> viewScripts = graph.Views.ToDictionary(
        view => view.Name,
        view => files[view].Script
    );

    private readonly Dictionary<Transform, string?> crossings = [];

    /// <summary>Whether a procedure finds its work in a list of changed loads.</summary>
    public static bool RedoesLoads(Transform procedure, TransformGraph graph) =>
        Reads(procedure, Scope, graph) || Reads(procedure, ChangedLoads, graph);

    /// <summary>For each staging table behind a procedure, why a change to its loads rebuilds it, or null.</summary>
    public Dictionary<ObjectName, string?> ReasonsOf(Transform procedure)
    {
        if (procedure.Stored is { } view)
        {
            return ReasonsOfStored(procedure, view);
        }

        var file = files[procedure];
        var isTrusted = file.IsBuiltIn || SaysHandled(file) || !RedoesLoads(procedure, graph);
        var crossing = isTrusted ? null : CrossingOf(procedure);
        return ForEverySource(procedure, crossing is null ? null : $"{crossing} looks across loads");
    }

    private static bool Reads(Transform procedure, ObjectName table, TransformGraph graph) =>
        graph.WithItsViews(procedure).Any(step => step.Reads.Contains(table));

    private static bool SaysHandled(DefinitionFile file)
    {
        var line = file.OpeningComment.FirstOrDefault(text =>
            text.StartsWith(AcrossLoadsLabel, StringComparison.OrdinalIgnoreCase)
        );
        return line?[AcrossLoadsLabel.Length..].Trim(' ', '.').ToLowerInvariant() switch
        {
            null => false,
            "handled" => true,
            _ => throw new WarehouseException($"{file.Path}: write that line as `-- Across loads: handled`."),
        };
    }

    private Dictionary<ObjectName, string?> ForEverySource(Transform procedure, string? reason) =>
        graph.Sources(procedure).ToDictionary(source => source, _ => reason);

    /// <summary>The first thing by which one load's rows depend on another load, or null.</summary>
    private string? CrossingOf(Transform procedure)
    {
        if (crossings.TryGetValue(procedure, out var known))
        {
            return known;
        }

        HashSet<Transform> writers = [];
        var analysis = new PartitionAnalysis(viewScripts.GetValueOrDefault, RowsOfTable);
        analysis.ReadProcedure(procedure.Name, files[procedure].Script);
        var crossing = analysis.Crossing;

        // A procedure behind it may change the rows of old loads, which only meta.changed_load would tell it.
        if (!Reads(procedure, ChangedLoads, graph))
        {
            foreach (var writer in writers.Where(writer => writer != procedure))
            {
                crossing ??= CrossingOf(writer);
            }
        }

        crossings[procedure] = crossing;
        return crossing;

        PartitionedRows RowsOfTable(ObjectName table)
        {
            if (graph.WriterOf(table) is { } writer && graph.Sources(writer).Any())
            {
                writers.Add(writer);
                return ByLoad;
            }

            var isTemporary = table.Schema.Length == 0;
            var hasLoads = table.IsIn("staging") || (table.IsIn("meta") && table != ChangedDays);
            return isTemporary || hasLoads ? ByLoad : PartitionedRows.Constant;
        }
    }

    private Dictionary<ObjectName, string?> ReasonsOfStored(Transform procedure, StoredView view)
    {
        if (view.DayColumn is null)
        {
            return ForEverySource(procedure, $"{view.Name} is stored whole");
        }

        var reasons = ForEverySource(procedure, reason: null);
        var analysis = new PartitionAnalysis(viewScripts.GetValueOrDefault, RowsOfTable);
        var rows = analysis.RowsOf(view.Names.Query);
        if (analysis.Crossing is { } crossing)
        {
            return ForEverySource(procedure, $"{crossing} looks across days");
        }

        return rows.HasKey(view.DayColumn)
            ? reasons
            : ForEverySource(procedure, $"no procedure records the changed days of {view.Name}.{view.DayColumn}");

        // A table with no recorded days is a lookup: it is constant, until its own loads change.
        PartitionedRows RowsOfTable(ObjectName table)
        {
            var writer = graph.WriterOf(table);
            if (writer is not null && RecordedDays.ColumnOf(table, files[writer].Script) is { } column)
            {
                return PartitionedRows.By([column]);
            }

            var sources = writer is null ? [table] : graph.Sources(writer);
            foreach (var source in sources.Where(reasons.ContainsKey))
            {
                reasons[source] = $"{view.Name} reads {table}, whose changed days are not recorded";
            }

            // A name with no schema may be a CTE that reads itself.
            return table.Schema.Length == 0 ? PartitionedRows.By([]) : PartitionedRows.Constant;
        }
    }
}
