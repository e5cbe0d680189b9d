using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Dialect;

namespace Warehouse.Transformer.Checks;

/// <summary>
/// Runs a check for each source, and keeps in meta.check_pass how far each source has passed it. A later run can then
/// leave out the sources that have not changed, and the earlier loads of a source that has very many.
/// </summary>
internal sealed class SourcePasses(ISession session, Definitions definitions, CheckVersions versions)
{
    /// <summary>A source with more is a feed, whose every new file must not cost a reading of all the others.</summary>
    private const int MostLoadsCheckedAgain = 1000;

    private static readonly string[] Columns = ["name", "source", "data_version", "settled_version", "newest_load_id"];

    /// <param name="resumes">Whether earlier passes count.</param>
    public CheckResult Run(Check check, bool resumes)
    {
        var earlier = resumes ? Read(check) : [];
        var journal = ReadJournal();
        List<Pass> passes = [];
        List<SqlScript> queries = [];
        foreach (var source in definitions.In("sources").Select(file => file.Name))
        {
            var loads = journal.GetValueOrDefault(source, new(source, Held: 0, Gone: 0, NewestLoadId: 0));
            var settled = DefinitionFile.Hash($"{check.File.Checksum} {versions.Deployment} {loads.Gone}");
            var pass = new Pass(source, versions.OfSource(check, source), settled, loads.NewestLoadId);
            passes.Add(pass);

            var last = earlier.Find(entry => entry.Source == source);
            if (last?.DataVersion != pass.DataVersion)
            {
                var isOnlyLonger = loads.Held > MostLoadsCheckedAgain && last?.SettledVersion == settled;
                queries.Add(check.QueryFor(source, firstLoadId: isOnlyLonger ? last!.NewestLoadId + 1 : null));
            }
        }

        var result = CheckQuery.EvaluateOrExplain(session, check, queries);
        Write(check, result.Blocks || result.Warns ? [] : passes);
        return result;
    }

    private Dictionary<string, SourceJournal> ReadJournal() =>
        session
            .Query<SourceJournal>(
                """
                SELECT
                    LOWER(source) AS source,
                    COUNT(CASE WHEN status = 'loaded' THEN 1 END) AS held,
                    COUNT(CASE WHEN status <> 'loaded' THEN 1 END) AS gone,
                    MAX(load_id) AS newest_load_id
                FROM meta.file_load
                WHERE source IS NOT NULL AND status IN ('loaded', 'replaced', 'removed')
                GROUP BY LOWER(source)
                """
            )
            .ToDictionary(row => row.Source, StringComparer.OrdinalIgnoreCase);

    private List<Pass> Read(Check check) =>
        session.Query<Pass>(
            "SELECT source, data_version, settled_version, newest_load_id FROM meta.check_pass WHERE name = @Name",
            new { check.Name }
        );

    private void Write(Check check, List<Pass> passes)
    {
        var rows = passes.Select(pass =>
            new object?[] { check.Name, pass.Source, pass.DataVersion, pass.SettledVersion, pass.NewestLoadId }
        );
        session.InTransaction(() =>
        {
            session.Execute("DELETE FROM meta.check_pass WHERE name = @Name;", new { check.Name });
            session.Insert("meta.check_pass", Columns, rows);
        });
    }

    private sealed record Pass(string Source, string DataVersion, string SettledVersion, int NewestLoadId);

    private sealed record SourceJournal(string Source, int Held, int Gone, int NewestLoadId);
}
