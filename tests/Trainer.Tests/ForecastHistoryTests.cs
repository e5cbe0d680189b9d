using Warehouse.Trainer.Models;
using Warehouse.Trainer.Scoring;

namespace Warehouse.Trainer.Tests;

public sealed class EmbeddedForecastHistoryTests() : ForecastHistoryTests(EngineKind.Embedded);

public sealed class ServerForecastHistoryTests() : ForecastHistoryTests(EngineKind.Server);

/// <summary>How forecasts are kept, and how their actuals follow the data. The forecasts are made by hand.</summary>
public abstract class ForecastHistoryTests(EngineKind kind) : IDisposable
{
    private const string History = """
        SELECT scoring_id, DATEPART(hour, predicted_for), predicted, COALESCE(actual, -1)
        FROM answers.forecast_history
        ORDER BY scoring_id, predicted_for
        """;

    private static readonly DateTime Origin = new(2024, 2, 1);

    private readonly Shops shops = new(kind);

    private readonly ServingModel serving = new(
        "sales",
        TrainingId: 1,
        Shops.With(("to_score", "\"is_absurd\""), ("total_by", "\"forty\"")),
        Origin,
        PredictedVersion: null,
        ComparedVersion: null
    );

    private ModelDefinition Model => serving.ReadDefinition();

    [Fact]
    public void Add_ForecastsThatRepeatChangeAndVanish_AreAppendedAndNeverShareAnId()
    {
        Add(Hours(10, 11));
        Add(Hours(10, 11));
        Assert.Equal(["1|0|10|-1", "1|1|11|-1"], shops.Rows(History));
        Assert.Equal(["1", "1"], shops.Rows("SELECT scoring_id FROM ml.prediction"));

        Add(Hours(20));
        Assert.Equal(["2|20"], shops.Rows("SELECT scoring_id, predicted FROM ml.prediction"));

        Add(Hours());
        Assert.Empty(shops.Rows("SELECT * FROM answers.forecasts"));

        Add(Hours(20));
        Add(Hours(20) with { AsOf = new DateOnly(2024, 2, 2) });
        Assert.Equal(["1|0|10|-1", "1|1|11|-1", "2|0|20|-1", "3|0|20|-1", "4|0|20|-1"], shops.Rows(History));
        Assert.Equal(["1", "2", "3", "4"], shops.Rows("SELECT scoring_id FROM ml.forecast_day ORDER BY scoring_id"));
        Assert.Equal(
            ["20|1|2024-02-02|normal"],
            shops.Rows("SELECT predicted, lead_hours, as_of, weather_source FROM answers.forecasts")
        );
    }

    [Fact]
    public void FillActuals_SalesArriveAreCorrectedAndAreRemoved_EveryKeptForecastFollows()
    {
        // The second forecast leaves out an hour, which is then in the history only.
        Add(Hours(10, 11));
        Add(Hours(20));
        shops.Add(Sold(hour: 0, 30), Sold(hour: 1, 31), Sold(hour: 48, 99));

        FillActuals();
        FillActuals();
        Assert.Equal(["1|0|10|30", "1|1|11|31", "2|0|20|30"], shops.Rows(History));
        Assert.Equal(["30"], shops.Rows("SELECT actual FROM ml.prediction"));
        Assert.Equal(["2"], shops.Rows("SELECT COUNT(*) FROM ml.actual"));

        shops.Execute(
            "UPDATE core.shop_sale SET sold = 41 WHERE sold = 31; DELETE FROM core.shop_sale WHERE sold = 30;"
        );
        FillActuals();
        Assert.Equal(["1|0|10|-1", "1|1|11|41", "2|0|20|-1"], shops.Rows(History));
        Assert.Equal(["0"], shops.Rows("SELECT COUNT(actual) FROM ml.prediction"));
    }

