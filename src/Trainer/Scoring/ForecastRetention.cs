using Warehouse.Database;

namespace Warehouse.Trainer.Scoring;

/// <summary>
/// Deletes the forecasts that a model with <c>keep_forecast_days</c> no longer keeps, so that one that is scored every
/// few minutes costs the same after a year as after a week.
/// </summary>
internal sealed class ForecastRetention(ISession session, ServingModel serving)
{
    private const string DeleteExpired = """
        CREATE TABLE #expired (scoring_id int NOT NULL);

        INSERT INTO #expired (scoring_id)
        SELECT scoring_id
        FROM ml.forecast
        WHERE scoring_id IN (SELECT scoring_id FROM ml.scoring WHERE model = @Model AND scoring_id < @scoringId)
        GROUP BY scoring_id
        HAVING MIN(predicted_for) < @keptFrom OR MIN(predicted_for) >= @begins;

        DELETE FROM ml.forecast WHERE scoring_id IN (SELECT scoring_id FROM #expired);
        DELETE FROM ml.forecast_day WHERE scoring_id IN (SELECT scoring_id FROM #expired);
        DELETE FROM ml.scoring WHERE scoring_id IN (SELECT scoring_id FROM #expired);
        DELETE FROM ml.prediction
        WHERE model = @Model AND (predicted_for < @keptFrom OR scoring_id IN (SELECT scoring_id FROM #expired));

        -- An actual can lie ahead of the forecast only if the newest data was unloaded.
        DELETE FROM ml.actual WHERE model = @Model AND (observed_at < @keptFrom OR observed_at >= @begins);

        DROP TABLE #expired;
        """;

    /// <summary>
    /// Keeps the newest forecast, and the earlier ones that begin before it does, on its day or in the days before.
    /// </summary>
    public void Apply(Forecast newest, int scoringId, int days)
    {
        var begins = newest.Rows[0].Time;
        var keptFrom = begins.Date.AddDays(-days);
        var parameters = new
        {
            serving.Model,
            scoringId,
            begins,
            keptFrom,
        };
        session.Execute(DeleteExpired, parameters);
    }
}
