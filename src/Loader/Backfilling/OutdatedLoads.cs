using System.Text.RegularExpressions;
using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Loader.Journal;
using Warehouse.Loader.Sources;

namespace Warehouse.Loader.Backfilling;

/// <summary>A held load whose file has values that its source could not take then, and can take now.</summary>
/// <param name="Gain">What reading it again would fill, in words.</param>
internal sealed record OutdatedLoad(LoadEntry Load, Source Source, string Gain);

/// <summary>Finds the loads of a project's sources that need a backfill. It reads the journal, and no file.</summary>
internal static class OutdatedLoads
{
    public static List<OutdatedLoad> Find(Definitions definitions, ISession session, LoadJournal journal)
    {
        List<OutdatedLoad> outdated = [];
        foreach (var file in definitions.In("sources").Where(file => !file.IsBuiltIn))
        {
            var source = new Source(file);
            var headers = journal.Headers.OfSource(source.Name);
            var loads = headers.Keys.Order().Select(loadId => journal.Find(loadId)!).ToList();
            var newlyBound = headers
                .Values.Distinct()
                .ToDictionary(header => header, header => NewlyBound(header, source));
            var isAnyUnrecorded = loads.Exists(load => load.LossyColumns is null);
            var lastBeforeRetyping = isAnyUnrecorded ? LastLoadBeforeRetyping(definitions, session, source) : 0;
            foreach (var load in loads)
            {
                var retyped = LossyColumns.Retyped(load.LossyColumns ?? "{}", source.StagingColumns(session));
                var columns = newlyBound[headers[load.LoadId]].Union(retyped).ToList();
                if (columns.Count > 0)
                {
                    outdated.Add(new(load, source, string.Join(", ", columns)));
                }
                else if (load.LossyColumns is null && load.LoadId <= lastBeforeRetyping)
                {
                    outdated.Add(new(load, source, "the columns whose type has changed"));
                }
            }
        }

        return outdated;
    }

    private static List<string> NewlyBound(string header, Source source)
    {
        var binding = source.Bind(HeaderChanges.FileColumns(header));
        var bound = source.Definition.Columns.Where((_, index) => binding.Has(index)).Select(column => column.Name);
        return [.. bound.Except(HeaderChanges.StagingColumns(header), StringComparer.OrdinalIgnoreCase)];
    }

    /// <summary>
    /// A load from before migration 0024 has no record of what it rounded. It is read again if a project's migration
    /// has since changed a type in its table, or made the table anew.
    /// </summary>
    private static int LastLoadBeforeRetyping(Definitions definitions, ISession session, Source source)
    {
        var table = $@"\[?staging\]?\.\[?{Regex.Escape(source.Name)}\b\]?";
        var retypes = new Regex($@"{table}\s+ALTER\s+COLUMN|DROP\s+TABLE\s+{table}", RegexOptions.IgnoreCase);
        var migrations = definitions.In("migrations").Where(file => !file.IsBuiltIn && retypes.IsMatch(file.Text));
        var last = 0;
        foreach (var migration in migrations)
        {
            var before = session.Query<LastLoad>(
                """
                SELECT COALESCE(MAX(file_load.load_id), 0) AS load_id
                FROM meta.file_load AS file_load
                JOIN meta.project_migration AS migration ON migration.applied_at >= file_load.started_at
                WHERE migration.script_name = @name;
                """,
                new { name = Path.GetFileName(migration.Path) }
            );
            last = Math.Max(last, before.Single().LoadId);
        }

        return last;
    }

    private sealed record LastLoad(int LoadId);
}
