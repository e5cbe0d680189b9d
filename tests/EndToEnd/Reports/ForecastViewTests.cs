namespace Warehouse.EndToEnd.Reports;

/// <summary>The bike page's forecasts are the general ones, under their stations and systems.</summary>
[Collection(nameof(Demo))]
public sealed class ForecastViewTests(Demo demo)
{
    [Theory]
    [InlineData("answers.bike_forecast_with_past", "station_name", "answers.forecast_with_past", "1 = 1")]
    [InlineData(
        "answers.bike_forecast_by_day_with_past",
        "station_name",
        "answers.forecast_by_day_with_past",
        "is_total = 0"
    )]
    [InlineData(
        "answers.bike_system_forecast_with_past",
        "system_name",
        "answers.forecast_by_day_with_past",
        "is_total = 1"
    )]
    public void BikeForecasts_OfTheDemo_HoldEachRowOfTheirModelOnce(
        string view,
        string name,
        string general,
        string condition
    )
    {
        const string Totals = "COUNT(*), SUM(CAST(actual AS decimal(12, 2))), SUM(CAST(predicted AS decimal(12, 2)))";

        var expected = demo.Warehouse.Rows(
            $"SELECT entity, {Totals} FROM {general} WHERE model = 'bike-week-ahead' AND {condition} GROUP BY entity ORDER BY entity"
        );

        Assert.NotEmpty(expected);
        Assert.Equal(
            expected,
            demo.Warehouse.Rows($"SELECT {name}, {Totals} FROM {view} GROUP BY {name} ORDER BY {name}")
        );
    }
}
