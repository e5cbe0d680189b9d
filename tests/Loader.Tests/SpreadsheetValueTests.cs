namespace Warehouse.Loader.Tests;

/// <summary>Values and lines as spreadsheets and database clients write them.</summary>
public abstract class SpreadsheetValueTests(EngineKind kind) : ShopTest(kind)
{
    private const string Cents = "CAST(amount * 100 AS int)";

    [Theory]
    [InlineData("shop,amount\nLeeds,\"$1,200.50\"\nYork,($5.25)\n")]
    [InlineData("shop;amount\nLeeds;€ 1.200,50\nYork;5,25-\n")]
    [InlineData("""[{"shop":"Leeds","amount":"$1,200.50"},{"shop":"York","amount":"-$5.25"}]""")]
    public void Amounts_WithCurrencyAndSign_AreNumbers(string text)
    {
        LoadShops(text);

        Assert.Equal(["120050", "-525"], Staged(Cents));
        Assert.Empty(Db.Warnings);
    }

    [Fact]
    public void Amounts_InTwoCurrencies_AreWarnedOf()
    {
        LoadShops("shop,amount\nLeeds,£5\nCork,€5\n");

        AssertWarned("the amounts in 'amount' have more than one currency sign");
    }

    [Fact]
    public void Codes_ThatLoseZerosOrAreReadAsMissing_AreWarnedOf()
    {
        LoadShopsFrom(WriteParquet("FROM (VALUES ('EU', '2188'), ('EU', '02188'), ('NA', '0')) AS t(shop, units)"));

        Assert.Equal(["EU|2188", "EU|2188", "NULL|0"], Staged("shop, units"));
        AssertWarned(
            "1 of the values in 'units' lost leading zeros in a column of whole numbers, as on line 2: '02188'"
        );
        AssertWarned("set \"keeps_na\": true");
    }

    [Fact]
    public void Cents_InAWholeColumn_LoadOnceItIsWidenedAsTheRefusalSays()
    {
        LoadShopsFrom(Db.Write("first.csv", "shop,units\nLeeds,10\n"));
        var refused = LoadShops("shop,units\nYork,4.75\n");

        AssertRefused(refused, "add a migration with ALTER TABLE staging.shops ALTER COLUMN");
        AssertRefused(refused, "To widen the column, run `warehouse new shops --from ");
        Assert.DoesNotContain("--max-rejects", refused.Message, StringComparison.Ordinal);

        Db.Session.Execute("ALTER TABLE staging.shops ALTER COLUMN units decimal(18, 4) NULL;");
        LoadShops("shop,units\nYork,4.75\n");

        Assert.Equal(["1475"], Db.Rows("SELECT CAST(SUM(units) * 100 AS int) FROM staging.shops"));
    }

    [Fact]
    public void Placeholders_InACoordinate_BecomeNullAndAreCounted()
    {
        var rows = Trip("a", latitude: "n/a") + Trip("b", latitude: "#VALUE!") + Trip("c", latitude: "#N/A");

        var result = Load("trips.csv", $"{Header}\n{rows}{Trip("d", start: "#N/A", latitude: "#N/A")}", Lenient);

        Assert.Equal((3, 1), (result.RowsLoaded, result.RowsRejected));
        Assert.Equal(["0"], Db.Rows("SELECT COUNT(start_latitude) FROM staging.bike_trips"));
        AssertWarned("3 of the values in 'start_lat' could not be read and became NULL, as on line 2: 'n/a'");
    }

    [Theory]
    [InlineData("shop,units,amount\nLeeds,1,10.50\nYork,2,4.25\nTotal,3,14.75\n", "Leeds York", "line 4 is a total")]
    [InlineData("shop;amount\nLeeds;10,50\nYork;4,25\nSumme:;14,75\n", "Leeds York", "line 4 is a total")]
    [InlineData("shop,units\nTotal,4\nEsso,1\nBP,2\nTOTAL,7\n", "Total Esso BP", "line 5 is a total")]
    [InlineData("shop,units\nA,1\nSubtotal,1\nB,2\nSubtotal,2\nGrand Total,3\n", "A B", "3 lines, from line 3")]
    [InlineData("sold_on,shop,units\n2024-03-01,Leeds,1\nTotal,,1\n", "Leeds", "line 3 is a total")]
    [InlineData("shop,units,amount\nEsso,1,10.50\nBP,2,4.25\nTotal,3,6\n", "Esso BP Total", "is not the sum")]
    public void Totals_AreLeftOut_ButNotAShopOfThatName(string text, string shops, string warning)
    {
        var result = LoadShops(text);

        Assert.Equal(shops.Split(' '), Staged("shop"));
        Assert.Equal((shops.Split(' ').Length, 0), (result.RowsLoaded, result.RowsRejected));
        AssertWarned(warning);
    }

    [Fact]
    public void Total_OfAParquetFile_IsLeftOut()
    {
        LoadShopsFrom(WriteParquet("FROM (VALUES ('A', 1), ('B', 2), ('Total', 3)) AS t(shop, units)"));

        Assert.Equal(["A", "B"], Staged("shop"));
    }

    [Fact]
    public void Total_OfAFileReadInBlocks_IsLeftOut()
    {
        var rows = string.Concat(Enumerable.Repeat("Leeds,2\n", 5000));

        Assert.Equal(5000, LoadShops($"shop,units\n{rows}Total,10000\n", new() { BlockBytes = 100 }).RowsLoaded);
    }

    [Theory]
    [InlineData("shop,units\n----,-----\nLeeds,1\nYork,2\n\n(2 rows affected)\n")]
    [InlineData("shop|units\nLeeds|1\nYork|2\n(2 rows)\n")]
    [InlineData("shop|units\nLeeds|1\nYork|2\n(2 rows)")]
    [InlineData(" shop  | units\n-------+------\n Leeds |     1\n York  |     2\n(2 rows)\n\n")]
    public void Lines_ThatADatabaseClientPrints_AreNoRows(string text)
    {
        Assert.Equal(2, LoadShops(text).RowsRead);
        Assert.Equal(["Leeds|1", "York|2"], Staged("shop, units"));
    }

    [Fact]
    public void Times_ThatASpreadsheetCutToMinutes_AreRefusedWithThatCause()
    {
        var result = Load("trips.csv", $"{Header}\n{Trip("a", "00:17.3")}{Trip("b", "03:17.3")}");

        AssertRefused(result, "A spreadsheet such as Excel has saved these times as it showed them");
        Assert.DoesNotContain("--max-rejects", result.Message, StringComparison.Ordinal);
    }
}

public sealed class EmbeddedSpreadsheetValueTests() : SpreadsheetValueTests(EngineKind.Embedded);

public sealed class ServerSpreadsheetValueTests() : SpreadsheetValueTests(EngineKind.Server);
