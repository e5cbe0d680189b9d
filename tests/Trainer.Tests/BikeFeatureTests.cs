using Warehouse.Trainer.Data;
using Warehouse.Trainer.Models;

namespace Warehouse.Trainer.Tests;

public sealed class EmbeddedBikeFeatureTests() : BikeFeatureTests(EngineKind.Embedded);

public sealed class ServerBikeFeatureTests() : BikeFeatureTests(EngineKind.Server);

/// <summary>
/// A station and a depot in March and April 2021. Departures are the day's number from 1 March, and arrivals the hour.
/// </summary>
public abstract class BikeFeatureTests : IDisposable
{
    private readonly TestWarehouse warehouse;

    protected BikeFeatureTests(EngineKind kind)
    {
        warehouse = TestWarehouse.Open(kind);
        warehouse.Session.Execute(
            """
            INSERT INTO core.bike_station (
                station_key, station_id, station_name, station_label, system_name, is_depot,
                first_service_on, last_service_on, departures, arrivals)
            VALUES (1, 'A', 'Alder', 'Alder', 'jersey_city', 0, '2021-03-01', '2021-04-09', 0, 0),
                   (2, 'D', 'Depot', 'Depot', 'jersey_city', 1, '2021-03-01', '2021-04-09', 0, 0);
            INSERT INTO core.bike_station_hour (station_key, hour_start, departures, arrivals)
            SELECT station_key, hour_start, day_of_year - 59, hour_of_day
            FROM core.bike_station CROSS JOIN core.calendar_hour
            WHERE calendar_on BETWEEN '2021-03-01' AND '2021-04-09';
            """
        );
        ChangeAndSumHours("");
    }

    [Fact]
    public void Forecast_AfterTheDataEnds_HasTheNextHourAndTheNextWeekOfEachStationInService()
    {
        warehouse.Session.Execute(
            """
            INSERT INTO core.bike_station (
                station_key, station_id, station_name, station_label, system_name, is_depot,
                first_service_on, last_service_on, departures, arrivals)
            VALUES (3, 'C', 'Closed', 'Closed', 'jersey_city', 0, '2021-03-01', '2021-04-02', 0, 0);
            """
        );

        Assert.Equal(
            ["Alder|2021-04-10 00:00:00|NULL|40"],
            warehouse.Rows(
                """
                SELECT station_name, hour_start, demand, hour_before
                FROM features.bike_next_hour
                WHERE is_coming = 1 AND is_arrivals = 0
                """
            )
        );
        Assert.Equal(
            ["Alder|168|2021-04-10 00:00:00|34|40|168"],
            warehouse.Rows(
                """
                SELECT station_name, COUNT(*), MIN(hour_start), MIN(week_before), MAX(week_before),
                    COUNT(usual_at_last_level)
                FROM features.bike_week_ahead WHERE is_coming = 1 GROUP BY station_name
                """
            )
        );
    }

    [Theory]
    [InlineData("2021-04-10", "2021-05-15", "840|2021-05-14 23:00:00")]
    [InlineData("2021-04-10", "2021-04-12", "168|2021-04-16 23:00:00")]
    [InlineData("2021-04-11", "2021-05-15", "168|2021-04-16 23:00:00")]
    public void Forecast_WithAScope_GoesOnOnlyIfTheDataIsRecentAndTheWeekTooShort(
        string oldestOrigin,
        string neededUntil,
        string coming
    )
    {
        warehouse.Session.Execute(
            $"INSERT INTO ml.forecast_scope (oldest_origin, needed_until) VALUES ('{oldestOrigin}', '{neededUntil}');"
        );

        Assert.Equal(
            [$"jersey_city|normal|{coming}"],
            warehouse.Rows(
                """
                SELECT system_name, weather_source, COUNT(daylight_hours), MAX(hour_start)
                FROM features.bike_week_ahead WHERE is_coming = 1 GROUP BY system_name, weather_source
                """
            )
        );
        Assert.Equal(["1922"], warehouse.Rows("SELECT COUNT(*) FROM features.bike_next_hour"));
    }

    [Fact]
    public void Scale_WithNoHistoryAndWithASteadyOne_IsTheUsualDemandAndTwo()
    {
        ChangeAndSumHours("UPDATE core.bike_station_hour SET departures = 5;");

        Assert.Equal(
            ["2", "7"],
            warehouse.Rows(
                """
                SELECT ROUND(demand_scale, 6) FROM features.bike_week_ahead
                WHERE hour_start IN ('2021-03-02', '2021-04-12') ORDER BY hour_start
                """
            )
        );
    }

