using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.EndToEnd.Docks;
using Warehouse.Trainer.Data;
using Warehouse.Trainer.Models;
using Warehouse.Transformer.Deploying;

namespace Warehouse.EndToEnd.Models;

/// <summary>Changes what happened from some moment on, and looks for a feature that knew before its model's horizon allows.</summary>
public sealed class LeakTests
{
    // Late in the samples' test period, since medians and limits may see all that comes before it.
    private static readonly DateTime Moment = new(2020, 3, 23, 8, 0, 0);

    private const string Bikes =
        "DELETE FROM staging.bike_trips WHERE started_at >= @Moment AND (line_number % 3 > 0 OR started_at < DATEADD(hour, 1, @Moment));";
    private const string Subway =
        "UPDATE staging.subway_ridership SET ridership = 3 * ridership + 500, transfers = transfers + 9 WHERE observed_at >= @Moment;";

    private const string DockChange = """
        UPDATE staging.dock_status
        SET bikes_available = docks_available, docks_available = bikes_available
        WHERE snapshot_utc >= @moment;
        """;

    // Each of their rows has an origin of its own, so they are tested by origin and not by horizon.
    private static readonly string[] DockModels = ["bike-empty", "bike-full"];

    // A model with no horizon may know no other row's target, so all of them change.
    private static readonly Dictionary<string, string> Changes = new()
    {
        ["bike-arrivals"] = Bikes,
        ["bike-departures"] = Bikes,
        ["bike-week-ahead"] = Bikes,
        ["subway-busy"] = Subway,
        ["subway-week-ahead"] = Subway,
        ["taxi-fare"] =
            "UPDATE staging.taxi_trips SET fare_amount = fare_amount * 0.9, total_amount = total_amount * 2, tip_amount = 1, tolls_amount = 2;",
        ["trip-duration"] =
            "UPDATE staging.trip_durations SET duration_seconds = 2 * duration_seconds + 7, dropoff_at = DATEADD(hour, 1, dropoff_at);",
        ["rentals"] =
            "UPDATE staging.rentals SET rentals = 2 * rentals + 3, casual = 2 * casual + 1, registered = 2 * registered + 2;",
        ["card-fraud"] = "UPDATE staging.card_transactions SET is_fraud = 1 - CAST(is_fraud AS int);",
    };

    [Fact]
    public void EveryModel_TargetsChangeFromSomeMomentOn_HasNoFeatureThatKnewBefore()
    {
        using var warehouse = SampleWarehouse.Open(EngineKind.Embedded);
        string[] models = [.. Definitions.BuiltIn.In("models").Select(file => file.Name)];

        Assert.Equal(models.Order(), Changes.Keys.Concat(DockModels).Order());
        Assert.Empty(Leaks(warehouse, [.. Changes.Keys]));
    }

    [Fact]
    public void DockModels_SnapshotsChangeFromSomeMomentOn_HaveNoFeatureThatKnewAtAnEarlierOrigin()
    {
        using var warehouse = TestWarehouse.Open(EngineKind.Embedded);
        warehouse.StageDailyTides(Moment.AddDays(-3), days: 4, stations: 12);
        warehouse.Transform();
        var columns = ModelFiles
            .Select(Definitions.BuiltIn, DockModels)
            .Select(ModelFiles.Read)
            .SelectMany(model => model.AllFeatures().Select(feature => feature.Name).Concat(model.OtherColumns()));
        string[] Read(IEnumerable<string> names, DateTime moment) =>
            warehouse.Rows(
                $"""
                SELECT {string.Join(", ", names.Distinct())}
                FROM features.dock_risk
                WHERE origin_utc < @moment
                ORDER BY hour_at, feed_station_id
                """,
                new { moment }
            );

        // The change begins just after an origin: first one that is late in its hour, and then one on the hour.
        foreach (var minute in new[] { 40, 0 })
        {
            var origin = warehouse.Session.Scalar<DateTime>(
                """
                SELECT MIN(origin_utc)
                FROM features.dock_risk
                WHERE origin_utc > @Moment AND DATEPART(minute, origin_utc) = @minute
                """,
                new { Moment, minute }
            );
            var moment = origin.AddSeconds(1);
            var features = Read(columns, moment);
            var targets = Read(["is_empty", "is_full"], moment);

            warehouse.Session.Execute(DockChange, new { moment });
            warehouse.Transform(full: true);

            Assert.NotEqual(targets, Read(["is_empty", "is_full"], moment));
            Assert.Equal(features, Read(columns, moment));
        }
    }

