using Warehouse.Database;
using Warehouse.Dialect;
using Warehouse.Transformer.Checks;
using Warehouse.Transformer.Deploying;
using Warehouse.Transformer.Running;

namespace Warehouse.Transformer.Tests;

public sealed class EmbeddedSafeChangeTests() : SafeChangeTests(EngineKind.Embedded);

public sealed class ServerSafeChangeTests() : SafeChangeTests(EngineKind.Server);

/// <summary>Migrations, failed rebuilds, holding checks and selections leave no table wrong in silence.</summary>
public abstract class SafeChangeTests(EngineKind kind)
{
    private const string Migration = "migrations/0002_change.sql";
    private const string RecreateSale = """
        DROP TABLE core.sale;
        CREATE TABLE core.sale (load_id int NOT NULL, amount int NOT NULL, note int NULL);
        """;
    private static readonly string[] Both = ["core.d_sales", "core.c_total"];

    [Fact]
    public void Plan_Migration_NamesTheProceduresWhoseTablesItTouches()
    {
        using var shop = BuiltShop();

        Assert.Equal(Both, RebuiltBy(RecreateSale));
        Assert.Equal(Both, RebuiltBy("UPDATE staging.sales SET amount = 1;"));
        Assert.Equal(Both, RebuiltBy("DELETE old FROM core.sale AS old;"));
        Assert.Equal(Both, RebuiltBy("EXEC sp_rename '[core].[sale].amount', 'price', 'COLUMN';"));
        Assert.Equal(Both, RebuiltBy("DECLARE @sql nvarchar(99) = 'SELECT 1'; EXEC (@sql);"));
        Assert.Equal(["core.c_total"], RebuiltBy("TRUNCATE TABLE core.sale_total;"));
        Assert.Equal(["core.c_total"], RebuiltBy("ALTER TABLE core.sale_total ADD note int NULL;"));
        Assert.Equal(["core.c_total"], RebuiltBy("EXEC ('DELETE FROM ' + 'core.sale_total');"));
        Assert.Empty(RebuiltBy("SELECT amount INTO core.mine FROM core.sale; CREATE INDEX ix ON core.sale (amount);"));
        Assert.Empty(new TransformRunner(shop.Workspace).Pending());

        IReadOnlyList<string> RebuiltBy(string sql)
        {
            shop.Files[Migration] = sql;
            return new Deployer(shop.Workspace).Plan().Rebuilt;
        }
    }

    [Fact]
    public void Run_TableRecreatedByAnEarlierMigrate_RebuildsItWithoutTheProject()
    {
        using var shop = BuiltShop();
        shop.Files[Migration] = RecreateSale;
        Assert.Contains("built_version = 'stale'", new Deployer(shop.Workspace).Script(), StringComparison.Ordinal);
        shop.Deploy();
        var runner = new TransformRunner(WithoutProject(shop));
        Assert.Equal(Both, runner.Pending());

        runner.Run(new());

        Assert.Equal(["50"], shop.Warehouse.Rows("SELECT amount FROM core.sale"));
        Assert.Empty(runner.Pending());
    }

    [Fact]
    public void Apply_MigrationLosesStagedRowsOrEndsTheTransaction_IsRefused()
    {
        using var shop = BuiltShop();

        shop.Files[Migration] = "DELETE FROM core.sale;\nCOMMIT;";
        AssertSays("line 2: This COMMIT has no BEGIN", Assert.Throws<DialectException>(shop.Deploy));
        shop.Files[Migration] = "BEGIN TRANSACTION; DELETE FROM core.sale; ROLLBACK;";
        AssertSays("This ROLLBACK has no THROW", Assert.Throws<DialectException>(shop.Deploy));
        shop.Files[Migration] = "TRUNCATE TABLE staging.sales;";
        AssertSays("would lose the loaded rows of staging.sales", Assert.ThrowsAny<Exception>(shop.Deploy));
        Assert.Equal(["50"], shop.Warehouse.Rows("SELECT amount FROM staging.sales"));

        shop.Files[Migration] = "BEGIN TRANSACTION; UPDATE staging.sales SET amount = 7; COMMIT;";
        shop.Run();
        Assert.Equal("7", shop.Total);
    }

