using Microsoft.Data.SqlClient;
using Warehouse.Pipeline.Configuration;
using Warehouse.Trainer;

namespace Warehouse.Cli.Tests;

/// <summary>The project and the named targets of warehouse.json.</summary>
public sealed class TargetTests : IDisposable
{
    private const string Targets = """
        {
          "project": "kiosk",
          "default_target": "dev",
          "targets": {
            "dev": { "db": "dev.duckdb" },
            "trial": { "db": "trial.duckdb" },
            "prod": { "db": "Server=127.0.0.1;User Id=me;Password=${WAREHOUSE_TEST_UNSET}" },
            "whole": { "db": "${WAREHOUSE_TEST_UNSET}" }
          },
          "retries": -1
        }
        """;

    private readonly TestWarehouse scratch = TestWarehouse.Empty(EngineKind.Embedded);

    public TargetTests() => scratch.Write("checks/own/none.sql", "SELECT 1 AS one WHERE 1 = 0;");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Targets_OnTheCommandLine_ChooseTheDatabaseBesideTheFile()
    {
        scratch.Write("warehouse.json", Targets);

        Run("status").Fails(1, $"no warehouse at {InFolder("dev.duckdb")}");
        Run("status", "--target", "trial").Fails(1, $"no warehouse at {InFolder("trial.duckdb")}");
        Run("--target", "trial", "status").Fails(1, $"no warehouse at {InFolder("trial.duckdb")}");
        Run("status", "--db", scratch.Target).Fails(1, $"no warehouse at {scratch.Target}");
        Run("status", "--db", scratch.Target, "--target", "dev").Fails(2, "Give --db or --target, not both.");
        Run("status", "--target", "prd").Fails(2, "Its targets are dev, trial, prod, whole. Did you mean prod?");
        Run("status", "--target", "prod").Fails(1, "the environment variable WAREHOUSE_TEST_UNSET is not set");
    }

    [Fact]
    public void AsOf_InTheFileOrOnTheCommandLine_IsADateTodayOrTheEndOfTheData()
    {
        var today = new DateOnly(2024, 6, 3);
        AsOf Read(string json) => WarehouseFile.Read(scratch.Write("warehouse.json", json)).AsOfOn(today);

        Assert.Equal(new(today, AsOfSource.Clock), Read("{}"));
        Assert.Equal(new(new(2024, 1, 31), AsOfSource.Setting), Read("""{ "as_of": "2024-01-31" }"""));
        Assert.Null(Read("""{ "as_of": "end_of_data" }"""));

        scratch.Write("warehouse.json", """{ "as_of": "soon" }""");
        Run("score", "--db", scratch.Target).Fails(1, "as_of: expected a date such as");
        Run("run", "--as-of", "31/01/2024", "--db", scratch.Target).Fails(2, "--as-of takes a date such as");
    }

    [Theory]
    [InlineData("a;Database=master")]
    [InlineData(" it's \"both\"; ${OTHER} ")]
    public void DbOf_ASecretWithPunctuation_StaysOneValue(string secret)
    {
        var file = WarehouseFile.Read(scratch.Write("warehouse.json", Targets));

        var connection = new SqlConnectionStringBuilder(file.DbOf("prod", _ => secret));

        Assert.Equal((secret, "me", ""), (connection.Password, connection.UserID, connection.InitialCatalog));
        Assert.Equal("Server=a;Password=b", file.DbOf("whole", _ => "Server=a;Password=b"));
        Assert.Equal(InFolder("kiosk"), file.ProjectFolder);
    }

    [Theory]
    [InlineData("""{ "targets": { "prod": "Pwd=hunter2" } }""", "targets.prod: expected an object")]
    [InlineData("""{ "default_target": "Pwd=hunter2" }""", "default_target: there is no target of that name")]
    [InlineData("""{ "default_target": "a", "targets": { "a": { "db": "Pwd=hunter2;${X}" } } }""", "Keyword=value")]
    [InlineData("""{ "targets": { "a": { "db": "Pwd=hunter2" } }""", "line 1: it stops being valid JSON")]
    [InlineData("""{ "targets": { "a": null } }""", "targets.a: expected an object")]
    [InlineData("""{ "targets": {}, "default": "a" }""", "default: there is no such key")]
    public void Targets_AMistake_IsNamedWithoutTheSecret(string json, string expected)
    {
        scratch.Write("warehouse.json", json);

        Assert.DoesNotContain("hunter2", Run("status").Fails(1, expected).Error, StringComparison.Ordinal);
        Run("status", "--db", scratch.Target).Fails(1, "There is no warehouse at");
    }

    [Theory]
    [InlineData("""{ "fetch": [{ "source": "nothing" }] }""")]
    [InlineData("""{ "fetch": [""")]
    [InlineData("")]
    public void FindProjectOrTargets_AFileThatNamesNeither_IsPassedOver(string json)
    {
        var forDownloads = scratch.Write("kiosk/warehouse.json", json);
        var withTargets = scratch.Write("warehouse.json", Targets);

        Assert.Null(WarehouseFile.FindProjectOrTargets([forDownloads], new()));
        var found = WarehouseFile.FindProjectOrTargets([forDownloads, withTargets], new());
        Assert.Equal("dev", found.Settings.DefaultTarget);
    }

    [Fact]
    public void New_Target_IsStillTheColumnToPredict()
    {
        scratch.Write("warehouse.json", Targets);
        var sample = scratch.Write("sales.csv", "sold_on,units,price\n2024-01-01,1,2.5\n2024-01-02,3,4.5\n");

        var run = Run("new", "sales", "--from", sample, "--target", "units", "--db", scratch.Target).Succeeds();

        Assert.Contains("predicts units", run.Output + run.Error, StringComparison.Ordinal);
    }

    private string InFolder(string name) => Path.Combine(scratch.Folder, name);

    private ToolRun Run(params string[] args) => ToolRun.Of([.. args, "--project", scratch.Folder]);
}
