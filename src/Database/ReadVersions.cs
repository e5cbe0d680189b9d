using System.Text.RegularExpressions;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Dialect;

namespace Warehouse.Database;

/// <summary>
/// Gives a query a version that changes only when the tables and views that it reads may have, so that its stored
/// result outlives the loads of other sources. A deployment or a changed setting changes every version.
/// </summary>
internal sealed partial class ReadVersions
{
    private static readonly HashSet<ObjectName> LoadTables = TablesIn(
        "meta",
        ["file_load", "load_outcome", "load_hour", "load_month", "load_column", "reject"]
    );

    /// <summary>Training alone writes these. Scoring may write the other tables in ml.</summary>
    private static readonly HashSet<ObjectName> TrainingTables = TablesIn(
        "ml",
        ["training", "candidate", "score", "lead_score", "coverage", "explanation", "test_row", "test_entity"]
    );

    private readonly Dictionary<ObjectName, Step> steps;
    private readonly ILookup<ObjectName, ObjectName> reads;
    private readonly ILookup<ObjectName, ObjectName> writers;
    private readonly ILookup<string, string> states;
    private readonly Dictionary<string, DefinitionFile> filesByChecksum;

    public ReadVersions(ISession session, Definitions definitions)
    {
        steps = session
            .Query<Step>("SELECT name, checksum, is_built_in, built_version, data_version FROM meta.transform")
            .ToDictionary(step => ObjectName.Parse(step.Name));
        var links = session.Query<Link>("SELECT transform, object_name, is_written FROM meta.transform_dependency");
        reads = links.Where(link => !link.IsWritten).ToLookup(link => link.From, link => link.To);
        writers = links.Where(link => link.IsWritten).ToLookup(link => link.To, link => link.From);
        states = ReadStates(session);
        filesByChecksum = definitions
            .In("transforms")
            .DistinctBy(file => file.Checksum)
            .ToDictionary(file => file.Checksum);

        var built = steps.Values.Select(step => $"{step.Checksum} {step.BuiltVersion}");
        Deployment = Hash(built.Concat(states["deployment"]));
    }

    /// <summary>Changes with any migration, any transform's text, and any setting that a procedure reads.</summary>
    public string Deployment { get; }

    /// <summary>Whether a script reads the clock or a random value, and so may vary on the same data.</summary>
    public static bool IsUnsteady(string script) => UnsteadyCall().IsMatch(script);

    /// <summary>Null where the rows may change at any time, as they do with the clock or the tool's records.</summary>
    /// <param name="keepsToItsSources">It reads the journal of loads only for the sources behind its tables.</param>
    public string? Of(IReadOnlyCollection<ObjectName> objects, bool keepsToItsSources = false)
    {
        // A transform's data version covers its settings tables, but nothing covers one that is read directly.
        if (objects.Count == 0 || objects.Any(IsSettingsTable))
        {
            return null;
        }

        var live = Reach(objects, name => reads[name]);
        var views = live.Where(steps.ContainsKey).ToList();
        if (!IsTracked(objects, keepsToItsSources) || !views.TrueForAll(IsTracked))
        {
            return null;
        }

        var lineage = LineageOf(objects);
        var sources = lineage.Where(IsStaging).ToHashSet();
        var judges = live.Overlaps(LoadTables) ? JudgesOf(sources) : [];
        var rowVersions = lineage.Union(judges).Where(steps.ContainsKey).Select(name => steps[name].DataVersion ?? "");
        var loads = sources.SelectMany(table => states[table.ToString()]);
        var models = live.Where(IsModelTable).SelectMany(ModelStates);
        return Hash([Deployment, .. rowVersions, .. loads, .. models]);
    }

