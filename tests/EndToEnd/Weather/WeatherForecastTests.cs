namespace Warehouse.EndToEnd.Weather;

public sealed class EmbeddedWeatherForecastTests() : WeatherForecastTests(EngineKind.Embedded);

public sealed class ServerWeatherForecastTests() : WeatherForecastTests(EngineKind.Server);

/// <summary>Forecasts are kept apart from observations, and features take the best that there is.</summary>
public abstract class WeatherForecastTests(EngineKind kind)
{
    private const string Observed = "time,temperature_2m (°C),precipitation (mm)\n2021-01-04T16:00,2.5,0\n";
    private const string Expected = """
        SELECT weather_source, temperature_c, precipitation_mm
        FROM features.weather_expected
        WHERE hour_start BETWEEN '2021-01-04T11:00:00' AND '2021-01-04T13:00:00'
        ORDER BY hour_start
        """;

    [Fact]
    public void Expected_WithNoWeather_HasNormalsForEveryHour()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Transform();

        Assert.Equal(
            warehouse.Rows("SELECT COUNT(*) FROM core.calendar_hour"),
            warehouse.Rows(
                """
                SELECT COUNT(normal_temperature_c + normal_day_temperature_c + daylight_hours)
                FROM features.weather_expected
                WHERE weather_source = 'normal'
                """
            )
        );

        // NOAA's July has a mean of 25.3 °C, a high of 29.4 and a low of 21.2. The longest day has 15.1 hours.
        Assert.Equal(
            ["25|29|21"],
            warehouse.Rows(
                """
                SELECT
                    CAST(ROUND(AVG(normal_day_temperature_c), 0) AS int),
                    CAST(ROUND(AVG(IIF(DATEPART(hour, hour_start) = 15, normal_temperature_c, NULL)), 0) AS int),
                    CAST(ROUND(AVG(IIF(DATEPART(hour, hour_start) = 3, normal_temperature_c, NULL)), 0) AS int)
                FROM core.weather_normal
                WHERE MONTH(hour_start) = 7
                """
            )
        );
        Assert.Equal(
            ["9.25|15.09"],
            warehouse.Rows("SELECT MIN(daylight_hours), MAX(daylight_hours) FROM core.weather_normal")
        );
    }

    [Fact]
    public void Forecast_UnderTheNameWithNoTime_FillsFeaturesAndIsNoObservation()
    {
        using var warehouse = TestWarehouse.Open(kind).Holding("w.csv", Observed);
        warehouse.Holding("open-meteo-forecast.json", TwoHours("2021-01-04", temperature: 8));

        Assert.Equal(["2.5|NULL"], warehouse.Rows("SELECT temperature_c, precipitation_mm FROM core.weather_hour"));
        Assert.Equal(["1|2.5"], warehouse.Rows("SELECT hours, highest_temperature_c FROM answers.weather_by_month"));
        Assert.Equal(["observed|2.5|2", "forecast|8|NULL", "normal|NULL|NULL"], warehouse.Rows(Expected));
        Assert.Equal(["2", "NULL"], warehouse.Rows("SELECT rain_mm FROM core.weather_forecast ORDER BY hour_start"));
    }

    [Fact]
    public void Issues_LoadedOutOfOrder_TheNewestWinsUntilItIsUnloaded()
    {
        using var warehouse = TestWarehouse.Open(kind);
        var newer = warehouse.Load("open-meteo-forecast-20210103T060000Z.json", TwoHours("2021-01-04", temperature: 8));
        warehouse.Holding("open-meteo-forecast-20210102T060000Z.json", TwoHours("2021-01-04", temperature: 5));
        Assert.Equal(["forecast|8|2", "forecast|8|NULL", "normal|NULL|NULL"], warehouse.Rows(Expected));

        warehouse.Unload(newer);
        warehouse.Transform();
        Assert.Equal(["forecast|5|2", "forecast|5|NULL", "normal|NULL|NULL"], warehouse.Rows(Expected));
    }

    [Fact]
    public void Issues_MonthsApart_LeaveFreshnessAndGapsToTheObservations()
    {
        using var warehouse = TestWarehouse.Open(kind).Holding("w.csv", Observed);
        warehouse.Load("open-meteo-forecast-20210301T060000Z.json", TwoHours("2021-03-04", temperature: 8));
        warehouse.Holding("open-meteo-forecast-20210601T060000Z.json", TwoHours("2021-06-04", temperature: 20));

        Assert.Equal(
            ["1|1|2021-01-04 11:00:00", "2|0|NULL"],
            warehouse.Rows("SELECT files, months_held, newest_at FROM answers.freshness ORDER BY files")
        );
        Assert.Empty(warehouse.Rows("SELECT * FROM answers.missing_months"));
        Assert.Equal(["1", "2", "2"], warehouse.Rows("SELECT rows_kept FROM answers.loads ORDER BY load_id"));
    }

    private static string TwoHours(string day, int temperature) =>
        $$"""
            {
              "hourly": {
                "time": ["{{day}}T16:00", "{{day}}T17:00"],
                "temperature_2m": [{{temperature}}, {{temperature}}],
                "precipitation": [1, 2],
                "rain": [1, 0.5],
                "showers": [0, 1.5]
              }
            }
            """;
}
