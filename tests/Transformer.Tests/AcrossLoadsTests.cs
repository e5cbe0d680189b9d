using Warehouse.Database.DefinitionFiles;

namespace Warehouse.Transformer.Tests;

/// <summary>A procedure that redoes only the changed loads is rebuilt if what it reads looks across loads.</summary>
public sealed class AcrossLoadsTests
{
    private const string Procedure = """
        CREATE PROCEDURE core.d_sales AS
        DELETE FROM core.sale WHERE load_id IN (SELECT load_id FROM meta.transform_scope WHERE is_changed = 1);
        INSERT INTO core.sale (load_id, amount)
        SELECT load_id, amount FROM core.line
        WHERE place = 1 AND load_id IN (SELECT load_id FROM meta.transform_scope WHERE is_changed = 1 AND is_held = 1);
        DELETE FROM meta.load_outcome WHERE load_id IN (SELECT load_id FROM meta.transform_scope WHERE is_changed = 1);
        INSERT INTO meta.load_outcome (load_id, outcome, row_count)
        SELECT load_id, IIF(place = 1, 'kept', 'older'), COUNT_BIG(*) FROM core.line
        WHERE load_id IN (SELECT load_id FROM meta.transform_scope WHERE is_changed = 1 AND is_held = 1)
        GROUP BY load_id, place;
        """;

    private const string NewestOfEachAmount = """
        CREATE VIEW core.line AS
        SELECT load_id, amount, ROW_NUMBER() OVER (PARTITION BY amount ORDER BY load_id DESC) AS place
        FROM staging.sales;
        """;

    private const string Sales = "FROM staging.sales AS sale";
    private const string SameAmount = "SELECT 1 FROM staging.sales AS other WHERE other.amount = sale.amount";

    [Theory]
    [InlineData("nothing", $"SELECT * {Sales} WHERE amount < (SELECT MAX(most) FROM core.sale_limit)")]
    [InlineData("nothing", $"SELECT load_id, RANK() OVER (PARTITION BY load_id ORDER BY amount) AS place {Sales}")]
    [InlineData("nothing", $"SELECT DISTINCT load_id, amount {Sales}")]
    [InlineData("nothing", $"SELECT * {Sales} WHERE EXISTS ({SameAmount} AND other.load_id = sale.load_id)")]
    [InlineData("nothing", $"SELECT sale.* {Sales} JOIN meta.file_load ON file_load.load_id = sale.load_id")]
    [InlineData("a window", $"SELECT load_id, RANK() OVER (ORDER BY load_id) AS place {Sales}")]
    [InlineData("an aggregate", $"SELECT MAX(load_id) AS load_id, amount {Sales} GROUP BY amount")]
    [InlineData("a TOP", $"SELECT TOP (5) * {Sales} ORDER BY amount")]
    [InlineData("a DISTINCT", $"SELECT DISTINCT amount {Sales}")]
    [InlineData("a join", $"SELECT sale.* {Sales} JOIN staging.sales AS other ON other.load_id > sale.load_id")]
    [InlineData("a subquery", $"SELECT * {Sales} WHERE EXISTS ({SameAmount} OR other.load_id = sale.load_id)")]
    [InlineData("an aggregate", $"SELECT * {Sales} WHERE load_id = (SELECT MAX(load_id) FROM meta.file_load)")]
    [InlineData("a function", $"SELECT load_id, core.highest() AS place {Sales}")]
    public void ParseAll_LineView_NamesWhatLooksAcrossLoads(string construct, string query)
    {
        const string function =
            "CREATE FUNCTION core.highest() RETURNS int AS BEGIN RETURN (SELECT MAX(amount) FROM staging.sales); END";

        var reason = ReasonOf(Procedure, $"CREATE VIEW core.line AS {query};", function);

        Assert.Equal(construct, reason?.Split(" in ").First() ?? "nothing");
    }

    [Fact]
    public void ParseAll_ProcedureSaysHandled_IsTrusted() =>
        Assert.Null(ReasonOf($"-- Across loads: handled\n{Procedure}", NewestOfEachAmount));

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Run_WindowAcrossLoads_GivesTheRowsOfARebuild(bool isReasonOnRecord)
    {
        using var shop = new Shop(EngineKind.Embedded);
        shop.Files["transforms/shop/d.sql"] = Procedure;
        shop.Files["transforms/shop/line.sql"] = NewestOfEachAmount;
        shop.Deploy();
        shop.Load(1, 5);
        shop.Run();
        if (!isReasonOnRecord)
        {
            shop.Warehouse.Session.Execute("DELETE FROM meta.transform_source;");
            shop.Files.Clear();
        }

        shop.Load(2, 5);
        shop.Load(3, 7);
        Assert.Equal(["core.d_sales*", "core.c_total*"], shop.Run(new() { RowsPerRound = 1 }));
        Assert.Equal("12", shop.Total);
        Assert.Equal(
            ["1|older", "2|kept", "3|kept"],
            shop.Warehouse.Rows("SELECT load_id, outcome FROM meta.load_outcome ORDER BY load_id")
        );
        Assert.Empty(shop.Run());

        shop.Unload(2);
        shop.Run();
        Assert.Equal(["1|5", "3|7"], shop.Warehouse.Rows("SELECT load_id, amount FROM core.sale ORDER BY load_id"));
    }

    private static string ReasonOf(params string[] scripts)
    {
        var files = scripts.Select(text => new DefinitionFile("shop.sql", text, IsBuiltIn: false));
        var procedure = Transform.ParseAll(files).Keys.Single(transform => transform.IsProcedure);
        return Assert.Single(procedure.RebuildReasons).Value;
    }
}
