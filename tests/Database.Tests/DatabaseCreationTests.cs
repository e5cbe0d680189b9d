using Microsoft.Data.SqlClient;
using Warehouse.Database.SqlServer;
using Warehouse.Pipeline;

namespace Warehouse.Database.Tests;

/// <summary>Which commands create a database on a server, and with what settings.</summary>
public sealed class DatabaseCreationTests
{
    private static readonly ServerProduct SqlServer2022 = new(Edition: 3, "16.0.4135.4");
    private static readonly ServerProduct AzureSql = new(Edition: 5, "12.0.2000.8");
    private static readonly ServerProduct ManagedInstance = new(Edition: 8, "12.0.2000.8");

    [Theory]
    [InlineData(EngineKind.Embedded)]
    [InlineData(EngineKind.Server)]
    public void Load_MistypedPathOrSource_CreatesNothing(EngineKind kind)
    {
        using var warehouse = TestWarehouse.Empty(kind);
        var runner = RunnerOn(warehouse.Target);
        var file = warehouse.Write("rides.csv", "a\n1\n");
        var absent = Path.Combine(warehouse.Folder, "absent.csv");

        AssertRefused("absent.csv", () => runner.Load([absent], new()));
        AssertRefused("absent.csv", () => runner.RunAll(new() { Paths = [absent] }));
        AssertRefused("Did you mean bike_trips?", () => runner.Load([file], new() { Source = "bike_trip" }));

        Assert.False(Exists(warehouse.Target));
    }

    [Fact]
    public void Commands_ThatBringNoFiles_CreateNothing()
    {
        using var warehouse = TestWarehouse.Empty(EngineKind.Server);
        var runner = RunnerOn(warehouse.Target);
        Action[] commands =
        [
            () => runner.Transform(new()),
            () => runner.Check(),
            () => runner.Train(new()),
            () => runner.Score([]),
            () => runner.Unload(1),
            () => runner.RunAll(new()),
        ];

        Assert.All(commands, command => AssertRefused("`warehouse migrate` creates it.", command));
        Assert.False(Exists(warehouse.Target));
    }

    [Fact]
    public void Load_NameOneLetterFromAnotherDatabase_SuggestsThatAndCreatesNothing()
    {
        using var warehouse = TestWarehouse.Empty(EngineKind.Server);
        Engines.Open(warehouse.Target, new() { Creation = DatabaseCreation.UnlessBilledOrMistyped }).Dispose();
        var mistyped = new SqlConnectionStringBuilder(warehouse.Target);
        var name = mistyped.InitialCatalog;
        mistyped.InitialCatalog = name + "x";
        var file = warehouse.Write("rides.csv", "a\n1\n");

        AssertRefused($"Did you mean {name}?", () => RunnerOn(mistyped.ConnectionString).Load([file], new()));

        Assert.True(Exists(warehouse.Target));
        Assert.False(Exists(mistyped.ConnectionString));
    }

    [Theory]
    [InlineData("warehosue", "warehouse", true)]
    [InlineData("warehouse2", "warehouse", false)]
    [InlineData("sales_2024", "sales_2023", false)]
    [InlineData("warehouse_test", "warehouse", false)]
    public void ThrowUnlessAllowed_ASimilarName_StopsALoadButNeverAMigration(string name, string other, bool isSlip)
    {
        var missing = new MissingDatabase(name, name, SqlServer2022);

        missing.ThrowUnlessAllowed(DatabaseCreation.UnlessBilled, [other]);
        var error = Record.Exception(() =>
            missing.ThrowUnlessAllowed(DatabaseCreation.UnlessBilledOrMistyped, [other])
        );

        Assert.Equal(isSlip, error is WarehouseException);
    }

    [Fact]
    public void ThrowUnlessAllowed_OnAzureSql_SaysHowToCreateIt()
    {
        var missing = new MissingDatabase("city", "database city", AzureSql);

        missing.ThrowUnlessAllowed(DatabaseCreation.Always, []);
        AssertRefused("CREATE DATABASE [city] (SERVICE_OBJECTIVE = 'S3')", () =>
            missing.ThrowUnlessAllowed(DatabaseCreation.UnlessBilled, [])
        );
    }

    [Fact]
    public void CreationStatements_EachProduct_SetOnlyWhatItLetsBeSet()
    {
        const string create = "CREATE DATABASE [city]";
        const string snapshot = "ALTER DATABASE [city] SET READ_COMMITTED_SNAPSHOT ON WITH ROLLBACK IMMEDIATE";
        const string recovery = "ALTER DATABASE [city] SET RECOVERY SIMPLE";
        static IEnumerable<string> On(ServerProduct product) =>
            new MissingDatabase("city", "city", product).CreationStatements();

        Assert.Equal([create, snapshot, recovery], On(SqlServer2022));
        Assert.Equal([create, snapshot], On(ManagedInstance));
        Assert.Equal([create], On(AzureSql));
    }

    [Fact]
    public void ThrowIfTooOld_SqlServer2019_IsTheOnlyOneRefused()
    {
        SqlServer2022.ThrowIfTooOld("db");
        AzureSql.ThrowIfTooOld("db");
        ManagedInstance.ThrowIfTooOld("db");

        AssertRefused("need SQL Server 2022", () => new ServerProduct(Edition: 3, "15.0.4385.2").ThrowIfTooOld("db"));
    }

    [Fact]
    public void Of_ARealServer_ReadsItsEditionAndVersion()
    {
        using var warehouse = TestWarehouse.Empty(EngineKind.Server);
        var master = new SqlConnectionStringBuilder(warehouse.Target) { InitialCatalog = "master", Pooling = false };
        using var connection = new SqlConnection(master.ConnectionString);

        var product = ServerProduct.Of(connection);

        Assert.True(product.Edition > 0);
        Assert.True(Version.Parse(product.Version).Major >= 12);
    }

    // No step starts in these tests, so there is nothing to listen to.
    private static PipelineRunner RunnerOn(string target) =>
        new(new WarehouseOpener(target, ProjectFolder: null, new(), new(), CancellationToken.None), listener: null);

    private static bool Exists(string target)
    {
        using var engine = Engines.Open(target, new() { IsReadOnly = true });
        return engine.Exists;
    }

    private static void AssertRefused(string expected, Action command) =>
        Assert.Contains(expected, Assert.ThrowsAny<WarehouseException>(command).Message, StringComparison.Ordinal);
}
