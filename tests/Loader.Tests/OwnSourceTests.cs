using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;

namespace Warehouse.Loader.Tests;

/// <summary>The parts of the definition format that no built-in source uses.</summary>
public abstract class OwnSourceTests(EngineKind kind) : IDisposable
{
    private const string Sales = """
        {
          "description": "Sales.",
          "columns": [
            { "name": "quantity", "is_required": true },
            { "name": "price", "other_names": ["shop_price"] },
            { "name": "region", "keeps_na": true },
            { "name": "is_paid" },
            { "name": "due_on" }
          ],
          "header_rules": [{ "when_any": ["shop_price"], "series": "shop" }],
          "file_names": [
            { "pattern": "^(?<year>\\d{4})-(?<month>\\d\\d)\\.final\\.csv$", "series": "web", "is_publisher_name": true, "edition_rank": 1 },
            { "pattern": "^(?<year>\\d{4})-(?<month>\\d\\d)\\.csv$", "series": "web", "is_publisher_name": true }
          ]
        }
        """;

    private readonly TestWarehouse warehouse = WithSalesTable(TestWarehouse.Empty(kind));
    private Definitions definitions = Definitions.BuiltIn.With("sources/sales.json", Sales);

    [Fact]
    public void Values_OfEachType_AreTypedByTheTable()
    {
        Load(
            "a.csv",
            "quantity,price,region,is_paid,due_on\n264.0,8.9000000000000004,NA,TRUE,1/31/2024\n"
                + "\"1,139\",.505,,0,\n264.5,1,,,\n40000,1,,,\n1,1000,,,\n1,1,é,,\n1,1,,2,\n"
        );

        Assert.Equal(
            ["264|890|NA|1|31", "1139|51|NULL|0|NULL"],
            warehouse.Rows(
                "SELECT quantity, CAST(price * 100 AS int), region, CAST(is_paid AS int), DAY(due_on) "
                    + "FROM staging.sales ORDER BY line_number"
            )
        );
        Assert.Equal(
            [
                "not a whole number",
                "out of range for smallint",
                "out of range for decimal(5, 2)",
                "not ASCII, which a varchar column needs",
                "out of range for bit",
            ],
            warehouse.Rows("SELECT reason FROM meta.reject ORDER BY line_number")
        );
    }

    [Fact]
    public void Edition_OfHigherRank_IsHeldInEitherOrderWithinItsSeries()
    {
        Load("2024-01.csv", "quantity\n1\n");
        Load("2024-01.final.csv", "quantity\n2\n");
        Load("2024-02.final.csv", "quantity\n3\n");

        Assert.Equal("Superseded by load 3 (2024-02.final.csv).", Load("2024-02.csv", "quantity\n4\n").Message);
        Load("shop/2024-02.csv", "quantity,shop_price\n5,1\n");
        Assert.Equal(["2", "3", "5"], warehouse.Rows("SELECT quantity FROM staging.sales ORDER BY quantity"));
    }

    [Fact]
    public void Header_ThatFitsABuiltInSourceAsWell_GoesToTheProjects()
    {
        definitions = Definitions.BuiltIn.With(
            "sources/sales.json",
            """
            {
              "description": "Rides.",
              "columns": [
                { "name": "quantity", "other_names": ["pickup_datetime"] },
                { "name": "region", "other_names": ["dispatching_base_num"] }
              ]
            }
            """
        );

        Assert.Equal("sales", Load("a.csv", "pickup_datetime,dispatching_base_num\n1,B00001\n").Source);
    }

    [Fact]
    public void Header_AgainstSeveralSources_GoesToTheOneThatBindsMost()
    {
        definitions = definitions.With(
            "sources/stock.json",
            """{ "description": "Stock.", "columns": [{ "name": "quantity", "is_required": true }] }"""
        );

        Assert.Equal("sales", Load("a.csv", "quantity,price\n1,2\n").Source);
        Assert.Equal(
            "Its header fits sales and stock equally well. Say which it is with --source.",
            Load("b.csv", "quantity\n1\n").Message
        );
        Assert.Equal(LoadOutcome.Loaded, Load("b.csv", "quantity\n1\n", "sales").Outcome);
        Assert.Contains(
            "The nearest is sales, for which it lacks quantity.",
            Load("c.csv", "price,region\n1,x\n").Message,
            StringComparison.Ordinal
        );
        Assert.Throws<UsageException>(() => Load("c.csv", "", "nothing"));
    }

    [Theory]
    [InlineData(
        "\"name\": \"region\"",
        "\"name\": \"area\"",
        "at columns: expected staging.sales to have the column area."
    )]
    [InlineData(
        "[\"shop_price\"] }",
        "[\"Region\"] }",
        "at columns: expected each name to belong to one column, but two have 'region'."
    )]
    [InlineData("\\\\.final", "(", "at file_names[0].pattern: expected a regular expression")]
    public void Definition_WithAMistake_IsReportedByFileAndKey(string right, string wrong, string message)
    {
        definitions = Definitions.BuiltIn.With(
            "sources/sales.json",
            Sales.Replace(right, wrong, StringComparison.Ordinal)
        );

        Assert.StartsWith(
            $"sources/sales.json, {message}",
            Assert.Throws<WarehouseException>(() => Load("a.csv", "quantity\n1\n")).Message,
            StringComparison.Ordinal
        );
    }

    public void Dispose()
    {
        warehouse.Dispose();
        GC.SuppressFinalize(this);
    }

    private static TestWarehouse WithSalesTable(TestWarehouse warehouse)
    {
        // The grants after GO are left out, since this database has no roles.
        var loadCounts = Definitions.BuiltIn.In("migrations").Single(file => file.Name == "0021_load_counts").Text;
        warehouse.Session.Execute(
            $"""
            CREATE SCHEMA meta;
            GO
            CREATE SCHEMA staging;
            GO
            {Definitions.BuiltIn.In("migrations").Single(file => file.Name == "0002_loads").Text}
            GO
            {loadCounts[..loadCounts.IndexOf("\nGO", StringComparison.Ordinal)]}
            {Definitions.BuiltIn.In("migrations").Single(file => file.Name == "0024_load_editions").Text}
            CREATE TABLE staging.sales (
                load_id int NOT NULL, line_number bigint NOT NULL,
                quantity smallint NOT NULL, price decimal(5, 2) NULL, region varchar(10) NULL, is_paid bit NULL, due_on date NULL);
            """
        );
        return warehouse;
    }

    private FileResult Load(string name, string text, string source = null) =>
        new FileLoader(warehouse.Workspace with { Definitions = definitions })
            .Load([warehouse.Write(name, text)], LoaderTest.Lenient with { Source = source })
            .Files.Single();
}

public sealed class EmbeddedOwnSourceTests() : OwnSourceTests(EngineKind.Embedded);

public sealed class ServerOwnSourceTests() : OwnSourceTests(EngineKind.Server);
