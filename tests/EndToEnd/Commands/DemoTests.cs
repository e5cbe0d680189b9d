namespace Warehouse.EndToEnd.Commands;

public sealed class DemoTests
{
    [Fact]
    public void Demo_FromNothing_SaysTheDataIsGeneratedAndEveryModelBeatsItsBaselines()
    {
        using var warehouse = TestWarehouse.Empty(EngineKind.Embedded);

        var demo = Tool.Run("demo", "--into", warehouse.Folder).Succeeds();

        Assert.Contains("The data is made up", demo.Output, StringComparison.Ordinal);
        Assert.NotEmpty(warehouse.Rows("SELECT * FROM answers.rejects_by_reason"));
        Assert.NotEmpty(warehouse.Rows("SELECT * FROM answers.schema_changes"));
        Assert.Equal(
            Database.Definitions.BuiltIn.In("models").Select(file => file.Name).Order(),
            warehouse.Rows("""
                SELECT model
                FROM answers.model_scores
                WHERE metric IN ('rmse', 'pr_auc')
                GROUP BY model, metric
                HAVING MIN(CASE WHEN is_chosen = 1 THEN IIF(metric = 'rmse', value, -value) END) < MIN(CASE WHEN is_baseline = 1 THEN IIF(metric = 'rmse', value, -value) END)
                """).Order());
    }
}
