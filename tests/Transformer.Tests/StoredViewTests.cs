using Warehouse.Database.DefinitionFiles;

namespace Warehouse.Transformer.Tests;

public sealed class EmbeddedStoredViewTests() : StoredViewTests(EngineKind.Embedded)
{
    [Theory]
    [InlineData("-- Stored: daily", "SELECT 1 AS one", "line 1: the opening comment takes one line")]
    [InlineData("-- Stored: by day sold_on", "SELECT 1 AS one", "line 1: answers.v has no column sold_on")]
    [InlineData("-- Stored: whole", "SELECT GETDATE() AS at", "line 3: answers.v cannot be stored, because it calls")]
    [InlineData("-- Stored: whole", "SELECT * FROM ml.model", "line 3: answers.v cannot be stored, because it reads")]
    public void ParseAll_ViewThatCannotBeStored_NamesTheFileAndLine(string header, string query, string message)
    {
        var file = new DefinitionFile("v.sql", $"{header}\nCREATE VIEW answers.v AS\n{query};", IsBuiltIn: false);

        var error = Assert.ThrowsAny<Exception>(() => Transform.ParseAll([file]));

        Assert.StartsWith($"v.sql, {message}", error.Message, StringComparison.Ordinal);
    }
}

public sealed class ServerStoredViewTests() : StoredViewTests(EngineKind.Server);

/// <summary>Views that are kept as tables. A sale's amount is its day in January, and 0 is no day.</summary>
public abstract class StoredViewTests(EngineKind kind)
{
    private const string DailyFile = "transforms/shop/daily.sql";

    private const string Recorder = """
        CREATE PROCEDURE core.build_dated AS
        INSERT INTO core.dated (load_id, sold_on, paid_on)
        SELECT load_id, DATEADD(day, NULLIF(amount, 0), CAST('2023-12-31' AS date)), '2024-02-01' FROM staging.sales
        WHERE load_id IN (SELECT load_id FROM meta.transform_scope WHERE is_changed = 1);
        INSERT INTO meta.transform_change (kind, calendar_on)
        SELECT DISTINCT 'day', sold_on FROM core.dated
        WHERE sold_on IS NOT NULL AND load_id IN (SELECT load_id FROM meta.transform_scope WHERE is_changed = 1);
        DELETE FROM core.dated WHERE load_id IN (SELECT load_id FROM meta.transform_scope WHERE is_held = 0);
        """;

    private const string Daily = """
        -- Stored: by day sold_on
        CREATE VIEW answers.daily AS SELECT sold_on, COUNT(*) AS sales FROM core.dated GROUP BY sold_on;
        """;

    [Fact]
    public void Run_LoadsChange_RedoesDaysWhereThatIsRightAndOtherwiseRebuilds()
    {
        using var shop = ShopWithDailyView();
        AddStored(shop, "copy", "sold_on", "SELECT sold_on, sales FROM answers.daily");
        AddStored(shop, "paid", "paid_on", "SELECT paid_on, COUNT(*) AS sales FROM core.dated GROUP BY paid_on");
        AddStored(shop, "share", "sold_on", "SELECT sold_on, SUM(sales) OVER () AS sales FROM answers.daily");
        AddStored(shop, "lookup", "sold_on", "SELECT sold_on, total AS sales FROM answers.daily, core.sale_total");
        shop.Run();
        shop.Load(3, 5);
        shop.Load(4, 0);
        shop.Unload(1);

        var stored = shop.Run().Where(name => name.StartsWith("work.", StringComparison.Ordinal));

        Assert.Equal(
            ["copy", "daily", "lookup*", "paid*", "share*"],
            stored.Select(name => name["work.store_answers_".Length..]).Order()
        );
        Assert.Equal(["0|1", "5|2"], Days(shop, "copy"));
        Assert.Equal(["0|3", "5|3"], Days(shop, "share"));
        Assert.Equal(["0|10", "5|10"], Days(shop, "lookup"));
        Assert.Equal(["3"], shop.Warehouse.Rows("SELECT sales FROM answers.paid"));
        Assert.True(shop.Deploy().IsEmpty);
    }

    [Fact]
    public void Deploy_FileEditedOrDeleted_TheTableFollows()
    {
        using var shop = ShopWithDailyView();
        var table = new Dialect.ObjectName("work", "answers_daily_stored");

        shop.Files[DailyFile] = Daily
            .Replace("by day sold_on", "whole", StringComparison.Ordinal)
            .Replace("COUNT(*)", "N'x' AS mark, 2 * COUNT(*)", StringComparison.Ordinal);
        shop.Deploy();
        Assert.Equal(["x|2", "x|2"], shop.Warehouse.Rows("SELECT mark, sales FROM answers.daily"));
        Assert.Equal(["work.store_answers_daily*"], shop.Run());

        shop.Files["migrations/0003_more.sql"] = "ALTER TABLE core.dated ADD note int NULL;";
        shop.Run();
        Assert.Equal(["3|2", "5|2"], Days(shop, "daily"));

        shop.Files[DailyFile] = Daily.Replace("-- Stored: by day sold_on", "", StringComparison.Ordinal);
        shop.Deploy();
        Assert.Null(shop.Warehouse.Session.Describe(table));
        Assert.Equal(["3|1", "5|1"], Days(shop, "daily"));

        shop.Files[DailyFile] = Daily;
        shop.Deploy();
        Assert.NotNull(shop.Warehouse.Session.Describe(table));

        shop.Files.Remove(DailyFile);
        Assert.Equal(3, shop.Deploy().Dropped.Count);
        Assert.Null(shop.Warehouse.Session.Describe(table));
    }

    private static void AddStored(Shop shop, string name, string day, string query) =>
        shop.Files[$"transforms/shop/{name}.sql"] = $"-- Stored: by day {day}\nCREATE VIEW answers.{name} AS {query};";

    private static string[] Days(Shop shop, string view) =>
        shop.Warehouse.Rows($"SELECT COALESCE(DAY(sold_on), 0) AS day_number, sales FROM answers.{view} ORDER BY 1");

    private Shop ShopWithDailyView()
    {
        var shop = new Shop(kind);
        shop.Files["migrations/0002_dated.sql"] =
            "CREATE TABLE core.dated (load_id int NOT NULL, sold_on date NULL, paid_on date NULL);";
        shop.Files["transforms/shop/dated.sql"] = Recorder;
        shop.Files[DailyFile] = Daily;
        shop.Deploy();
        shop.Load(1, 3);
        shop.Load(2, 5);
        shop.Run();
        return shop;
    }
}
