using Warehouse.Database.DefinitionFiles;
using Warehouse.Loader.Formats;
using Warehouse.Loader.Rows;
using Warehouse.Loader.Sources;

namespace Warehouse.Loader.Tests;

/// <summary>How a source's definition finds its columns in the headers of several editions.</summary>
public sealed class HeaderRuleTests : IDisposable
{
    private const string Gauges = """
        {
          "description": "Readings of gauges.",
          "columns": [
            { "name": "read_at", "other_names": ["day_at", "night_at"], "is_required": true },
            { "name": "depth_m", "other_names": ["depth"], "unit": "m" },
            { "name": "shift" },
            { "name": "price_usd", "other_names": ["Price (USD)"] },
            { "name": "price_eur", "other_names": ["price2"] }
          ],
          "may_lack": ["shift", "price_usd", "price_eur"],
          "name_suffix": "_(sonar|rope)",
          "header_rules": [
            {
              "when_all": ["day_at", "night_at"],
              "first_of": { "read_at": ["day_at", "night_at"] },
              "labels": { "shift": [{ "when_filled": "day_at", "text": "day" }, { "text": "night" }] }
            },
            { "when_all": ["level", "buoy"], "fields": { "depth_m": "level" }, "utc_offset_hours": -5 },
            { "when_any": ["cable"], "unless_any": ["checked"], "ignores": ["depth"] }
          ]
        }
        """;

    private readonly TestWarehouse warehouse = TestWarehouse.Open(EngineKind.Embedded);
    private readonly Definitions definitions = Definitions.BuiltIn.With("sources/gauges.json", Gauges);

    [Theory]
    [InlineData("read_at,depth,level,buoy\n2024-07-01 08:00,1,2,b", "9|2")]
    [InlineData("read_at,depth,level\n2024-07-01 08:00,1,2", "8|1")]
    [InlineData("read_at,depth,cable\n2024-07-01 08:00,1,c", "8|NULL")]
    [InlineData("read_at,depth,cable,checked\n2024-07-01 08:00,1,c,y", "8|1")]
    [InlineData("read_at,depth_rope (cm),depth_sonar (m)\n2024-07-01 08:00,300,4", "8|3")]
    [InlineData("read_at,depth_max\n2024-07-01 08:00,3", "8|NULL")]
    [InlineData("read_at,depth_cm\n2024-07-01 08:00,500", "8|5")]
    public void Edition_KnownByItsHeader_IsReadByItsRules(string text, string expected)
    {
        Load(text);

        Assert.Equal([expected], warehouse.Rows("SELECT DATEPART(hour, read_at), depth_m FROM staging.gauges"));
    }

    [Fact]
    public void DerivedFields_UnderTwoHeaders_FollowEachRow()
    {
        var result = Load(
            "day_at,depth,night_at\n2024-07-01 08:00,1,\nNA,2,2024-07-01 22:00\n,,\n2024-07-01 09:00,1,,extra\n"
                + "night_at,day_at,depth\n2024-07-01 23:00,,3\n"
        );

        Assert.Equal(1, result.RowsRejected);
        Assert.Equal(
            ["8|1|day", "22|2|night", "23|3|night"],
            warehouse.Rows("SELECT DATEPART(hour, read_at), depth_m, shift FROM staging.gauges ORDER BY line_number")
        );
    }

    [Theory]
    [InlineData("Price (EUR),Price (USD)", "2|1")]
    [InlineData("Price (USD),Price (EUR)", "1|2")]
    [InlineData("Price (USD),Price (GBP)", "1|NULL")]
    [InlineData("Price (EUR),other", "NULL|1")]
    public void Columns_ThatDifferInTheirBrackets_AreNotBoundByPlace(string names, string expected)
    {
        Load($"read_at,{names}\n2024-07-01 08:00,1,2\n");

        Assert.Equal([expected], warehouse.Rows("SELECT price_usd, price_eur FROM staging.gauges"));
    }

    [Fact]
    public void Unit_OtherThanTheListedOne_IsRefusedByName() =>
        LoaderTest.AssertRefused(Load("read_at,Price (GBP)\n2024-07-01 08:00,1\n"), "cannot be converted to USD");

    [Theory]
    [InlineData("read_at,depth_rope,depth_sonar", "and not from 'depth_sonar'")]
    [InlineData("read_at,net_depth", "it lacks depth_m, so its rows have NULL there. It has 'net_depth'")]
    [InlineData("read_at", "list the column under may_lack")]
    public void Header_ThatLeavesADoubt_HasAWarning(string header, string expected)
    {
        var binding = new SourceCatalog(definitions, new()).Choose([
            .. header.Split(',').Select(name => new FileColumn(name)),
        ]);

        Assert.Contains(
            expected,
            Assert.Single(binding.Choices.Append(DriftWarnings.OfAbsentColumns(binding, "a.csv")).OfType<string>()),
            StringComparison.Ordinal
        );
    }

    public void Dispose() => warehouse.Dispose();

    private FileResult Load(string text)
    {
        warehouse.Session.Execute(
            """
            CREATE TABLE staging.gauges (
                load_id int NOT NULL, line_number bigint NOT NULL,
                read_at datetime2(0), depth_m int, shift varchar(10), price_usd int, price_eur int);
            """
        );
        return new FileLoader(warehouse.Workspace with { Definitions = definitions })
            .Load([warehouse.Write("gauges.csv", text)], LoaderTest.Lenient)
            .Files.Single();
    }
}
