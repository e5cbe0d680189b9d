using System.Text.Json.Nodes;
using Warehouse.Pipeline.Planning;

namespace Warehouse.EndToEnd.Planning;

/// <summary>`plan`, `plan --diff` and `transform --verify`, on a project of one source and one table.</summary>
public sealed class PlanTests : IDisposable
{
    private const string Tables = """
        CREATE TABLE staging.sales (load_id int NOT NULL, line_number bigint NOT NULL, item nvarchar(20), amount int);
        CREATE TABLE core.sale (item nvarchar(20), amount int);
        """;

    private const string Source = """
        { "description": "Sales.", "columns": [{ "name": "item", "is_required": true }, { "name": "amount" }] }
        """;

    private const string Procedure = """
        CREATE PROCEDURE core.build_sales AS
        DELETE FROM core.sale;
        INSERT INTO core.sale (item, amount) SELECT item, amount FROM staging.sales WHERE amount > 0;
        """;

    private const string View = "CREATE VIEW answers.takings AS SELECT SUM(amount) AS takings FROM core.sale;";

    private readonly TestWarehouse warehouse = TestWarehouse.Open(EngineKind.Embedded);

    public PlanTests()
    {
        warehouse.Write("project/migrations/0001_sales.sql", Tables);
        warehouse.Write("project/sources/sales.json", Source);
        warehouse.Write("project/transforms/core.build_sales.sql", Procedure);
        warehouse.Write("project/transforms/answers.takings.sql", View);
    }

    private string Project => Path.Combine(warehouse.Folder, "project");

    [Fact]
    public void Plan_AChangedProcedureAndAMigration_ShowsOnlyThoseAndChangesNothing()
    {
        LoadSales();
        Run("transform").Succeeds();
        warehouse.Write("project/migrations/0002_note.sql", "ALTER TABLE core.sale ADD note int;");
        warehouse.Write("project/transforms/core.build_sales.sql", Procedure.Replace("> 0", "> 2"));
        var bytes = File.ReadAllBytes(warehouse.Target);

        var result = Run("plan", "--diff").Succeeds();

        Assert.Equal(
            ["Would apply 0002_note.sql", "Would alter core.build_sales", "Would rebuild core.build_sales"],
            result.Lines.Where(line => line.StartsWith("Would", StringComparison.Ordinal))
        );
        Assert.Contains("core.sale: 2 rows before, 1 row after", result.Lines);
        Assert.Contains("  Columns only after: note", result.Lines);
        Assert.Contains("  Total of takings: 7 before, 5 after", result.Lines);
        Assert.Equal(bytes, File.ReadAllBytes(warehouse.Target));
    }

    [Fact]
    public void Plan_FaultsInSeveralFiles_NamesEachOnceAndCreatesNoWarehouse()
    {
        warehouse.Write(
            "project/transforms/core.build_sales.sql",
            """
            CREATE PROCEDURE core.build_sales AS
            DECLARE @seen TABLE (item nvarchar(20));
            DELETE FROM core.sale WHERE colour = 1;
            INSERT INTO core.sale (item) SELECT item FROM staging.sails;
            INSERT INTO core.sale (item) SELECT flavour FROM @seen;
            """
        );
        warehouse.Write("project/transforms/answers.takings.sql", View.Replace("SUM(amount)", "SUM(amont)"));
        warehouse.Write(
            "project/transforms/top.sql",
            "CREATE VIEW answers.best AS SELECT takings FROM answers.takings;"
        );
        warehouse.Write("project/checks/sales/priced.sql", "-- A sale has no price.\nSELECT price FROM core.sale;");
        warehouse.Write("project/reports/sales.json", "{");
        var missing = Path.Combine(warehouse.Folder, "missing.duckdb");

        var result = Tool.Run("plan", "--project", Project, "--db", missing, "--json");

        var places = JsonNode
            .Parse(result.Output)["plan"]["mistakes"]
            .AsArray()
            .Select(mistake => $"{Path.GetFileName((string)mistake["file"])}:{mistake["line"]}");
        Assert.Equal(
            [
                "answers.takings.sql:1",
                "core.build_sales.sql:3",
                "core.build_sales.sql:4",
                "core.build_sales.sql:5",
                "priced.sql:2",
                "sales.json:",
            ],
            places.Order(StringComparer.Ordinal)
        );
        Assert.Equal(1, result.ExitCode);
        Assert.False(File.Exists(missing));
    }

    [Fact]
    public void Verify_AWaitingLoadAndThenARowChangedByHand_SaysWhichIsWhich()
    {
        LoadSales();
        Assert.Contains("Load 1, sales.csv, is waiting to be transformed.", Run("plan").Succeeds().Lines);
        var waiting = Verify();
        Assert.Contains("core.sale", waiting.Waiting);
        Assert.Empty(waiting.Differences);

        Run("transform").Succeeds();
        warehouse.Session.Execute("UPDATE core.sale SET item = N'TEA' WHERE item = N'tea';");

        var difference = Assert.Single(Verify().Differences);
        Assert.Equal(("core.sale", 1, 1), (difference.Name, difference.OnlyBefore, difference.OnlyAfter));
    }

    public void Dispose() => warehouse.Dispose();

    private ToolResult Run(params string[] args) => warehouse.Run([.. args, "--project", Project]);

    private void LoadSales() => Run("load", warehouse.Write("sales.csv", "item,amount\ntea,2\ncake,5\n")).Succeeds();

    private RebuildVerdict Verify() => new RebuildVerifier(warehouse.Workspace).Verify([]);
}