    [Fact]
    public void Windows_EndingAtTheCurrentRowOrAnHourInsideTheHorizon_AreCaught()
    {
        using var warehouse = SampleWarehouse.Open(EngineKind.Embedded);
        var definitions = Edited(
            Definitions.BuiltIn,
            "features.bike_station_history",
            "BETWEEN 6 PRECEDING AND 1 PRECEDING",
            "BETWEEN 6 PRECEDING AND CURRENT ROW"
        );
        definitions = Edited(definitions, "features.bike_week_ahead", "LAG(demand, 168)", "LAG(demand, 167)");
        new Deployer(warehouse.Workspace with { Definitions = definitions }).Apply();

        Assert.Superset(
            new HashSet<string> { "bike-departures: mean_6_hours", "bike-week-ahead: week_before" },
            Leaks(warehouse, "bike-departures", "bike-week-ahead")
        );
    }

    private static Definitions Edited(Definitions definitions, string name, string from, string to) =>
        definitions
            .Where(file => file.Name != name)
            .With(
                $"transforms/{name}.sql",
                definitions
                    .In("transforms")
                    .Single(file => file.Name == name)
                    .Text.Replace(from, to, StringComparison.Ordinal)
            );

    private static HashSet<string> Leaks(TestWarehouse warehouse, params string[] names)
    {
        var models = ModelFiles.Select(Definitions.BuiltIn, names).Select(ModelFiles.Read).ToList();
        FeatureTable Read(ModelDefinition model) =>
            new FeatureReader(warehouse.Session, warehouse.Workspace, model).Known();
        var before = models.ConvertAll(Read);

        warehouse.Session.Execute(string.Concat(names.Select(name => Changes[name]).Distinct()), new { Moment });
        warehouse.Transform(full: true);

        return [.. models.Zip(before).SelectMany(pair => Changed(pair.First, pair.Second, Read(pair.First)))];
    }

    private static IEnumerable<string> Changed(ModelDefinition model, FeatureTable before, FeatureTable after)
    {
        var until = model.HorizonHours == 0 ? DateTime.MaxValue : Moment + model.Horizon;
        var (earlier, later) = (Keyed(before), Keyed(after));
        var pairs = earlier
            .Where(row => row.Key.Time < until && later.ContainsKey(row.Key))
            .Select(row => (Before: row.Value, After: later[row.Key]))
            .ToList();

        // Else the test would pass for want of a change, or of rows to compare.
        Assert.True(
            pairs.Count > 0.6 * before.Count && before.Targets.Sum() != after.Targets.Sum(),
            $"{model.Name} was not put to the test."
        );
        Assert.True(
            model.HorizonHours == 0 || before.Times[pairs.Max(pair => pair.Before)] == until.AddHours(-1),
            $"{model.Name} has no row at its horizon."
        );
        return before
            .Named.Keys.Where(name =>
                name != model.Outlier
                && pairs.Exists(pair =>
                    !before.Named[name].Values[pair.Before].Equals(after.Named[name].Values[pair.After])
                )
            )
            .Select(name => $"{model.Name}: {name}");
    }

    private static Dictionary<(DateTime Time, string Entity, int Place), int> Keyed(FeatureTable table) =>
        table
            .AllRows()
            .GroupBy(row => (table.Times[row], table.EntityOf(row)))
            .SelectMany(rows => rows.Select((row, place) => ((rows.Key.Item1, rows.Key.Item2, place), row)))
            .ToDictionary();
}
