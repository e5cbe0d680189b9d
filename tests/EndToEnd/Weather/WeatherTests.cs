namespace Warehouse.EndToEnd.Weather;

public abstract class WeatherTests(EngineKind kind)
{
    private const string Header = "time,temperature_2m (°C),precipitation (mm)\n";
    private const string Hours =
        "SELECT hour_start, CAST(ROUND(temperature_c, 2) AS float), CAST(ROUND(precipitation_mm, 2) AS float) FROM core.weather_hour ORDER BY hour_start";

    [Fact]
    public void Weather_NoPreamble_IsReadAsGmt()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Load("w.csv", Header + "2021-01-04T16:00,2.5,0\n2021-07-04T16:00,26.1,0.4\n");
        warehouse.Transform();

        Assert.Equal(
            ["2021-01-04 11:00:00|2.5|NULL", "2021-07-04 11:00:00|NULL|0.4", "2021-07-04 12:00:00|26.1|NULL"],
            warehouse.Rows(Hours)
        );
    }

    [Fact]
    public void Weather_OneOffsetAndUsUnits_BecomesLocalAndMetric()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Load(
            "w.csv",
            """
            latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation
            40.73,-74.04,51.0,-14400,America/New_York,EDT

            time,temperature_2m (°F),precipitation (inch),weather_code (wmo code)
            2024-01-10T13:00,50,0.1,63
            """
        );
        warehouse.Transform();

        Assert.Equal(["2024-01-10 11:00:00|NULL|2.54", "2024-01-10 12:00:00|10|NULL"], warehouse.Rows(Hours));
        Assert.Equal(["NULL", "Rain"], warehouse.Rows("SELECT conditions FROM core.weather_hour ORDER BY hour_start"));
    }

    [Fact]
    public void Weather_VisualCrossing_IsLocalAndMetric()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Load(
            "w.csv",
            "name,datetime,temp,feelslike,humidity,precip,conditions\nnew york,2024-09-30T05:00:00,16.4,16,89,0,Overcast\n"
        );
        warehouse.Transform();

        Assert.Equal(
            ["2024-09-30 05:00:00|16.4|16|89|Overcast"],
            warehouse.Rows(
                "SELECT hour_start, temperature_c, apparent_temperature_c, humidity_pct, conditions FROM core.weather_hour"
            )
        );
    }

    [Fact]
    public void Weather_RepeatedAutumnHour_IsAveraged()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Load("w.csv", Header + "2021-11-07T05:00,8,0\n2021-11-07T06:00,6,1\n2021-11-07T07:00,5,2\n");
        warehouse.Transform();

        Assert.Equal(["2021-11-07 01:00:00|7|1.5", "2021-11-07 02:00:00|5|NULL"], warehouse.Rows(Hours));
        Assert.Equal(
            ["2021-11-01|2|6"],
            warehouse.Rows("SELECT month_start, hours, mean_temperature_c FROM answers.weather_by_month")
        );
    }

    [Fact]
    public void Weather_OverlappingFiles_TheNewestValueWinsUntilItIsUnloaded()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Load("old.csv", Header + "2021-01-04T16:00,1,3\n2021-01-04T17:00,2,4\n");
        warehouse.Transform();
        var newer = warehouse.Load("new.csv", Header + "2021-01-04T17:00,9,\n2021-01-04T18:00,8,0\n");
        warehouse.Transform();

        Assert.Equal(
            [
                "2021-01-04 10:00:00|NULL|3",
                "2021-01-04 11:00:00|1|4",
                "2021-01-04 12:00:00|9|0",
                "2021-01-04 13:00:00|8|NULL",
            ],
            warehouse.Rows(Hours)
        );
        Assert.Equal(
            ["duplicate|1", "kept|1", "kept|2"],
            warehouse.Rows("SELECT outcome, row_count FROM meta.load_outcome ORDER BY load_id, outcome")
        );

        warehouse.Unload(newer);
        warehouse.Transform();

        Assert.Equal(
            ["2021-01-04 10:00:00|NULL|3", "2021-01-04 11:00:00|1|4", "2021-01-04 12:00:00|2|NULL"],
            warehouse.Rows(Hours)
        );
        Assert.Equal(["kept|2"], warehouse.Rows("SELECT outcome, row_count FROM meta.load_outcome"));
    }

    [Fact]
    public void Weather_DailyOrFarAway_IsRefused()
    {
        using var warehouse = TestWarehouse.Open(kind);
        var daily = warehouse.Write(
            "a.csv",
            "time,temperature_2m_max (°C),rain (mm)\n2021-01-04,3,0\n2021-01-05,4,0\n"
        );
        var far = warehouse.Write(
            "b.csv",
            "latitude,longitude,utc_offset_seconds\n52.52,13.41,0\n\n" + Header + "2021-01-04T16:00,1,3\n"
        );

        Assert.Collection(
            warehouse.LoadPaths(daily, far).Files,
            file => Assert.Contains("daily", file.Message, StringComparison.Ordinal),
            file => Assert.Contains("far from New York", file.Message, StringComparison.Ordinal)
        );
        Assert.Equal(["0"], warehouse.Rows("SELECT COUNT(*) FROM staging.weather"));
    }

    [Fact]
    public void Check_FahrenheitReadAsCelsius_Blocks()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Load("july.csv", Header + "2021-07-04T16:00,38,0\n");
        Assert.Empty(warehouse.FailedChecks());

        warehouse.Load("january.csv", Header + "2021-01-04T16:00,38,0\n");
        Assert.Equal(["weather_temperature|1"], warehouse.FailedChecks());
    }
}

public sealed class EmbeddedWeatherTests() : WeatherTests(EngineKind.Embedded);

public sealed class ServerWeatherTests() : WeatherTests(EngineKind.Server);
