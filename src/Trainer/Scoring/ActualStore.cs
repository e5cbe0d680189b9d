using Warehouse.Database;
using Warehouse.Trainer.Data;
using Warehouse.Trainer.Models;

namespace Warehouse.Trainer.Scoring;

/// <summary>
/// Copies what really happened from a model's feature view: for the times that it predicted, to ml.prediction and
/// ml.actual, and for the times just before its newest forecast, to ml.recent_actual.
/// </summary>
internal sealed class ActualStore(ISession session, ServingModel serving, ModelDefinition model)
{
    // The recent past is four horizons long, and at least 28 steps.
    private const int RecentHorizons = 4;
    private const int FewestRecentSteps = 28;

    private const string FindPredictedDays = """
        SELECT CAST(predicted_for AS date) AS calendar_on FROM ml.prediction WHERE model = @Model
        UNION
        SELECT CAST(predicted_for AS date)
        FROM ml.forecast
        WHERE scoring_id IN (SELECT scoring_id FROM ml.scoring WHERE model = @Model)
        """;

    private const string UpdatePredictions = """
        UPDATE stored SET actual = arrived.actual
        FROM ml.prediction AS stored
        LEFT JOIN #arrived AS arrived
            ON arrived.observed_at = stored.predicted_for AND arrived.entity = COALESCE(stored.entity, N'')
        WHERE stored.model = @Model
            AND stored.predicted_for >= @from
            AND (
                stored.actual <> arrived.actual
                OR (stored.actual IS NULL AND arrived.actual IS NOT NULL)
                OR (stored.actual IS NOT NULL AND arrived.actual IS NULL)
            );
        """;

    private const string UpdateActuals = """
        DELETE stored
        FROM ml.actual AS stored
        WHERE stored.model = @Model
            AND stored.observed_at >= @from
            AND NOT EXISTS (
                SELECT 1
                FROM #arrived AS arrived
                WHERE arrived.observed_at = stored.observed_at
                    AND arrived.entity = COALESCE(stored.entity, N'')
                    AND arrived.actual = stored.actual
            );

        INSERT INTO ml.actual (model, entity, observed_at, actual)
        SELECT @Model, NULLIF(arrived.entity, N''), arrived.observed_at, arrived.actual
        FROM #arrived AS arrived
        WHERE EXISTS (SELECT 1 FROM ml.scoring WHERE model = @Model)
            AND NOT EXISTS (
                SELECT 1
                FROM ml.actual AS stored
                WHERE stored.model = @Model
                    AND stored.observed_at >= @from
                    AND stored.observed_at = arrived.observed_at
                    AND COALESCE(stored.entity, N'') = arrived.entity
            );
        """;

    private FeatureQuery Query => field ??= new(session, model);

    /// <summary>
    /// Sets the actual of each prediction and kept forecast to the target that the view now has. The view is read once,
    /// for the predicted days. Only the rows that differ are written, so that a server's log does not grow with the
    /// age of the warehouse.
    /// </summary>
    public void FillPredicted()
    {
        var from = FirstUnsettledTime() ?? FirstPredictedDay();
        if (from is null)
        {
            return;
        }

        var sql = $"""
            CREATE TABLE #arrived (
                observed_at datetime2(3) NOT NULL,
                entity nvarchar(4000) COLLATE DATABASE_DEFAULT NOT NULL,
                actual float NOT NULL
            );

            INSERT INTO #arrived (observed_at, entity, actual)
            SELECT observed_at, entity, AVG(actual)
            FROM ({KnownRows()}) AS known
            WHERE CAST(observed_at AS date) IN (SELECT calendar_on FROM ({FindPredictedDays}) AS predicted)
            GROUP BY observed_at, entity;

            {UpdatePredictions}
            {UpdateActuals}
            DROP TABLE #arrived;
            """;
        ReadingFrom(from.Value, () => session.Execute(sql, new { serving.Model, from }));
    }

    public void ClearRecent() =>
        session.Execute("DELETE FROM ml.recent_actual WHERE model = @Model;", new { serving.Model });

    /// <summary>Stores the whole days that come just before each entity's first row in a kept forecast.</summary>
    public void AddRecent(Forecast forecast, int scoringId)
    {
        // The first row after the data has a lead of one step.
        var stepHours = Math.Max(1, forecast.Rows.Min(row => row.LeadHours));
        var hours = Math.Max(RecentHorizons * (double)model.HorizonHours, FewestRecentSteps * (double)stepHours);
        var days = (int)Math.Ceiling(TimeSpan.FromHours(hours).TotalDays);
        var from = forecast.Rows[0].Time.Date.AddDays(-days);
        var sql = $"""
            INSERT INTO ml.recent_actual (model, entity, total_name, observed_at, days_back, actual)
            SELECT
                @Model,
                coming.entity,
                MAX(known.total_name),
                known.observed_at,
                DATEDIFF(day, known.observed_at, coming.first_at),
                AVG(known.actual)
            FROM ({KnownRows()}) AS known
            JOIN (
                SELECT entity, MIN(predicted_for) AS first_at
                FROM ml.forecast
                WHERE scoring_id = @scoringId
                GROUP BY entity
            ) AS coming ON COALESCE(coming.entity, N'') = known.entity
            WHERE known.observed_at < coming.first_at AND DATEDIFF(day, known.observed_at, coming.first_at) <= @days
            GROUP BY coming.entity, coming.first_at, known.observed_at;
            """;
        var parameters = new
        {
            serving.Model,
            scoringId,
            from,
            days,
        };
        ReadingFrom(from, () => session.Execute(sql, parameters));
    }

    private DateTime? FirstPredictedDay() =>
        session.Scalar<DateTime?>(
            $"SELECT MIN(calendar_on) FROM ({FindPredictedDays}) AS predicted;",
            new { serving.Model }
        );

    /// <summary>
    /// A model with <c>keep_forecast_days</c> is scored often, so it looks back one horizon from its newest actual.
    /// </summary>
    private DateTime? FirstUnsettledTime()
    {
        if (model.KeepForecastDays is null)
        {
            return null;
        }

        var newest = session.Scalar<DateTime?>(
            "SELECT MAX(observed_at) FROM ml.actual WHERE model = @Model;",
            new { serving.Model }
        );
        return newest - model.Horizon;
    }

    /// <summary>A SELECT of the view's targets from the parameter <c>@from</c> on. It reads no feature.</summary>
    private string KnownRows() =>
        $"""
            SELECT
                {Query.Time} AS observed_at,
                COALESCE({Query.Entity}, N'') COLLATE DATABASE_DEFAULT AS entity,
                {Query.TotalName} AS total_name,
                {Query.Target} AS actual
            {Query.Known(isFrom: true)}
            """;

    private void ReadingFrom(DateTime from, Action work) => new FeatureDays(session, model, Query).Narrowed(from, work);
}
