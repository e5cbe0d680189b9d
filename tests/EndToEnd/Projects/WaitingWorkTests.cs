namespace Warehouse.EndToEnd.Projects;

/// <summary>What the commands say of failed checks, refused files and work that has not been done yet.</summary>
public sealed class WaitingWorkTests : IDisposable
{
    private readonly TestWarehouse warehouse = TestWarehouse.Open(EngineKind.Embedded);
    private readonly string project;
    private readonly string firstFile;

    public WaitingWorkTests()
    {
        project = Path.Combine(warehouse.Folder, "kiosk");
        firstFile = warehouse.Write("a.csv", "shop,sold_on,units\nA,2024-01-01,1\nB,2024-01-02,90\n");
        Tool.Run("new", "sales", "--from", firstFile, "--project", project).Succeeds();
    }

    public void Dispose() => warehouse.Dispose();

    [Fact]
    public void Run_WithoutTheProject_StopsAtItsFailedBlockingCheck()
    {
        warehouse.Write("kiosk/checks/sales/large.sql", "SELECT shop, units FROM core.sales WHERE units > 50;");
        Assert.Equal(1, warehouse.Run("run", "--no-report", "--project", project, firstFile).ExitCode);

        var run = warehouse.Run("run", "--no-report");

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("Check sales/large found 1 row", run.Error, StringComparison.Ordinal);
        Assert.Contains("No model was trained", run.Error, StringComparison.Ordinal);
        Assert.Equal(["0"], warehouse.Rows("SELECT COUNT(*) FROM meta.run WHERE step = 'train'"));

        var rows = warehouse.Run("check", "large", "--rows", "--format", "csv", "--project", project);
        Assert.Equal(1, rows.ExitCode);
        Assert.Equal("shop,units\nB,90\n", rows.Output);
    }

    [Fact]
    public void Run_BrokenCheckThatOnlyWarns_StillChecksTrainsAndReports()
    {
        warehouse.Write("kiosk/checks/sales/broken.sql", "-- Severity: warns\nSELECT unit FROM core.sales;");
        var report = Path.Combine(warehouse.Folder, "report.html");

        var run = warehouse.Run("run", "--report", report, "--project", project, firstFile);

        Assert.Contains("Check sales/broken could not run.", run.Error, StringComparison.Ordinal);
        Assert.Equal(
            ["sales/broken|warns", "sales/sales_repeated_rows|passed"],
            warehouse.Rows(
                "SELECT check_name, result FROM answers.check_results WHERE check_name LIKE 'sales/%' ORDER BY 1"
            )
        );
        Assert.Equal(["1"], warehouse.Rows("SELECT COUNT(*) FROM meta.run WHERE step = 'train'"));
        Assert.True(File.Exists(report));
    }

    [Fact]
    public void Readers_WhileLoadsWait_AreToldUntilTheTransform()
    {
        const string waiting = "1 load is waiting to be transformed";
        warehouse.Run("load", firstFile, "--project", project).Succeeds();
        string[] export = ["export", "core.sales", "--out", Path.Combine(warehouse.Folder, "sales.csv")];

        Assert.Contains(waiting, warehouse.Run(export).Succeeds().Error, StringComparison.Ordinal);
        Assert.Contains(waiting, warehouse.Run("check", "--project", project).Error, StringComparison.Ordinal);
        Assert.Contains(waiting, warehouse.Run("query", "SELECT 1 AS one").Error, StringComparison.Ordinal);

        warehouse.Run("transform").Succeeds();
        Assert.Equal("", warehouse.Run("query", "SELECT 1 AS one").Error);

        warehouse.Run("unload", "1").Succeeds();
        Assert.Contains(
            "waiting to be transformed",
            warehouse.Run("profile", "core.sales").Error,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Run_ARebuildAndThenABackfill_CountsEachRowOnce()
    {
        var wider = warehouse.Write("b.csv", "shop,sold_on,units,till\nC,2024-01-03,2,7\n");
        string[] run = ["run", "--no-train", "--no-report", "--project", project];
        warehouse.Run([.. run, firstFile, wider]).Succeeds();
        Tool.Run("new", "sales", "--from", wider, "--update", "--project", project).Succeeds();

        var output = warehouse.Run(run).Succeeds().Output;

        Assert.Contains("sales: 3 kept.", output, StringComparison.Ordinal);
        Assert.Equal(["7"], warehouse.Rows("SELECT SUM(till) FROM core.sales"));
    }

    [Fact]
    public void Status_AfterAnEdit_StillShowsSourcesAndRefusedFiles()
    {
        var strange = warehouse.Write("strange.csv", "colour,size\nred,3\n");
        Assert.Equal(1, warehouse.Run("load", firstFile, strange, "--project", project).ExitCode);
        const string view = "kiosk/transforms/sales/answers.units.sql";

        warehouse.Write(view, "CREATE VIEW answers.units AS SELECT units FROM core.sales;");
        var edited = warehouse.Run("status", "--project", project).Succeeds();
        warehouse.Write(view, "CREATE VIEW answers.units AS SELECT FROM;");
        var broken = warehouse.Run("status", "--project", project);

        Assert.Contains("The project's files have changed.", edited.Output, StringComparison.Ordinal);
        Assert.Contains("answers.units.sql", broken.Output, StringComparison.Ordinal);
        foreach (var status in new[] { edited, broken })
        {
            Assert.Contains(status.Lines, line => line.StartsWith("sales ", StringComparison.Ordinal));
            Assert.Contains(status.Lines, line => line.StartsWith("  strange.csv (", StringComparison.Ordinal));
        }

        Assert.Equal(["strange.csv"], warehouse.Rows("SELECT file_name FROM answers.refused_files"));
    }
}
