using Warehouse.Database;
using Warehouse.Report.Maps;
using Warehouse.Report.Pages;
using Warehouse.Report.Writing;

namespace Warehouse.Report.Tests;

public sealed class WritingTests
{
    [Fact]
    public void Document_MoreRowsThanFit_StaysUnderTenMegabytesAndKeepsTheSmallChartWhole()
    {
        var random = new Random(1);
        var large = ChartOf([.. Enumerable.Range(0, 200_000).Select(_ => random.GetHexString(64))]);
        var small = ChartOf(["few"]);

        var html = Write(large, small);

        Assert.InRange(html.Length, 6_000_000, 9_500_000);
        Assert.Equal(1, html.AsSpan().Count("\"isCut\":false"));
        Assert.Contains("\"few\"", html, StringComparison.Ordinal);
    }

    [Fact]
    public void Document_MarkupInAValueOrAWarning_IsWrittenAsText()
    {
        var html = Write(ChartOf(["</script><img src=x>"]));

        Assert.DoesNotContain("<img src=x", html, StringComparison.Ordinal);
        Assert.Contains("&lt;img src=x&gt; leads.", html, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("warehouse.duckdb", "must end in .html")]
    [InlineData("reports/", "is not a file")]
    public void File_NotAWebPage_IsRefused(string path, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<UsageException>(() => new ReportFile(path)).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Report_OfAnEmptyWarehouse_HasNoMistakeAndIsWrittenAgainOnlyAfterAChange()
    {
        using var warehouse = TestWarehouse.Open(EngineKind.Embedded);
        var reporter = new Reporter(warehouse.Workspace);
        var file = new ReportFile(Path.Combine(warehouse.Folder, "new", "report.html"));

        var first = reporter.Write(file, onlyIfChanged: true);

        Assert.Empty(first.Mistakes);
        Assert.Empty(first.Pages);
        Assert.Contains("Nothing is loaded yet.", File.ReadAllText(file.Path), StringComparison.Ordinal);
        Assert.True(reporter.Write(file, onlyIfChanged: true).IsUnchanged);

        warehouse.Session.Execute(
            "INSERT INTO meta.check_result (name, is_blocking, failing_rows, data_version, checked_at) VALUES "
                + "('mine', 0, 1, '', '2024-01-01');"
        );
        Assert.Equal(["Health"], reporter.Write(file, onlyIfChanged: true).Pages);
    }

    [Fact]
    public void StoredResults_RowsOfAView_AreReusedUntilItsOwnSourceChanges()
    {
        using var warehouse = TestWarehouse.Open(EngineKind.Embedded);
        const string Select = """
            SELECT COUNT_BIG(*) AS hours, CAST(2 AS float) AS whole, 'text' AS word, CAST(NULL AS int) AS nothing
            FROM core.rental_hour
            """;
        Assert.Equal([0L, 2.0, "text", null], RowOf("rental_hour"));
        warehouse.Session.Execute("UPDATE meta.report_result SET result = REPLACE(result, 'text', 'kept');");

        AddLoad(1, "dock_status");
        Assert.Equal([0L, 2.0, "kept", null], RowOf("rental_hour"));

        AddLoad(2, "rentals");
        Assert.Equal([0L, 2.0, "text", null], RowOf("rental_hour"));
        Assert.Equal(["1"], warehouse.Rows("SELECT COUNT(*) FROM meta.report_result"));

        var versions = new ReadVersions(warehouse.Session, warehouse.Workspace.Definitions);
        Assert.Null(versions.Of([new("answers", "loads")]));
        Assert.Null(versions.Of([new("answers", "freshness")]));
        Assert.Null(versions.Of([new("answers", "check_results")]));

        object[] RowOf(string table)
        {
            var stored = new StoredResults(warehouse.Session, warehouse.Workspace.Definitions);
            var rows = stored.RowsOf(new("core", table), Select);
            stored.Save();
            return Assert.Single(rows);
        }

        void AddLoad(int id, string source) =>
            warehouse.Session.Execute(
                """
                INSERT INTO meta.file_load (
                    load_id, source, file_name, status, is_publisher_name, is_generated,
                    rows_read, rows_loaded, rows_rejected, started_at)
                VALUES (@id, @source, 'a.csv', 'loaded', 0, 0, 0, 0, 0, '2024-01-01');
                """,
                new { id, source }
            );
    }

    private static Chart ChartOf(string[] values) =>
        new(
            $"names-{values.Length}",
            new()
            {
                Title = "Names",
                Kind = ChartKind.Table,
                View = "answers.names",
            },
            [new("name", "Name", ValueFormat.Text, [], null)],
            [.. values.Select(value => new object[] { value })]
        );

    private static string Write(params Chart[] charts) =>
        new Document(
            [new(1, "<img src=x> leads.")],
            null,
            [new("names", new() { Title = "Names", Charts = [] }, [], [], charts)]
        ).AsFile("", [], Geography.Empty);
}
