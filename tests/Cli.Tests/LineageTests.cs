using Warehouse.Cli.Printing;
using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Pipeline.Lineage;
using Warehouse.Transformer.StoredViews;

namespace Warehouse.Cli.Tests;

public sealed class LineageTests
{
    private static readonly LineageFinder Finder = new(Definitions.BuiltIn, new());

    [Fact]
    public void Columns_OfEveryBuiltInObject_AreThoseDeployedAndAllResolve()
    {
        using var warehouse = TestWarehouse.Open(EngineKind.Embedded);
        var lineage = Finder.Columns;
        var deployed = warehouse.Rows("SELECT TABLE_SCHEMA + '.' + TABLE_NAME FROM INFORMATION_SCHEMA.TABLES");
        var storing = lineage
            .Objects.Select(StoredNames.OfView)
            .SelectMany(names => new[] { names.Query, names.Table });
        var journal = deployed.Except(lineage.Objects.Concat(storing).Select(name => name.ToString()));

        Assert.StartsWith("meta.", Assert.Single(journal), StringComparison.Ordinal);
        Assert.All(lineage.Objects, name =>
        {
            var columns = lineage.ColumnsOf(name);
            Assert.Equal(
                warehouse.Session.Describe(name).Select(column => column.Name),
                columns.Select(column => column.Name)
            );
            Assert.Empty(columns.SelectMany(column => column.Unresolved));
            Assert.All(columns.SelectMany(column => column.Sources), source =>
                Assert.NotNull(lineage.ColumnsOf(source.Owner))
            );
        });
    }

    [Fact]
    public void Find_AColumn_GoesBackToStaging() =>
        Assert.Equal(
            [
                "answers.card_class_balance.max_amount (view, computed)",
                "",
                "Comes from:",
                "  core.card_transaction.amount (table, copied by core.build_card_transactions)",
                "  | staging.card_transactions.amount (staging table)",
                "",
                "Built on it: nothing.",
            ],
            LineageText.Of(Finder.Find("card_class_balance.MAX_AMOUNT"))
        );

    [Fact]
    public void Find_ATable_ShowsItsSourcesAndEveryKindOfReader()
    {
        var lines = LineageText.Of(Finder.Find("core.card_transaction")).ToList();

        Assert.Contains("  core.build_card_transactions (procedure)", lines);
        Assert.Contains("  | staging.card_transactions (staging table)", lines);
        Assert.Contains("  cards/card_outcomes (check)", lines);
        Assert.Contains("  | card-fraud (model)", lines);
        Assert.Contains("  | cards (report page)", lines);
    }

    [Fact]
    public void Find_ThroughAStoredView_ShowsItAsOneStep()
    {
        var definitions = Definitions
            .BuiltIn.Where(_ => false)
            .With("migrations/1.sql", "CREATE TABLE staging.sales (item int);")
            .With("transforms/a.sql", "-- Stored: whole\nCREATE VIEW core.items AS SELECT item FROM staging.sales;")
            .With("transforms/b.sql", "CREATE VIEW answers.items AS SELECT * FROM core.items;");

        Assert.Equal(
            ["  core.items.item (stored view, copied)", "  | answers.items.item (view, copied)"],
            LineageText.Of(new LineageFinder(definitions, new()).Find("staging.sales.item")).TakeLast(2)
        );
    }

    [Theory]
    [InlineData("core.card_transation", "Did you mean core.card_transaction?")]
    [InlineData("core.card_class_balance", "Did you mean answers.card_class_balance?")]
    [InlineData("core.card_transaction.amont", "Did you mean amount?")]
    [InlineData("card_transaction", "Give the schema too.")]
    public void Find_AnUnknownName_Suggests(string typed, string end) =>
        Assert.EndsWith(end, Assert.Throws<UsageException>(() => Finder.Find(typed)).Message, StringComparison.Ordinal);
}