    [Fact]
    public void Holidays_InAYear_AreTheSixThatCloseWorkplacesWithTheDaysBesideThem()
    {
        Assert.Equal(
            ["6"],
            warehouse.Rows("SELECT SUM(is_major_holiday) FROM features.bike_holiday WHERE YEAR(calendar_on) = 2019")
        );

        // 4 July 2021 was a Sunday, so the Monday was a holiday too.
        Assert.Equal(
            ["3|0|-1", "4|1|-1", "5|1|1", "6|0|1"],
            warehouse.Rows(
                """
                SELECT DAY(calendar_on), is_major_holiday, days_after_holiday FROM features.bike_holiday
                WHERE calendar_on BETWEEN '2021-07-01' AND '2021-07-31' ORDER BY calendar_on
                """
            )
        );
    }

    [Fact]
    public void Lags_EachDirection_TakeTheirOwnCounts() =>
        Assert.Equal(
            ["0|30|30|29|23|7|12.5", "1|8|7|8|8|30|8"],
            warehouse.Rows(
                """
                SELECT is_arrivals, demand, hour_before, day_before, week_before,
                    opposite_hour_before, baseline_four_weeks
                FROM features.bike_next_hour WHERE hour_start = '2021-03-30 08:00' ORDER BY is_arrivals
                """
            )
        );

    [Fact]
    public void Lags_AcrossADayThatNoFileCovers_GoByTheClock()
    {
        ChangeAndSumHours(
            "DELETE FROM core.bike_station_hour WHERE hour_start >= '2021-03-29' AND hour_start < '2021-03-30';"
        );

        Assert.Equal(
            ["NULL|28|28|22|22|11.5", "30|NULL|NULL|23|23|12.5", "36|35|35|NULL|15|15"],
            warehouse.Rows(
                """
                SELECT demand, hour_before, day_before, week_before, baseline_last_week, baseline_four_weeks
                FROM features.bike_next_hour
                WHERE is_arrivals = 0 AND hour_start IN ('2021-03-29', '2021-03-30', '2021-04-05') ORDER BY hour_start
                """
            )
        );
    }

    [Fact]
    public void Rows_WithNoWeatherAndNoHistory_AreThereWithBothBaselinesAndNoDepot() =>
        Assert.Equal(
            ["Alder|1922|1922|1922|0"],
            warehouse.Rows(
                """
                SELECT station_name, COUNT(*), COUNT(baseline_last_week), COUNT(baseline_four_weeks),
                    COUNT(temperature_c)
                FROM features.bike_next_hour GROUP BY station_name
                """
            )
        );

    [Theory]
    [InlineData("bike-arrivals")]
    [InlineData("bike-week-ahead")]
    public void Read_OnlyTheNewestDays_GivesTheValuesThatTheWholeHistoryDoes(string name)
    {
        ChangeAndSumHours(
            """
            UPDATE core.bike_station SET first_service_on = '2020-10-01';
            INSERT INTO core.bike_station_hour (station_key, hour_start, departures, arrivals)
            SELECT 1, hour_start, day_of_year % 17, (day_of_year * hour_of_day) % 11
            FROM core.calendar_hour
            WHERE calendar_on BETWEEN '2020-10-01' AND '2021-02-28';
            """
        );
        var model = ModelFiles.Read(ModelFiles.Select(warehouse.Workspace.Definitions, [name])[0]);
        float[][] Read(ModelDefinition definition)
        {
            var reader = new FeatureReader(warehouse.Session, warehouse.Workspace, definition);
            return
            [
                .. reader
                    .Known(new(2021, 3, 20))
                    .Features.Concat(reader.ToScore().Features)
                    .Select(column => column.Values),
            ];
        }

        var narrowed = Read(model);

        Assert.All(narrowed, Assert.NotEmpty);
        Assert.Equal(Read(model with { Days = null }), narrowed);
        Assert.Equal(
            ["2020-10-01 00:00:00"],
            warehouse.Rows("SELECT MIN(hour_start) FROM features.bike_station_clock")
        );
    }

    public void Dispose()
    {
        warehouse.Dispose();
        GC.SuppressFinalize(this);
    }

    private void ChangeAndSumHours(string sql) =>
        warehouse.Session.Execute(
            $"""
            {sql}
            DELETE FROM core.bike_system_hour;
            INSERT INTO core.bike_system_hour (system_name, hour_start, stations, departures, arrivals)
            SELECT 'jersey_city', hour_start, COUNT(*), SUM(departures), SUM(arrivals)
            FROM core.bike_station_hour
            GROUP BY hour_start;
            """
        );
}