    [Fact]
    public void Add_AnHourlyForecast_KeepsTwoWholeDaysOfItsOwnEntitysPastAndFollowsCorrections()
    {
        const string past = "SELECT days_back, total_name, actual FROM ml.recent_actual ORDER BY observed_at";
        shops.Add(
            Sold(hour: -49, 1),
            Sold(hour: -48, 2),
            Sold(hour: -1, 3),
            Sold(hour: -1, 4) with
            {
                Shop = "closed",
            }
        );

        Add(Hours(10));
        Assert.Equal(["2|40|2", "1|40|3"], shops.Rows(past));

        shops.Execute("UPDATE core.shop_sale SET sold = 5 WHERE sold = 2;");
        Add(Hours(10));
        Assert.Equal(["2|40|5", "1|40|3"], shops.Rows(past));
    }

    [Fact]
    public void Add_AModelThatKeepsOneDay_KeepsTheNewestForecastOfEachHourAndDropsOlderDays()
    {
        void AddFrom(int hour, float predicted)
        {
            var row = new ForecastRow("north", Origin.AddHours(hour), LeadHours: 1, new(predicted, 0, 50), null);
            var store = new PredictionStore(shops.Warehouse.Session, serving);
            store.Add(new([row], [], AsOf: null), Model with { KeepForecastDays = 1 });
            FillActuals();
        }

        shops.Add(Sold(hour: 0, 30), Sold(hour: 25, 31));
        AddFrom(hour: 0, 10);
        AddFrom(hour: 0, 11);
        AddFrom(hour: 25, 12);
        Assert.Equal(["2|0|11|30", "3|1|12|31"], shops.Rows(History));

        AddFrom(hour: 50, 13);
        Assert.Equal(["3|1|12|31", "4|2|13|-1"], shops.Rows(History));
        Assert.Equal(["12", "13"], shops.Rows("SELECT predicted FROM ml.prediction ORDER BY predicted"));
        Assert.Equal(["31"], shops.Rows("SELECT actual FROM ml.actual"));
        Assert.Equal(["2"], shops.Rows("SELECT COUNT(*) FROM ml.forecast"));
        Assert.Empty(shops.Rows("SELECT * FROM ml.recent_actual"));
    }

    [Fact]
    public void FillActuals_AModelThatKeepsFewDays_FollowsOnlyTheHorizonBeforeItsNewestActual()
    {
        var store = new ActualStore(shops.Warehouse.Session, serving, Model with { KeepForecastDays = 1 });
        Add(Hours(10, 11, 12, 13));
        shops.Add(Sold(hour: 0, 30), Sold(hour: 1, 31), Sold(hour: 2, 32));
        store.FillPredicted();

        shops.Execute("UPDATE core.shop_sale SET sold = sold + 10;");
        shops.Add(Sold(hour: 3, 43));
        store.FillPredicted();

        Assert.Equal(["1|0|10|30", "1|1|11|41", "1|2|12|42", "1|3|13|43"], shops.Rows(History));
        Assert.Equal(["30", "41", "42", "43"], shops.Rows("SELECT actual FROM ml.prediction ORDER BY predicted_for"));
    }

    public void Dispose()
    {
        shops.Dispose();
        GC.SuppressFinalize(this);
    }

    private static Sale Sold(int hour, int sold) => new("north", Origin.AddHours(hour), Warmth: 15, sold);

    /// <summary>A forecast for one shop, with these predictions for the first hours after the data.</summary>
    private static Forecast Hours(params float[] predictions)
    {
        var rows = predictions.Select(
            (value, hour) => new ForecastRow("north", Origin.AddHours(hour), hour + 1, new(value, 0, 50), "normal")
        );
        var day = new ForecastDay(IsTotal: true, Entity: null, Origin, LeadHours: 24, new(100, 90, 120), "normal");
        return new([.. rows], [day], AsOf: null);
    }

    private void Add(Forecast forecast) => new PredictionStore(shops.Warehouse.Session, serving).Add(forecast, Model);

    private void FillActuals() => new ActualStore(shops.Warehouse.Session, serving, Model).FillPredicted();
}
