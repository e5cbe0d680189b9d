using static Warehouse.EndToEnd.Bikes.TripFiles;

namespace Warehouse.EndToEnd.Bikes;

public abstract class BikeAnswerTests(EngineKind kind)
{
    [Fact]
    public void Demand_ByCalendarWeatherAndStation_CountsQuietHours()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Load(
            "a.csv",
            New(
                new("2021-06-04 08:00:00", Grove, Sip),
                new("2021-06-04 08:10:00", Grove, Sip),
                new("2021-06-04 18:00:00", Sip, Grove),
                new("2021-06-05 13:00:00", Grove)
            )
        );
        warehouse.Load(
            "w.csv",
            "time,temperature_2m (°C),rain (mm)\n2021-06-04T12:00,19.9,0\n2021-06-04T13:00,15,0\n2021-06-04T14:00,,0\n"
                + "2021-06-05T17:00,20,0\n2021-06-05T18:00,,3\n"
        );
        warehouse.Transform();

        Assert.Equal(
            ["jersey_city|2021-06-01|48|4"],
            warehouse.Rows("SELECT system_name, month_start, hours, departures FROM answers.bike_by_month")
        );
        Assert.Equal(["summer|48|4"], warehouse.Rows("SELECT season, hours, departures FROM answers.bike_by_season"));
        Assert.Equal(
            ["Friday|8|2", "Friday|18|1", "Saturday|13|1"],
            warehouse.Rows(
                "SELECT weekday_name, hour_of_day, departures_per_hour FROM answers.bike_by_weekday_hour WHERE departures > 0 ORDER BY day_of_week, hour_of_day"
            )
        );
        Assert.Equal(
            ["afternoon|12|1", "evening|12|1", "morning|12|2", "night|12|0"],
            warehouse.Rows(
                "SELECT part_of_day, hours, departures FROM answers.bike_by_part_of_day ORDER BY part_of_day"
            )
        );
        Assert.Equal(
            ["15|20|0|2|2", "20|25|1|1|1"],
            warehouse.Rows(
                "SELECT from_c, below_c, is_weekend, hours, departures FROM answers.bike_by_temperature ORDER BY from_c"
            )
        );
        Assert.Equal(
            ["dry|2|2|1", "moderate|1|1|1"],
            warehouse.Rows(
                "SELECT rain, hours, departures, has_few_hours FROM answers.bike_by_rain ORDER BY rain_level"
            )
        );
        Assert.Equal(
            ["Grove St PATH|-2|drains", "Sip Ave|2|fills"],
            warehouse.Rows(
                "SELECT station_name, net_arrivals_per_hour, tendency FROM answers.bike_station_flow WHERE is_weekend = 0 AND hour_of_day = 8 ORDER BY station_name"
            )
        );
    }

    [Fact]
    public void Lockdown_AgainstTheYearBefore_UsesHoursCoveredInBoth()
    {
        using var warehouse = TestWarehouse.Open(kind);
        string[] starts =
        [
            "2019-03-14 08",
            "2019-03-15 08",
            "2019-03-15 09",
            "2020-03-14 08",
            "2020-03-15 08",
            "2020-03-16 08",
        ];
        warehouse.Load("a.csv", Old([.. starts.Select(start => new Trip($"{start}:00:00", Grove))]));
        warehouse.Transform();

        Assert.Equal(
            ["jersey_city|2020-03-01|24|1|2|-50|1"],
            warehouse.Rows(
                "SELECT system_name, month_start, hours, departures, departures_year_before, change_pct, days FROM answers.bike_lockdown"
            )
        );
    }

    [Fact]
    public void UnusualHours_ARushAmongSteadyWeekdays_IsTheOnlyOne()
    {
        using var warehouse = TestWarehouse.Open(kind);
        var steady = Enumerable.Range(1, 30).Select(day => new Trip($"2021-06-{day:00} 08:00:00", Grove));
        var rush = Enumerable.Range(10, 9).Select(minute => new Trip($"2021-06-15 08:{minute}:00", Grove));
        warehouse.Load("a.csv", New([.. steady, .. rush]));
        warehouse.Transform();

        // One value apart from n - 1 equal ones has z = (n - 1) / sqrt(n), and June 2021 has 22 weekdays.
        Assert.Equal(
            ["2021-06-15 08:00:00|10|4.477"],
            warehouse.Rows(
                "SELECT hour_start, departures, CAST(ROUND(z_score, 3) AS float) FROM answers.bike_unusual_hours"
            )
        );
    }
}

public sealed class EmbeddedBikeAnswerTests() : BikeAnswerTests(EngineKind.Embedded);

public sealed class ServerBikeAnswerTests() : BikeAnswerTests(EngineKind.Server);
