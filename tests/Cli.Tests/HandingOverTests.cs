using System.IO.Compression;
using System.Text.Json;
using System.Xml.Linq;

namespace Warehouse.Cli.Tests;

public sealed class EmbeddedHandingOverTests() : HandingOverTests(EngineKind.Embedded);

public sealed class ServerHandingOverTests() : HandingOverTests(EngineKind.Server);

/// <summary>`query --file`, the counts of changed rows, and `export` of a query or of several objects.</summary>
public abstract class HandingOverTests(EngineKind kind) : IDisposable
{
    private const string Sales = """
        CREATE TABLE dbo.sale (id int, item nvarchar(50), sold_on date, price decimal(7, 2), share float);
        INSERT INTO dbo.sale
        VALUES (1, N'=a rather long name of an item', '2024-01-31', 2.5, 0.25), (2, N'b', NULL, 1, 1);
        """;

    private readonly TestWarehouse warehouse = TestWarehouse.Empty(kind);

    public void Dispose()
    {
        warehouse.Dispose();
        GC.SuppressFinalize(this);
    }

    [Fact]
    public void Query_ThatChangesRows_CountsThemWithoutSpoilingTheOutput()
    {
        warehouse.Session.Execute(Sales);

        Assert.Equal("2 rows affected.\n", Run("query", "UPDATE dbo.sale SET price = 3").Output);
        Assert.Equal("0 rows affected.\n", Run("query", "DELETE FROM dbo.sale WHERE id = 9").Output);
        Assert.Equal("", Run("query", "CREATE TABLE dbo.other (id int)").Succeeds().Output);
        var csv = Run("query", "INSERT INTO dbo.sale (id) VALUES (3); SELECT 1 AS one", "--format", "csv");
        Assert.Equal("one\n1\n", csv.Output);
        Assert.Contains("1 row affected.", csv.Error, StringComparison.Ordinal);
        using var json = JsonDocument.Parse(Run("query", "DELETE FROM dbo.sale", "--json").Output);
        Assert.Equal(3, json.RootElement.GetProperty("query").GetProperty("rows_affected").GetInt32());
    }

    [Fact]
    public void Query_OfAFile_RunsEachBatchAndNamesTheLineOfAnError()
    {
        warehouse.Session.Execute(Sales);
        var good = warehouse.Write(
            "good.sql",
            "\uFEFFSELECT 1 AS a;\r\nGO\r\n-- Second.\r\nSELECT N'é' AS b;\r\nGO\r\n"
        );
        var bad = warehouse.Write("bad.sql", "SELECT 1 AS a;\nGO\n\n-- Why.\nSELECT 2 AS b;\nSELECT * FROM dbo.sales;");

        Assert.Equal("a\n1\nb\né\n", Run("query", "--file", good, "--format", "csv").Succeeds().Output);
        Run("query", "--file", bad).Fails(1, $"{bad}, line 6: ").Fails(1, "Did you mean dbo.sale?");
        Run("query", "--file", good, "SELECT 1").Fails(2, "not both");
        Run("query", "--file", InFolder("absent.sql")).Fails(2, "There is no file");
    }

    [Fact]
    public void Export_OfAQuery_KeepsItsOrderAndOnlyReads()
    {
        warehouse.Session.Execute(Sales);
        var csv = InFolder("out.csv");
        var file = warehouse.Write(
            "top.sql",
            "DECLARE @least int = 1;\nSELECT id, id, price * 2 FROM dbo.sale WHERE id >= @least ORDER BY 1 DESC;"
        );

        Run("export", "--file", file, "--out", csv).Succeeds();
        Run("export", "--file", file, "--out", warehouse.Folder).Succeeds();
        Run("export", "--query", "DELETE FROM dbo.sale", "--out", csv).Fails(2, "An export only reads");
        Run("export", "--query", "SELECT 1 AS a INTO dbo.made", "--out", csv).Fails(2, "An export only reads");
        Run("export", "--query", "SELECT 1; SELECT 2", "--out", csv).Fails(2, "one SELECT");
        Run("export", "sale", "--file", file, "--out", csv).Fails(2, "in one way");
        Run("export", "sale", "other", "--out", csv).Fails(2, "A .csv file holds one table");

        Assert.Equal("id,id_2,column3\n2,2,2.00\n1,1,5.00\n", File.ReadAllText(csv));
        Assert.True(File.Exists(InFolder("top.parquet")));
    }

    [Fact]
    public void Export_OfSeveralObjects_GivesEachASheetThatFits()
    {
        const string stem = "takings/of_each_kiosk_in_the_week";
        warehouse.Session.Execute(
            $"{Sales} CREATE TABLE dbo.[{stem}_a] (id int); CREATE TABLE dbo.[{stem}_b] (id int);"
        );

        Run("export", "sale", $"{stem}_a", $"{stem}_b", "--out", InFolder("book.xlsx")).Succeeds();

        using var book = ZipFile.OpenRead(InFolder("book.xlsx"));
        Assert.Equal(
            ["sale", "takings_of_each_kiosk_in_the_we", "takings_of_each_kiosk_in_the_ 2"],
            Values("workbook", "sheet", "name")
        );
        Assert.Equal(["frozen"], Values("worksheets/sheet3", "pane", "state"));
        Assert.Equal(["8", "33", "13", "8", "8"], Values("worksheets/sheet1", "col", "width"));
        Assert.Superset(
            new HashSet<string> { "yyyy-mm-dd", "0.00##" },
            Values("styles", "numFmt", "formatCode").ToHashSet()
        );

        List<string> Values(string part, string element, string attribute)
        {
            using var xml = book.GetEntry($"xl/{part}.xml").Open();
            var found = XDocument.Load(xml).Descendants().Where(node => node.Name.LocalName == element);
            return [.. found.Select(node => node.Attribute(attribute).Value)];
        }
    }

    private string InFolder(string name) => Path.Combine(warehouse.Folder, name);

    private ToolRun Run(params string[] args)
    {
        warehouse.Close();
        return ToolRun.Of([.. args, "--db", warehouse.Target]);
    }
}
