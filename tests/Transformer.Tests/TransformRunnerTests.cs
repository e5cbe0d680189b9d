using Warehouse.Database.DefinitionFiles;
using Warehouse.Transformer.Running;

namespace Warehouse.Transformer.Tests;

public sealed class EmbeddedTransformRunnerTests() : TransformRunnerTests(EngineKind.Embedded);

public sealed class ServerTransformRunnerTests() : TransformRunnerTests(EngineKind.Server);

public abstract class TransformRunnerTests(EngineKind kind)
{
    private static readonly string[] Both = ["core.d_sales", "core.c_total"];
    private static readonly string[] BothRebuilt = ["core.d_sales*", "core.c_total*"];

    [Fact]
    public void Run_LoadsComeAndGo_RunsInDependencyOrderOnlyWhenThereIsWork()
    {
        using var shop = new Shop(kind);
        Assert.Equal(BothRebuilt, shop.Run());

        shop.Load(1, 5);
        shop.Load(2, 7);
        Assert.Equal(Both, new TransformRunner(shop.Workspace).Pending());
        Assert.Equal(Both, shop.Run());
        Assert.Equal("12", shop.Total);

        shop.Load(3, 20, status: "loading");
        shop.Load(4, 30, source: "other");
        Assert.Empty(shop.Run());

        shop.Unload(1);
        Assert.Equal(Both, shop.Run());
        Assert.Equal("7", shop.Total);
    }

    [Fact]
    public void Run_NewLoad_LeavesEarlierLoadsAloneUntilFull()
    {
        using var shop = WithOneLoad(5);
        shop.Warehouse.Session.Execute("UPDATE staging.sales SET amount = 50;");
        shop.Load(2, 1);

        shop.Run();
        Assert.Equal("6", shop.Total);

        Assert.Equal(BothRebuilt, shop.Run(new() { IsFull = true }));
        Assert.Equal("51", shop.Total);
    }

    [Fact]
    public void Run_TextChanged_RebuildsItAndWhatFollowsOnly()
    {
        using var shop = WithOneLoad(5);

        shop.Files["transforms/shop/c.sql"] += "\nUPDATE core.sale_total SET total = -total;";
        Assert.Equal(["core.c_total*"], shop.Run());
        Assert.Equal("-5", shop.Total);

        shop.Files["transforms/shop/d.sql"] += "\nUPDATE core.sale SET amount = 9;";
        Assert.Equal(BothRebuilt, shop.Run());
        Assert.Equal("-9", shop.Total);
    }

    [Fact]
    public void Run_SettingChanged_JudgesEveryRowAgain()
    {
        using var shop = WithOneLoad(500);
        Assert.Equal("NULL", shop.Total);

        shop.Warehouse.Session.Execute("UPDATE core.sale_limit SET most = 500;");

        Assert.Equal(BothRebuilt, shop.Run());
        Assert.Equal("500", shop.Total);
    }

    [Fact]
    public void Run_LaterProcedureFails_KeepsEarlierRoundsAndNothingOfThisOne()
    {
        using var shop = WithOneLoad(5);
        shop.Load(2, 7);
        shop.Load(3, -1);

        var error = Assert.ThrowsAny<Exception>(() => shop.Run(new() { RowsPerRound = 1 }));

        Assert.Matches(@"^(core\.c_total|transforms/shop/c\.sql, line 3): ", error.Message);
        Assert.Equal(["1", "2"], shop.Warehouse.Rows("SELECT load_id FROM core.sale ORDER BY load_id"));
        Assert.Equal("12", shop.Total);
        Assert.Equal(Both, new TransformRunner(shop.Workspace).Pending());
    }

    [Fact]
    public void Run_NewLoad_ChangesTheDataVersionAndLoadsOfViewsBehindIt()
    {
        using var shop = WithOneLoad(5);
        const string Version = "SELECT data_version FROM meta.transform WHERE name = 'answers.a_doubled'";
        var before = shop.Warehouse.Rows(Version);

        shop.Load(2, 7);
        shop.Run();

        Assert.NotEqual(before, shop.Warehouse.Rows(Version));
        Assert.Equal(
            ["1", "2"],
            shop.Warehouse.Rows(
                "SELECT load_id FROM meta.transform_load WHERE transform = 'answers.a_doubled' ORDER BY load_id"
            )
        );
    }

    [Fact]
    public void Run_OneLoadGoesAndAnotherComes_GivesTheWholeScopeAndKeepsEachTransformsLoads()
    {
        using var shop = new Shop(kind);
        shop.Files["migrations/0002_seen.sql"] = "CREATE TABLE core.seen (load_id int, is_held int, is_changed int);";
        shop.Files["transforms/shop/d.sql"] += """

            DELETE FROM core.seen;
            INSERT INTO core.seen (load_id, is_held, is_changed)
            SELECT load_id, is_held, is_changed FROM meta.transform_scope;
            """;
        shop.Deploy();
        shop.Load(1, 5);
        shop.Load(3, 7);
        shop.Run();

        shop.Unload(1);
        shop.Load(2, 20);
        shop.Run();

        Assert.Equal(["1|0|1", "2|1|1", "3|1|0"], shop.Warehouse.Rows("SELECT * FROM core.seen ORDER BY load_id"));
        Assert.Equal(
            ["2|4", "3|4"],
            shop.Warehouse.Rows("SELECT load_id, COUNT(*) FROM meta.transform_load GROUP BY load_id ORDER BY load_id")
        );
        Assert.Empty(shop.Warehouse.Rows("SELECT load_id FROM meta.transform_scope"));

        // A model is trained again when this changes, so it is worked out as earlier releases did.
        var versions = shop.Warehouse.Rows(
            "SELECT built_version, data_version FROM meta.transform WHERE name = 'core.d_sales'"
        );
        var built = Assert.Single(versions).Split('|').First();
        Assert.Equal([$"{built}|{DefinitionFile.Hash($"{built} 2 3")}"], versions);
    }

    private Shop WithOneLoad(int amount)
    {
        var shop = new Shop(kind);
        shop.Deploy();
        shop.Load(1, amount);
        shop.Run();
        return shop;
    }
}
