using Warehouse.Database;
using Warehouse.Report.Dictionary;
using Warehouse.Report.Maps;
using Warehouse.Report.Pages;
using Warehouse.Report.Writing;

namespace Warehouse.Report;

/// <param name="Mistakes">Why a chart or page that is declared is missing.</param>
internal sealed record ReportResult(
    string Path,
    bool IsUnchanged,
    long Bytes,
    IReadOnlyList<string> Pages,
    int Charts,
    IReadOnlyList<string> Mistakes
);

/// <summary>Writes the pages of db/reports and the data dictionary as one HTML file. It changes no data.</summary>
internal sealed class Reporter(Workspace workspace)
{
    /// <param name="onlyIfChanged">
    /// Keep a file that shows the same loads, transforms, checks and models, and else repeat only the queries whose
    /// views have changed. This needs the right to read meta and ml, and to write meta.report_result.
    /// </param>
    public ReportResult Write(ReportFile file, bool onlyIfChanged = false)
    {
        using var session = workspace.Engine.Connect();
        if (session.Describe(new("answers", "report_warnings")) is null)
        {
            throw new WarehouseException(
                $"{workspace.Engine.Description} lacks the views that the report reads. Run `warehouse migrate`."
            );
        }

        var warnings = Warning.ReadAll(session);
        foreach (var staleness in warnings.Where(warning => warning.Place == Warning.StaleTablesPlace))
        {
            workspace.Feedback.Warn(staleness.Text);
        }

        var version = onlyIfChanged ? Version(session) : "";
        if (onlyIfChanged && file.StartsWith(Document.Opening(version)))
        {
            return new(file.Path, IsUnchanged: true, file.Bytes, [], 0, []);
        }

        var stored = onlyIfChanged ? new StoredResults(session, workspace.Definitions) : null;
        var reader = new PageReader(workspace, session, stored);
        var pages = reader.ReadAll();

        // With no version, the next run tries again, and says again what is wrong.
        var writtenVersion = reader.Mistakes.Count == 0 ? version : "";
        var dictionary = stored?.Dictionary() ?? DataDictionary.Read(workspace.Definitions, session);
        var geography = stored?.Geography() ?? GeographyReader.Read(session);
        file.Write(new Document(warnings, Status.Read(session), pages).AsFile(writtenVersion, dictionary, geography));
        stored?.Save();

        return new(
            file.Path,
            IsUnchanged: false,
            file.Bytes,
            [.. pages.Select(page => page.Definition.Title)],
            pages.Sum(page => page.Charts.Count),
            reader.Mistakes
        );
    }

    // It takes what the checks found and not their version, because checks that run again mostly find the same.
    private string Version(ISession session)
    {
        const string shownRows = """
            SELECT CONCAT(name, ' ', is_blocking, ' ', failing_rows, ' ', CAST(checked_at AS date))
            FROM meta.check_result
            UNION ALL SELECT CONCAT(load_id, ' refused ', content_hash) FROM meta.file_load WHERE status = 'refused'
            UNION ALL SELECT CONCAT(training_id, ' predicted ', predicted_version) FROM ml.current_model
            UNION ALL SELECT CONCAT('training ', MAX(training_id)) FROM ml.training
            UNION ALL SELECT CONCAT('deployed ', MAX(deployed_at)) FROM meta.transform
            """;
        var pages = workspace.Definitions.In("reports").Select(file => file.Checksum);
        return DataVersion.Of(session, shownRows, [.. pages, $"{typeof(Reporter).Module.ModuleVersionId}"]);
    }
}
