namespace Warehouse.EndToEnd.RealFiles;

public sealed class ForHireFileTests
{
    [Fact]
    public void TlcFiles_OfSevenLayoutsAndSevenGreenMonths_AreAccountedForAndAgreeWithItsTotals()
    {
        using var warehouse = TestWarehouse.Open(EngineKind.Embedded);
        string[] paths = ["data/city/for-hire", "data/city/data_reports_monthly.csv", "data/main/taxi"];
        warehouse.LoadPaths(paths.Select(SharedData.Path));
        warehouse.Transform();

        Assert.Equal(
            ["duration|9", "kept|211"],
            warehouse.Rows(
                "SELECT outcome, SUM(trips) FROM answers.for_hire_cleaning GROUP BY outcome ORDER BY outcome"
            )
        );
        Assert.Equal(
            ["Green|7|7"],
            warehouse.Rows(
                """
                SELECT license_class, COUNT(*), SUM(IIF(ABS(difference_pct) < 2, 1, 0))
                FROM answers.taxi_reconciliation WHERE is_whole_month = 1 GROUP BY license_class
                """
            )
        );
    }
}
