using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Database.Meanings;
using Warehouse.Dialect;
using Warehouse.Dialect.Lineage;
using Warehouse.Transformer.Deploying;

namespace Warehouse.Transformer.Tests;

public sealed class MeaningRuleTests
{
    private static readonly Definitions Sales = Definitions
        .BuiltIn.Where(_ => false)
        .With(
            "migrations/0001_sales.sql",
            """
            CREATE TABLE core.sale (
                shop int,
                amount int, -- In dollars.
                sold_at datetime2 -- The time of the sale.
            );
            """
        );

    [Theory]
    [InlineData("SELECT amount AS x FROM core.sale GROUP BY amount", "In dollars.")]
    [InlineData("WITH c AS (SELECT CAST(amount AS float) AS y FROM core.sale) SELECT y AS x FROM c", "In dollars.")]
    [InlineData("SELECT amount AS x FROM core.sale UNION ALL SELECT CAST(NULL AS int)", "In dollars.")]
    [InlineData("SELECT amount AS x FROM core.sale UNION ALL SELECT shop FROM core.sale", null)]
    [InlineData("SELECT SUM(amount) AS x FROM core.sale", null)]
    [InlineData("SELECT CAST(amount * 100 AS float) AS x FROM core.sale", null)]
    [InlineData("SELECT CAST(sold_at AS date) AS x FROM core.sale", null)]
    [InlineData("SELECT amount AS x, -- Its own.\n shop FROM core.sale", "Its own.")]
    [InlineData("SELECT shop AS x, amount -- Of the last item.\n FROM core.sale", null)]
    [InlineData("SELECT shop AS x,\n -- Of the next item.\n amount FROM core.sale", null)]
    public void MeaningOf_AViewsColumn_IsItsCommentOrThatOfAnUnchangedSource(string select, string? expected)
    {
        var definitions = Sales.With("transforms/v.sql", $"CREATE VIEW answers.v AS {select}");

        Assert.Equal(expected, MeaningOf(definitions, "answers.v", "x"));
    }

    [Fact]
    public void MeaningOf_LinesInAFile_OverrideByNameAndFillInByPattern()
    {
        var definitions = Sales.With(
            "meanings/sales.txt",
            "[*]\nshop, sold_at: Anywhere.\n[core.*]\nshop: In core.\n[core.sale]\namount: In cents: whole ones."
        );

        Assert.Equal("In core.", MeaningOf(definitions, "core.sale", "shop"));
        Assert.Equal("The time of the sale.", MeaningOf(definitions, "core.sale", "sold_at"));
        Assert.Equal("In cents: whole ones.", MeaningOf(definitions, "core.sale", "amount"));
    }

    [Fact]
    public void Check_ALineWithNoColon_NamesIt()
    {
        var definitions = Sales.With("meanings/sales.txt", "[core.sale]\namount in dollars");

        var error = Assert.Throws<WarehouseException>(() => MeaningsFile.Check(definitions));

        Assert.StartsWith("meanings/sales.txt, line 2: write", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Dictionary_OfTheBuiltInScripts_HasAMeaningForEveryColumn()
    {
        using var warehouse = TestWarehouse.Open(EngineKind.Embedded);
        var missing = warehouse.Rows(
            """
            SELECT CONCAT(TABLE_SCHEMA, '.', TABLE_NAME, '.', COLUMN_NAME) FROM INFORMATION_SCHEMA.COLUMNS
            WHERE TABLE_SCHEMA IN ('answers', 'core', 'features', 'ml')
            EXCEPT
            SELECT CONCAT(schema_name, '.', object_name, '.', column_name) FROM answers.data_dictionary
            WHERE meaning IS NOT NULL
            """
        );

        Assert.True(missing.Length == 0, $"These columns have no meaning:\n{string.Join('\n', missing.Order())}");
        Assert.Empty(ColumnMeanings.Of(Definitions.BuiltIn).Strays.Select(stray => stray.Place));
        Assert.Contains(
            "core.taxi_trip.tip_amount",
            warehouse.Rows(
                """
                SELECT CONCAT(schema_name, '.', object_name, '.', column_name) FROM answers.data_dictionary
                WHERE meaning LIKE '%tip%' AND meaning LIKE '%amount%'
                """
            )
        );
    }

    private static string? MeaningOf(Definitions definitions, string owner, string column) =>
        ColumnMeanings.Of(definitions).MeaningOf(new ObjectColumn(ObjectName.Parse(owner), column));
}

public abstract class StoredMeaningTests(EngineKind kind)
{
    [Fact]
    public void Apply_MeaningsOrViewsChanged_KeepsTheDictionaryAndTheCommentsCurrent()
    {
        using var shop = new Shop(kind);
        shop.Files["meanings/shop.txt"] = "[core.sale_total]\ntotal: In dollars.";
        shop.Deploy();
        Assert.Equal(("In dollars.", "In dollars."), Held(shop));

        shop.Files["meanings/shop.txt"] = "[core.sale_total]\ntotal: The shop's takings, in €.";
        var edited = ("The shop's takings, in €.", "The shop's takings, in €.");
        Assert.True(shop.Deploy().IsEmpty);
        Assert.Equal(edited, Held(shop));

        shop.Files["transforms/shop/b.sql"] += "\n-- A change.";
        shop.Deploy();
        Assert.Equal(edited, Held(shop));

        var builtIn = shop.Workspace.Definitions.Where(file => file.IsBuiltIn);
        shop.Warehouse.Session.Execute("DELETE FROM meta.dictionary_version;");
        new Deployer(shop.Workspace with { Definitions = builtIn }).Apply();
        Assert.Equal(edited, Held(shop));
    }

    private (string?, string?) Held(Shop shop)
    {
        var session = shop.Warehouse.Session;
        var meaning = session.Scalar<string>("SELECT meaning FROM meta.column_meaning WHERE object_name = 'b_total'");
        return (meaning, kind == EngineKind.Embedded ? DuckDbComment(shop) : ServerComment(session));
    }

    private static string? DuckDbComment(Shop shop)
    {
        using var connection = new DuckDB.NET.Data.DuckDBConnection($"DataSource={shop.Workspace.Engine.Description}");
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText = "SELECT comment FROM duckdb_columns() WHERE table_name = 'b_total'";
        return command.ExecuteScalar() as string;
    }

    private static string? ServerComment(ISession session) =>
        session.Scalar<string>(
            """
            SELECT CAST(value AS nvarchar(400)) FROM sys.extended_properties
            WHERE name = 'MS_Description' AND major_id = OBJECT_ID('core.sale_total') AND minor_id = 1
            """
        );
}

public sealed class EmbeddedStoredMeaningTests() : StoredMeaningTests(EngineKind.Embedded);

public sealed class ServerStoredMeaningTests() : StoredMeaningTests(EngineKind.Server);
