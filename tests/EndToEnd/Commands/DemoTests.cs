namespace Warehouse.EndToEnd.Commands;

[Collection(nameof(Demo))]
public sealed class DemoTests(Demo demo)
{
    private readonly TestWarehouse warehouse = demo.Warehouse;

    [Fact]
    public void Demo_FromNothing_SaysTheDataIsGeneratedAndEveryModelBeatsItsBaselines()
    {
        Assert.Contains(demo.Report, demo.Output, StringComparison.Ordinal);
        Assert.Contains("The data is made up", demo.Output, StringComparison.Ordinal);
        Assert.DoesNotContain("[LightGBM]", demo.Output, StringComparison.Ordinal);
        Assert.NotEmpty(warehouse.Rows("SELECT * FROM answers.rejects_by_reason"));
        Assert.NotEmpty(warehouse.Rows("SELECT * FROM answers.schema_changes"));
        Assert.Equal(
            Database.DefinitionFiles.Definitions.BuiltIn.In("models").Select(file => file.Name).Order(),
            warehouse.Rows("SELECT model FROM ml.current_model").Order()
        );
        Assert.Equal(
            [
                "bike-arrivals|1",
                "bike-departures|1",
                "bike-empty|3",
                "bike-full|3",
                "bike-week-ahead|168",
                "subway-busy|24",
                "subway-week-ahead|168",
            ],
            warehouse.Rows(
                """
                SELECT model, COUNT(*) / COUNT(DISTINCT entity) FROM ml.prediction
                WHERE (model LIKE 'bike%' OR model LIKE 'subway%') AND predicted >= 0 AND COALESCE(lower_bound, 0) >= 0
                GROUP BY model ORDER BY model
                """
            )
        );
        Assert.Equal(
            warehouse.Rows("SELECT station_name, 168 FROM answers.subway_stations ORDER BY station_name"),
            warehouse.Rows(
                "SELECT station_name, COUNT(*) FROM answers.subway_forecasts GROUP BY station_name ORDER BY station_name"
            )
        );
        Assert.Contains(
            "when a group is shuffled",
            warehouse.Run("explain", "rentals").Succeeds().Output,
            StringComparison.Ordinal
        );
        Assert.Matches(@"rentals +\d+ +current", warehouse.Run("models").Succeeds().Output);

        // By the build that ran the demo, as any other writes the report anew.
        var again = warehouse
            .Start("run", Path.Combine(warehouse.Folder, "files"), "--report", demo.Report)
            .Finish()
            .Succeeds()
            .Output;
        Assert.Contains("The transforms are up to date.", again, StringComparison.Ordinal);
        Assert.DoesNotMatch("Trained |Scored |Loaded |Wrote ", again);
    }
}
