using System.Text.Json.Nodes;

namespace Warehouse.EndToEnd.Planning;

public sealed class EmbeddedDiffTests() : DiffTests(EngineKind.Embedded);

public sealed class ServerDiffTests() : DiffTests(EngineKind.Server);

/// <summary>`diff` between an embedded warehouse and one on each engine.</summary>
public abstract class DiffTests(EngineKind kind)
{
    private const string Table = """
        CREATE TABLE dbo.sale (
            id int, item nvarchar(20), price decimal(38, 2), weight float,
            is_paid bit, sold_at datetime2(3), load_id int
        );
        """;

    [Fact]
    public void Diff_DuplicatesNoiseAndAChangedRow_CountsOnlyRealDifferences()
    {
        using var there = TestWarehouse.Empty(kind);
        using var here = TestWarehouse.Empty(EngineKind.Embedded);
        Fill(there, "(1, N'tea', 2.5, 0.3, 1, '2024-01-01 10:00:00.123', 7), (2, NULL, 4, NULL, 0, NULL, 7)");
        Fill(here, "(1, N'tea', 2.5, 0.1e0 + 0.2e0, 1, '2024-01-01 10:00:00.123', 8), (2, NULL, 4, NULL, 0, NULL, 8)");
        string[] diff = ["diff", "sale", "--against", there.Target];

        Assert.Equal(["dbo.sale is the same: 2 rows."], here.Run([.. diff, "--ignore", "load_id"]).Succeeds().Lines);
        Assert.Contains("  Rows: 2 only there, 2 only here", here.Run(diff).Lines);
        Assert.Equal(2, here.Run([.. diff, "--ignore", "lode_id"]).ExitCode);

        here.Session.Execute(
            """
            INSERT INTO dbo.sale SELECT * FROM dbo.sale WHERE id = 2;
            UPDATE dbo.sale SET weight = 0.31 WHERE id = 1;
            """
        );
        var result = here.Run([.. diff, "--ignore", "load_id", "--key", "id", "--json"]);

        var found = JsonNode.Parse(result.Output)["diff"];
        Assert.Equal(1, result.ExitCode);
        Assert.Equal((0, 1, 1), ((int)found["only_before"], (int)found["only_after"], (int)found["changed"]));
        Assert.Equal(["id", "price", "weight"], found["totals"].AsArray().Select(total => (string)total["column"]));
        Assert.Equal(["NULL", "0.3", "0.31"], found["examples"].AsArray().Select(WeightOf));
    }

    private static string WeightOf(JsonNode example) => (string)example["values"][3] ?? "NULL";

    private static void Fill(TestWarehouse warehouse, string rows)
    {
        warehouse.Session.Execute(Table);
        warehouse.Session.Execute($"INSERT INTO dbo.sale VALUES {rows};");
        warehouse.Close();
    }
}
