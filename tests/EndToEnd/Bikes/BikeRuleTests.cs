using static Warehouse.EndToEnd.Bikes.TripFiles;

namespace Warehouse.EndToEnd.Bikes;

/// <summary>The limits in core.bike_rule, and what becomes of the trips that break them.</summary>
public abstract class BikeRuleTests(EngineKind kind)
{
    private const string Cleaning = "SELECT outcome, trips FROM answers.bike_cleaning ORDER BY outcome";
    private const string MinuteToADay =
        "UPDATE core.bike_rule SET lowest = 1, highest = 1440 WHERE exclusion = 'duration';";

    [Fact]
    public void Rules_OnceEdited_ExcludeEachTripUnderTheFirstThatItBreaks()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Holding(
            "a.csv",
            New(
                new("2021-06-01 08:00:00", Grove, Sip) { End = "2021-06-02 08:00:00" },
                new("2021-06-01 09:00:00", Grove) { End = "2021-06-01 09:01:00" },
                new("2021-06-01 10:00:00", Grove, Broadway) { End = "2021-06-21 10:00:00" },
                new("2021-06-01 11:00:00", Grove, Sip) { End = "2021-06-01 10:55:00" },
                new("2021-06-01 12:00:00", Grove, Grove) { End = "2021-06-01 12:01:30" },
                new("2021-06-01 13:00:00", Grove, Broadway),
                new("2021-06-02 14:00:00", Grove, Sip) { End = "2021-06-02 14:01:30" },
                new("2021-06-03 08:00:00", Grove, Grove)
            )
        );
        Assert.Equal(["kept|8"], warehouse.Rows(Cleaning));

        warehouse.Session.Execute(
            $"""
            {MinuteToADay}
            UPDATE core.bike_rule SET lowest = 2 WHERE exclusion = 'round_trip';
            UPDATE core.bike_rule SET highest = 4 WHERE exclusion = 'distance';
            UPDATE core.bike_rule SET highest = 40 WHERE exclusion = 'speed';
            """
        );

        Assert.Empty(warehouse.FailedChecks());
        Assert.Equal(
            ["distance|1|12.5", "duration|2|25", "kept|3|37.5", "round_trip|1|12.5", "speed|1|12.5"],
            warehouse.Rows("SELECT outcome, trips, share_pct FROM answers.bike_cleaning ORDER BY outcome")
        );
        Assert.Equal(
            ["4|duration|28800", "5|duration|-5", "6|round_trip|1.5", "7|distance|4.7", "8|speed|85.5"],
            warehouse.Rows(
                """
                SELECT line_number, exclusion, CAST(ROUND(measured, 1) AS float)
                FROM core.bike_excluded_trip ORDER BY line_number
                """
            )
        );
        Assert.Equal(["Grove St PATH|3|1", "Sip Ave|0|1"], warehouse.Rows(Stations));
        Assert.Equal(["2021|3"], warehouse.Rows("SELECT * FROM answers.bike_by_year"));

        // The only trip of 2 June is excluded, and that day is still covered.
        Assert.Equal(["72|3"], warehouse.Rows("SELECT hours, departures FROM answers.bike_by_month"));

        warehouse.Session.Execute("UPDATE core.bike_rule SET lowest = NULL, highest = NULL;");
        warehouse.Transform();
        Assert.Equal(["kept|8"], warehouse.Rows(Cleaning));
    }

    [Fact]
    public void ExcludedTrip_WithCopiesInOtherFiles_StaysOutAsInARebuild()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Session.Execute(MinuteToADay);
        var lost = new Trip("2021-06-01 23:59:40", Grove, Sip) { End = "2021-06-21 10:00:10" };
        var brief = new Trip("2021-06-01 09:00:20", Grove, Sip) { End = "2021-06-01 09:00:50" };
        var original = warehouse.Load("a.csv", New(lost, brief, new("2021-06-01 12:00:05", Sip, Grove)));
        warehouse.Transform();

        // Rounding moves one copy to the next day, and makes the other long enough to pass.
        var roundedLost = new Trip("2021-06-02 00:00:00", Grove, Sip) { End = "2021-06-21 10:00:00", Ride = "1" };
        var roundedBrief = new Trip("2021-06-01 09:00:00", Grove, Sip) { End = "2021-06-01 09:01:00", Ride = "2" };
        warehouse.Holding("b.csv", New(roundedLost, roundedBrief));
        var exactCopy = warehouse.Load("c.csv", New(lost));
        AssertCleaningAsInARebuild(warehouse, "duplicate|3", "duration|2", "kept|1");

        warehouse.Unload(original);
        AssertCleaningAsInARebuild(warehouse, "duplicate|1", "duration|1", "kept|1");

        warehouse.Unload(exactCopy);
        AssertCleaningAsInARebuild(warehouse, "duration|1", "kept|1");
    }

    [Fact]
    public void Rule_WithAWrongNameUnitOrOrder_Warns()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Session.Execute(
            """
            UPDATE core.bike_rule SET exclusion = 'sped' WHERE exclusion = 'speed';
            UPDATE core.bike_rule SET unit = 'miles' WHERE exclusion = 'distance';
            UPDATE core.bike_rule SET lowest = 5, highest = 1 WHERE exclusion = 'duration';
            """
        );

        Assert.Equal(["bike_rule_names|0"], warehouse.FailedChecks());
        Assert.Equal(["3"], warehouse.Rows("SELECT failing_rows FROM meta.check_result WHERE failing_rows > 0"));
    }

    private static void AssertCleaningAsInARebuild(TestWarehouse warehouse, params string[] outcomes)
    {
        var views = Views.Named(warehouse, "answers.bike%", "core.bike_excluded_trip");
        warehouse.Transform();
        Assert.Equal(outcomes, warehouse.Rows(Cleaning));
        var incremental = Views.Read(warehouse, views);

        warehouse.Transform(full: true);
        Views.AssertSame(Views.Read(warehouse, views), incremental);
    }
}

public sealed class EmbeddedBikeRuleTests() : BikeRuleTests(EngineKind.Embedded);

public sealed class ServerBikeRuleTests() : BikeRuleTests(EngineKind.Server);
