using System.Net;
using System.Text.Json.Nodes;
using DuckDB.NET.Data;
using Warehouse.Database;
using static Warehouse.EndToEnd.Serving.DataServer;

namespace Warehouse.EndToEnd.Serving;

public sealed class EmbeddedDataApiTests(EmbeddedDataServer server)
    : DataApiTests(server),
        IClassFixture<EmbeddedDataServer>;

public sealed class ServerDataApiTests(SqlDataServer server) : DataApiTests(server), IClassFixture<SqlDataServer>;

public abstract class DataApiTests(DataServer server)
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task List_OfViews_HasWhatAnAnalystMayReadWithItsColumns()
    {
        var views = JsonNode.Parse(await Text(server.Get("api/views"))).AsArray();

        Assert.Equal(
            """{"name":"answers.takings","columns":[{"name":"total","type":"decimal"}]}""",
            views[0].ToJsonString()
        );
        Assert.Equal(["answers", "core"], views.Select(view => ((string)view["name"]).Split('.')[0]).Distinct());
    }

    [Fact]
    public async Task View_AsCsv_IsSafeInASpreadsheet()
    {
        var csv = await Text(server.Get("api/views/core.sale.csv?order=id&id.ne=3"));

        Assert.Equal(
            [
                "id,shop,sold_on,sold_at,price,share,is_paid,order",
                "1,\"Café, \"\"A\"\"\",2024-01-31,2024-01-31 08:30:00,1.50,0.25,1,7",
                "2,'=1+1,2024-02-01,2024-02-01 00:00:00,-20.00,0.5,0,8",
                "4,,,,,,,",
                "",
            ],
            csv.Split('\n')
        );
    }

    [Theory]
    [InlineData(
        "core.sale.json?id=2&columns=shop,is_paid,sold_on",
        """[{"shop":"=1+1","is_paid":false,"sold_on":"2024-02-01"}]"""
    )]
    [InlineData("ANSWERS.Takings.JSON", """[{"total":281.5}]""")]
    [InlineData("core.sale.json?limit=0", "[]")]
    public async Task View_AsJson_HasTypedValues(string path, string expected)
    {
        var json = await Text(server.Get("api/views/" + path));

        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(expected), JsonNode.Parse(json)), json);
    }

    [Fact]
    public async Task ViewAndQuery_AsParquet_KeepTheirTypes()
    {
        var view = await FirstRowOf(server.Get("api/views/core.sale.parquet?id=2&columns=shop,sold_on,price"));
        var query = await FirstRowOf(
            server.Post("SELECT shop, sold_on, price FROM core.sale WHERE id = 2", "?format=parquet")
        );

        Assert.Equal("=1+1|DATE|-20.00", view);
        Assert.Equal(view, query);
    }

    [Theory]
    [InlineData("id=1&id=3", "1 3")]
    [InlineData("id=99999999999", "")]
    [InlineData("shop=x'+OR+1%3D1+--", "3")]
    [InlineData("shop=y'+OR+1%3D1+--", "")]
    [InlineData("SHOP=caf%C3%A9,+%22a%22", "1")]
    [InlineData("sold_on.gte=2024-02-01&sold_on.lt=2024-02-29", "2")]
    [InlineData("sold_at.gt=2024-02-01", "3")]
    [InlineData("sold_at.lte=2024-01-31T08:30", "1")]
    [InlineData("sold_at=2024-02-29+23:59:59", "3")]
    [InlineData("price.lt=1.505&is_paid=true", "1")]
    [InlineData("share=2.5e-1", "1")]
    [InlineData("shop.null=true", "4")]
    [InlineData("shop.null=false", "1 2 3")]
    [InlineData("is_paid.ne=1", "2 4")]
    [InlineData("order.eq=8", "2")]
    [InlineData("order=-price&limit=2", "3 1")]
    [InlineData("order=is_paid+desc,-id", "3 1 2 4")]
    public async Task View_WithFilters_HasTheseRows(string filters, string ids)
    {
        var csv = await Text(server.Get($"api/views/core.sale.csv?columns=id&{filters}&order=id"));

        Assert.Equal(ids, string.Join(' ', csv.TrimEnd().Split('\n').Skip(1)));
    }

    [Theory]
    [InlineData("core.sales.csv", "Did you mean core.sale?", 404)]
    [InlineData("work.draft.csv", "no table or view 'work.draft'", 404)]
    [InlineData("core.sale];DROP TABLE core.sale--.csv", "no table or view", 404)]
    [InlineData("core.sale", "does not end in", 404)]
    [InlineData("core.sale.csv?shopp=1", "Did you mean shop?", 400)]
    [InlineData("core.sale.csv?order=id;SELECT 1", "has no column", 400)]
    [InlineData("core.sale.csv?columns=", "has no column", 400)]
    [InlineData("core.sale.csv?id.near=1", "'near' is no filter", 400)]
    [InlineData("core.sale.csv?id=1.5", "id takes a whole number", 400)]
    [InlineData("core.sale.csv?price=1,5", "price takes a number", 400)]
    [InlineData("core.sale.csv?share=NaN", "share takes a number", 400)]
    [InlineData("core.sale.csv?sold_on=2023-02-29", "sold_on takes a date", 400)]
    [InlineData("core.sale.csv?shop.null=maybe", "true or false", 400)]
    [InlineData("core.sale.csv?limit=-1", "limit takes", 400)]
    [InlineData("core.fails_at_once.csv", "by zero", 400)]
    [InlineData("core.fails_late.parquet", "by zero", 400)]
    public Task View_AskedForWrongly_SaysWhy(string path, string message, int status) =>
        Fails(server.Get("api/views/" + path), message, (HttpStatusCode)status);

    [Fact]
    public async Task View_ThatFailsInMidStream_NeverLooksWhole()
    {
        using var response = await server.Host.Client.GetAsync(
            "api/views/core.fails_late.json",
            HttpCompletionOption.ResponseHeadersRead,
            Cancellation
        );

        Assert.Equal(HttpStatusCode.OK, response.StatusCode);
        await Assert.ThrowsAsync<HttpRequestException>(() => response.Content.ReadAsStringAsync(Cancellation));
    }

    [Theory]
    [InlineData("", "[\n  {\"shop\": \"=1+1\", \"column2\": 4}\n]\n")]
    [InlineData("?format=csv", "shop,column2\n'=1+1,4\n")]
    [InlineData(
        "?format=grid",
        """{"columns":[{"name":"shop","type":"nvarchar(40)"},{"name":"column2","type":"int"}],"rows":[["=1+1",4]],"is_cut":false}"""
    )]
    public async Task Query_InEachFormat_GivesItsRows(string options, string expected)
    {
        const string Sql = "DECLARE @id int = 2; SELECT shop, 0 + core.doubled(id) FROM core.sale WHERE id = @id";

        Assert.Equal(expected, await Text(server.Post(Sql, options)));
    }

    [Fact]
    public async Task Query_OverTheRowLimit_IsNeverCutInSilence()
    {
        const string Six = "SELECT d FROM core.digit WHERE d < 6 ORDER BY d";

        await Fails(server.Post(Six), "more than 5 rows");
        await Fails(server.Post(Six, "?format=parquet&limit=6"), "more than 5 rows");
        Assert.EndsWith(
            "[4]],\"is_cut\":true}",
            await Text(server.Post(Six, "?format=grid")),
            StringComparison.Ordinal
        );
        using var cut = await server.Post(Six, "?format=csv&limit=2");
        Assert.Equal("d\n0\n1\n", await cut.Content.ReadAsStringAsync(Cancellation));
        Assert.Equal(["true"], cut.Headers.GetValues("Warehouse-Is-Cut"));
        using var whole = await server.Post("SELECT TOP (5) d FROM core.digit");
        Assert.Equal(["false"], whole.Headers.GetValues("Warehouse-Is-Cut"));
    }

    [Fact]
    public async Task Query_OfEndlessRows_IsCutWithoutReadingThem()
    {
        const string Sql = "SELECT CAST(9007199254740993 AS bigint) FROM core.many AS a, core.many AS b";

        var grid = await Text(server.Post(Sql, "?format=grid&limit=1"));

        Assert.EndsWith("[[\"9007199254740993\"]],\"is_cut\":true}", grid, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("DELETE FROM core.sale", "may only read")]
    [InlineData("SELECT * FROM core.sales", "Did you mean core.sale?")]
    [InlineData("SELECT * FROM syslogins", "no table or view")]
    [InlineData("SELECT core.missing(1)", "no function core.missing")]
    [InlineData("SELECT 1; SELECT 2", "one SELECT")]
    [InlineData("SELECT nothing FROM core.sale", "nothing")]
    [InlineData("SELECT ratio FROM core.fails_at_once", "by zero")]
    public Task Query_ThatCannotRun_SaysWhy(string sql, string message) => Fails(server.Post(sql), message);

    [Theory]
    [InlineData("SELECT * FROM \"{0}\"")]
    [InlineData("SELECT * FROM [{0}]")]
    [InlineData("SELECT * FROM read_text('{0}')")]
    [InlineData("SELECT * FROM main.read_csv('{0}')")]
    [InlineData("SELECT main.read_text('{0}')")]
    [InlineData("SELECT * FROM OPENROWSET(BULK '{0}', SINGLE_CLOB) AS f")]
    [InlineData("SELECT [a\" FROM read_csv('{0}') --] FROM core.sale")]
    public async Task Query_OfAFile_IsRefused(string sql)
    {
        _ = server.Host;
        var path = Path.Combine(server.Folder, "private.csv");
        await File.WriteAllTextAsync(path, "a\nhidden\n", Cancellation);

        var answer = await Text(
            server.Post(sql.Replace("{0}", path, StringComparison.Ordinal)),
            HttpStatusCode.BadRequest
        );

        Assert.DoesNotContain("hidden", answer, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Write_ThatPassedTheGuard_DoesNotLast()
    {
        await server.Host.Context.Read(
            (_, session) =>
                Record.Exception(() => session.WithoutChanges(() => session.Execute("DELETE FROM core.sale"))),
            Cancellation
        );

        Assert.Equal("n\n4\n", await Text(server.Post("SELECT COUNT(*) AS n FROM core.sale", "?format=csv")));
    }

    [Fact]
    public async Task Request_OfTheWrongShapeOrSize_IsRefused()
    {
        using var plain = new StringContent("SELECT 1");

        await Fails(server.Host.Client.PostAsync("api/query", plain, Cancellation), "must be JSON");
        await Fails(server.Post(null), "must be JSON");
        await Fails(server.Post("SELECT 1", "?format=xml"), "format takes");
        await Fails(server.Post("SELECT 1", "?limit=0"), "limit takes");
        await Fails(
            server.Post("SELECT 1" + new string(' ', 100_000)),
            "too large",
            HttpStatusCode.RequestEntityTooLarge
        );
    }

    private async Task<string> FirstRowOf(Task<HttpResponseMessage> request)
    {
        using var response = await request;
        var path = Path.Combine(server.Folder, $"{Guid.NewGuid():N}.parquet");
        await File.WriteAllBytesAsync(path, await response.Content.ReadAsByteArrayAsync(Cancellation), Cancellation);
        using var connection = new DuckDBConnection("DataSource=:memory:");
        connection.Open();
        using var command = new DuckDBCommand(
            $"SELECT concat_ws('|', shop, typeof(sold_on), price) FROM '{path}'",
            connection
        );
        return (string)command.ExecuteScalar();
    }
}
