using Warehouse.Database;
using Warehouse.Transformer.Checks;

namespace Warehouse.Transformer.Tests;

public sealed class EmbeddedCheckerTests() : CheckerTests(EngineKind.Embedded);

public sealed class ServerCheckerTests() : CheckerTests(EngineKind.Server);

public abstract class CheckerTests(EngineKind kind)
{
    [Theory]
    [InlineData("blocks", true)]
    [InlineData("warns", false)]
    public void Run_NewLoadBreaksACheck_GivesItsMeaningAndFirstRow(string severity, bool blocks)
    {
        using var shop = new Shop(kind);
        shop.Files["checks/shop/large.sql"] = $"""
            -- A sale is large.
            -- Look at it.
            -- Severity: {severity}
            SELECT load_id, amount FROM core.sale WHERE amount > 50;
            """;
        shop.Run();
        Assert.Equal(0, Assert.Single(new Checker(shop.Workspace).Run(onlyIfChanged: true)).FailingRows);

        shop.Load(1, 60);
        shop.Run();

        Assert.Equal(
            new("shop/large", "A sale is large. Look at it.", blocks, 1, "load_id = 1, amount = 60")
            {
                Title = "Large",
                ExampleWords = "Load id: 1; amount: 60",
            },
            Assert.Single(new Checker(shop.Workspace).Run(onlyIfChanged: true))
        );
        Assert.Equal(["shop/large|1"], shop.Warehouse.Rows("SELECT name, failing_rows FROM meta.check_result"));
    }

    [Fact]
    public void Run_OnlyIfChanged_RepeatsTheChecksThatALoadCanAffect()
    {
        using var shop = new Shop(kind);
        const string IsNegative = "FROM answers.b_total WHERE total < 0";
        shop.Files["checks/shop/a_sales.sql"] = $"SELECT total {IsNegative};";
        shop.Files["checks/shop/b_clock.sql"] = $"SELECT SYSUTCDATETIME() AS found_at {IsNegative};";
        shop.Files["checks/shop/c_journal.sql"] =
            $"SELECT total {IsNegative} AND 1 IN (SELECT load_id FROM meta.file_load);";
        shop.Files["checks/shop/d_setting.sql"] =
            $"SELECT total {IsNegative} AND 100 IN (SELECT most FROM core.sale_limit);";
        shop.Deploy();
        shop.Load(1, 5);
        shop.Run();
        Assert.Equal([0, 0, 0, 0], RowsFound(shop));

        // No version covers an edit by hand, so only a check that runs again finds it.
        shop.Warehouse.Session.Execute("UPDATE core.sale_total SET total = -1;");
        Assert.Equal([0, 0, 0, 0], RowsFound(shop));

        shop.Load(2, 7, source: "other");
        shop.Run();
        Assert.Equal([0, 1, 1, 1], RowsFound(shop));

        shop.Load(3, -50);
        shop.Run();
        Assert.Equal([1, 1, 1, 1], RowsFound(shop));
    }

    [Fact]
    public void Run_SourceOfVeryManyLoads_ResumesAfterThoseThatPassed()
    {
        using var shop = new Shop(kind);
        shop.Files["sources/sales.json"] = "{}";
        shop.Files["checks/shop/large.sql"] = """
            -- For each: source
            SELECT load_id FROM staging.[$(source)]
            WHERE amount > 50 AND load_id >= CAST(N'$(first_load_id)' AS int);
            """;
        shop.Deploy();
        shop.LoadWithoutRows(firstId: 1, count: 1000);
        shop.Load(1001, 5);
        Assert.Equal([0], RowsFound(shop));

        shop.Warehouse.Session.Execute("UPDATE staging.sales SET amount = 60;");
        shop.Load(1002, 5);
        Assert.Equal([0], RowsFound(shop));

        shop.Load(1003, 70);
        Assert.Equal([1], RowsFound(shop));

        // After a failure, as when every check is asked for, it starts from the first load.
        Assert.Equal([2], RowsFound(shop));
        Assert.Equal(2, Assert.Single(new Checker(shop.Workspace).Run()).FailingRows);
    }

    [Fact]
    public void Run_UnknownSeverity_IsNamed()
    {
        using var shop = new Shop(kind);
        shop.Files["checks/shop/wrong.sql"] = "-- Severity: fatal\nSELECT 1;";

        var error = Assert.Throws<WarehouseException>(() => new Checker(shop.Workspace).Run());

        Assert.Contains("`-- Severity: warns`", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("warns", "SELECT no_such_column FROM core.sale;", "no_such_column")]
    [InlineData("warns", "SELECT FROM WHERE;", "broken.sql")]
    [InlineData("warns", "SELECT load_id FROM core.sale WHERE 1 / (amount - 60) > 0;", "zero")]
    [InlineData("blocks", "DELETE FROM core.sale_limit;", "must be a SELECT")]
    public void Run_BrokenCheck_FailsAtItsSeverityAndTheOthersRun(string severity, string query, string cause)
    {
        using var shop = new Shop(kind);
        shop.Files["checks/shop/broken.sql"] = $"-- Severity: {severity}\n{query}";
        shop.Files["checks/shop/large.sql"] = "-- Severity: warns\nSELECT amount FROM core.sale WHERE amount > 50;";
        shop.Deploy();
        shop.Load(1, 60);
        shop.Run();

        var results = new Checker(shop.Workspace).Run();

        Assert.Contains(cause, results[0].Error, StringComparison.Ordinal);
        Assert.Equal(severity == "blocks", results[0].Blocks);
        Assert.Equal(severity == "warns", results[0].Warns);
        Assert.Equal("amount = 60", results[1].Example);
        Assert.Equal(severity == "blocks" ? ["shop/broken"] : [], new Checker(shop.Workspace).Blocking());
    }

    [Fact]
    public void Run_NamedCheck_KeepsTheResultsOfTheOthers()
    {
        using var shop = new Shop(kind);
        shop.Files["checks/shop/always.sql"] = "SELECT 1 AS one;";
        shop.Files["checks/shop/large.sql"] = "SELECT amount FROM core.sale WHERE amount > 50;";
        shop.Run();
        var checker = new Checker(shop.Workspace);
        checker.Run();

        Assert.Equal("shop/large", Assert.Single(checker.Run(names: ["large"])).Name);
        Assert.Equal(["shop/always"], checker.Blocking());
        Assert.Equal(2, checker.Run(names: ["shop"]).Count);
        Assert.Equal(
            "There is no check called larg. Did you mean large?",
            Assert.Throws<UsageException>(() => checker.Run(names: ["larg"])).Message
        );
    }

    private static List<long> RowsFound(Shop shop) =>
        [.. new Checker(shop.Workspace).Run(onlyIfChanged: true).Select(result => result.FailingRows)];
}