    private static ILookup<string, string> ReadStates(ISession session)
    {
        var rows = session.Query<State>(
            $"""
            SELECT CONCAT('staging.', source) AS subject, {DataVersion.LoadTotals} AS totals
            FROM meta.file_load
            WHERE status <> 'refused'
            GROUP BY source, status
            UNION ALL SELECT 'deployment', CONCAT('at ', MAX(deployed_at)) FROM meta.transform
            UNION ALL SELECT 'training', CONCAT(COUNT(*), ' to ', MAX(training_id)) FROM ml.training
            UNION ALL SELECT 'scoring', CONCAT(COUNT(*), ' to ', MAX(scoring_id)) FROM ml.scoring
            UNION ALL SELECT 'scoring', CONCAT(training_id, ' ', predicted_version, ' ', compared_version)
            FROM ml.current_model
            """
        );
        return rows.ToLookup(row => row.Subject, row => row.Totals, StringComparer.OrdinalIgnoreCase);
    }

    private static HashSet<ObjectName> Reach(
        IEnumerable<ObjectName> start,
        Func<ObjectName, IEnumerable<ObjectName>> next
    )
    {
        HashSet<ObjectName> reached = [];
        var unvisited = new Stack<ObjectName>(start);
        while (unvisited.TryPop(out var name))
        {
            var isNew = reached.Add(name);
            if (isNew)
            {
                next(name).ToList().ForEach(unvisited.Push);
            }
        }

        return reached;
    }

    private static HashSet<ObjectName> TablesIn(string schema, string[] names) =>
        [.. names.Select(name => new ObjectName(schema, name))];

    private static string Hash(IEnumerable<string> parts) =>
        DefinitionFile.Hash(string.Join('\n', parts.Order(StringComparer.Ordinal)));

    private static bool IsStaging(ObjectName name) => name.IsIn("staging");

    private bool IsModelTable(ObjectName name) => name.IsIn("ml") && !steps.ContainsKey(name);

    private bool IsRecord(ObjectName name) =>
        (name.IsIn("meta") || name.IsIn("sys") || name.IsIn("information_schema")) && !steps.ContainsKey(name);

    private bool IsSettingsTable(ObjectName name) =>
        !(steps.ContainsKey(name) || writers.Contains(name) || IsStaging(name) || IsModelTable(name) || IsRecord(name));

    // A built-in view that joins a subject's tables to the journal looks at that subject's loads alone.
    private bool IsTracked(ObjectName view) =>
        filesByChecksum.TryGetValue(steps[view].Checksum, out var file)
        && !IsUnsteady(file.Text)
        && IsTracked([.. reads[view]], steps[view].IsBuiltIn);

    private bool IsTracked(IReadOnlyCollection<ObjectName> objects, bool keepsToItsSources)
    {
        var records = objects.Where(IsRecord).ToList();
        return records.Count == 0
            || (keepsToItsSources && LoadTables.IsSupersetOf(records) && LineageOf(objects).Any(IsStaging));
    }

    // Every subject writes to meta, so a path through it would lead to all sources.
    private HashSet<ObjectName> LineageOf(IEnumerable<ObjectName> objects) =>
        Reach(objects, name => IsRecord(name) ? [] : reads[name].Concat(writers[name]));

    /// <summary>The procedures that say what became of the rows of these sources.</summary>
    private IEnumerable<ObjectName> JudgesOf(HashSet<ObjectName> sources) =>
        writers[new("meta", "transform_outcome")]
            .Concat(writers[new("meta", "load_outcome")])
            .Where(judge => LineageOf([judge]).Overlaps(sources));

    private IEnumerable<string> ModelStates(ObjectName table) =>
        TrainingTables.Contains(table) ? states["training"] : states["training"].Concat(states["scoring"]);

    [GeneratedRegex(
        @"\b(GET(UTC)?DATE|SYS(UTC)?DATETIME(OFFSET)?|CURRENT_(TIMESTAMP|DATE)|NEWID|RAND)\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex UnsteadyCall();

    private sealed record Step(string Name, string Checksum, bool IsBuiltIn, string? BuiltVersion, string? DataVersion);

    private sealed record State(string Subject, string Totals);

    private sealed record Link(string Transform, string ObjectName, bool IsWritten)
    {
        public ObjectName From => Dialect.ObjectName.Parse(Transform);

        public ObjectName To => Dialect.ObjectName.Parse(ObjectName);
    }
}
