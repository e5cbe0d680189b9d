using static Warehouse.EndToEnd.Subway.Turnstile;

namespace Warehouse.EndToEnd.Subway;

public sealed class EmbeddedSubwayForecastTests() : SubwayForecastTests(EngineKind.Embedded);

public sealed class ServerSubwayForecastTests() : SubwayForecastTests(EngineKind.Server);

/// <summary>The rows that the subway's models are given for the hours after the data ends.</summary>
public abstract class SubwayForecastTests(EngineKind kind)
{
    private const string Coming = """
        SELECT station_id, COUNT(*), MIN(hour_start), MAX(hour_start)
        FROM features.subway_week_ahead
        WHERE is_coming = 1
        GROUP BY station_id
        """;
    private const string FirstWeek =
        "SELECT * FROM features.subway_week_ahead WHERE hour_start < '2024-04-22' ORDER BY station_id, hour_start";
    private const string Busy = "SELECT * FROM features.subway_busy ORDER BY station_id, hour_start";
    private const string OneWeek = "1|168|2024-04-15 00:00:00|2024-04-21 23:00:00";

    [Fact]
    public void ComingRows_FollowTheScope_AndNoOtherRowChanges()
    {
        var twoWeeks = Hours(Enumerable.Range(0, 336), hour => hour % 24);
        var closedAfterADay = Hours(Enumerable.Range(0, 24), _ => 5, station: "2");
        using var warehouse = TestWarehouse.Open(kind).Holding("a.csv", Bare + twoWeeks + closedAfterADay);
        var firstWeek = warehouse.Rows(FirstWeek);
        var busy = warehouse.Rows(Busy);
        Assert.Equal([OneWeek], warehouse.Rows(Coming));

        SetScope(warehouse, oldestOrigin: "2024-04-15T00:00:00", neededUntil: "2024-05-13T00:00:00");
        Assert.Equal(["1|672|2024-04-15 00:00:00|2024-05-12 23:00:00"], warehouse.Rows(Coming));
        Assert.Equal(firstWeek, warehouse.Rows(FirstWeek));
        Assert.Equal(busy, warehouse.Rows(Busy));

        SetScope(warehouse, oldestOrigin: "2024-04-15T01:00:00", neededUntil: "2024-05-13T00:00:00");
        Assert.Equal([OneWeek], warehouse.Rows(Coming));

        SetScope(warehouse, oldestOrigin: "2024-04-01T00:00:00", neededUntil: "2024-04-17T00:00:00");
        Assert.Equal([OneWeek], warehouse.Rows(Coming));
    }

    [Fact]
    public void ComingHour_WithOnlyAForecast_HasItsWeatherInBothModels()
    {
        using var warehouse = TestWarehouse.Open(kind).Holding("a.csv", Bare + Hours(Enumerable.Range(0, 24), _ => 5));
        warehouse.Holding(
            "open-meteo-forecast-20240401T060000Z.json",
            """{"hourly":{"time":["2024-04-02T16:00"],"temperature_2m":[9]}}"""
        );

        Assert.Equal(
            ["9"],
            warehouse.Rows("SELECT temperature_c FROM features.subway_busy WHERE hour_start = '2024-04-02T12:00:00'")
        );
        Assert.Equal(
            ["forecast|9", "normal|NULL"],
            warehouse.Rows(
                "SELECT DISTINCT weather_source, temperature_c FROM features.subway_week_ahead ORDER BY weather_source"
            )
        );
    }

    [Fact]
    public void History_OnAHoliday_IsInPartsThatDoNotDependOnIt()
    {
        // Monday 27 May is Memorial Day. Weekdays have 100 riders an hour and weekends have 30.
        var eightWeeks = Hours(Enumerable.Range(0, 8 * 168), hour => hour % 168 < 120 ? 100 : 30);
        using var warehouse = TestWarehouse.Open(kind).Holding("a.csv", Bare + eightWeeks);

        Assert.Equal(
            ["30|100|30"],
            warehouse.Rows(
                """
                SELECT
                    CAST(ROUND(like_days_ratio * yardstick, 0) AS int),
                    CAST(ROUND(ordinary_ratio * yardstick, 0) AS int),
                    CAST(ROUND(weekend_ratio * yardstick, 0) AS int)
                FROM features.subway_week_ahead
                WHERE hour_start = '2024-05-27T08:00:00'
                """
            )
        );
        Assert.Equal(
            ["168|2024-04-07 23:00:00"],
            warehouse.Rows("SELECT COUNT(*), MAX(hour_start) FROM features.subway_week_ahead WHERE is_new = 1")
        );
    }

    private static void SetScope(TestWarehouse warehouse, string oldestOrigin, string neededUntil) =>
        warehouse.Session.Execute(
            $"""
            DELETE FROM ml.forecast_scope;
            INSERT INTO ml.forecast_scope (oldest_origin, needed_until) VALUES ('{oldestOrigin}', '{neededUntil}');
            """
        );
}