    [Fact]
    public void DeployAndTransform_LaterRoundFails_KeepsTheOldWarehouseOrSaysWhatIsPending()
    {
        using var shop = BuiltShop();
        shop.Load(id: 2, amount: -1);
        shop.Files[Migration] = RecreateSale;

        var error = Assert.Throws<WarehouseException>(DeployAndTransform);

        if (shop.Workspace.Engine.CanDeployAndRebuildTogether)
        {
            AssertSays("The deployment was rolled back", error);
            Assert.Equal(["1|50"], shop.Warehouse.Rows("SELECT * FROM core.sale"));
            Assert.Equal(["0001_shop.sql"], shop.Warehouse.Rows("SELECT script_name FROM meta.project_migration"));
        }
        else
        {
            AssertSays("the deployment stays", error);
            Assert.Equal(Both, new TransformRunner(shop.Workspace).Pending());
        }

        shop.Unload(2);
        DeployAndTransform();
        Assert.Equal(["1|50|NULL"], shop.Warehouse.Rows("SELECT * FROM core.sale"));

        void DeployAndTransform() =>
            new DeployAndTransform(shop.Workspace).Run(
                new Deployer(shop.Workspace).Prepare(),
                new() { RowsPerRound = 1 }
            );
    }

    [Fact]
    public void Run_HoldingCheckFindsRows_RollsBackEveryRoundAndRecordsIt()
    {
        using var shop = BuiltShop();
        shop.Files["checks/shop/small.sql"] =
            "-- A sale is too large.\n-- Severity: holds\nSELECT amount FROM core.sale WHERE amount > 60;";
        shop.Load(id: 2, amount: 10);
        shop.Load(id: 3, amount: 70);

        var held = Assert.Throws<HeldException>(() => shop.Run(new() { RowsPerRound = 1 }));
        Assert.Throws<HeldException>(() => new TransformRunner(WithoutProject(shop)).Run(new()));

        AssertSays(
            "shop/small held the transform: it found 1 row. A sale is too large.\n  First row: amount = 70",
            held
        );
        Assert.Equal("50", shop.Total);
        Assert.Equal(["shop/small"], new Checker(shop.Workspace).Blocking());

        shop.Unload(3);
        shop.Run();
        Assert.Equal("60", shop.Total);
        Assert.Empty(new Checker(shop.Workspace).Blocking());
    }

    [Fact]
    public void Run_Names_RunsThoseAndLeavesTheRestPending()
    {
        using var shop = BuiltShop();
        var runner = new TransformRunner(shop.Workspace);
        shop.Load(id: 2, amount: 10);

        Assert.Equal(["core.d_sales"], shop.Run(new() { Names = ["core.sale"] }));
        Assert.Equal(["core.c_total"], runner.Pending());
        Assert.Equal(["core.c_total"], shop.Run(new() { Names = ["A_DOUBLED"] }));
        Assert.Equal("60", shop.Total);

        Assert.Equal(["core.c_total*"], shop.Run(new() { Names = ["core.c_total"], IsFull = true }));
        Assert.Equal(["core.d_sales*"], shop.Run(new() { Names = ["d_sales"], IsFull = true }));
        Assert.Equal(["core.c_total"], runner.Pending());
        Assert.Equal(["core.d_sales*", "core.c_total*"], shop.Run(new() { Names = ["d_sales+"], IsFull = true }));

        shop.Load(id: 3, amount: 1);
        Assert.Equal(Both, shop.Run(new() { Names = ["core.c_total"] }));
        var unknown = Assert.Throws<UsageException>(() => shop.Run(new() { Names = ["core.c_totl"] }));
        AssertSays("Did you mean core.c_total?", unknown);
    }

    private static void AssertSays(string expected, Exception error) =>
        Assert.Contains(expected, error.Message, StringComparison.Ordinal);

    private static Workspace WithoutProject(Shop shop) =>
        shop.Workspace with
        {
            Definitions = shop.Workspace.Definitions.Where(file => file.IsBuiltIn),
        };

    private Shop BuiltShop()
    {
        var shop = new Shop(kind);
        shop.Deploy();
        shop.Load(id: 1, amount: 50);
        shop.Run();
        return shop;
    }
}
