using Warehouse.Database;
using Warehouse.Trainer.Data;
using Warehouse.Trainer.Evaluation;
using Warehouse.Trainer.Models;

namespace Warehouse.Trainer.Scoring;

/// <summary>
/// Stores one model's predictions in ml.prediction, and its daily errors since training in ml.later_error.
/// </summary>
internal sealed class PredictionStore(ISession session, ServingModel serving)
{
    /// <summary>Stores the predictions and, for a model of coming times, keeps them with their recent past.</summary>
    public void Add(Forecast forecast, ModelDefinition model)
    {
        var actuals = new ActualStore(session, serving, model);
        actuals.ClearRecent();
        if (model.ToScore is null || forecast.Rows.Count == 0)
        {
            ReplacePredictions(NextScoringId(), forecast);
            return;
        }

        var scoringId = Keep(forecast, model);
        if (model.KeepForecastDays is { } days)
        {
            // Such a model is scored too often to copy its recent past each time.
            new ForecastRetention(session, serving).Apply(forecast, scoringId, days);
            return;
        }

        actuals.AddRecent(forecast, scoringId);
    }

    /// <summary>Stores, by day, the model's errors on rows that arrived after it was trained.</summary>
    public void ReplaceLaterErrors(FeatureTable rows, float[] predicted, Interval? interval)
    {
        session.Execute("DELETE FROM ml.later_error WHERE training_id = @TrainingId;", new { serving.TrainingId });
        session.Insert(
            "ml.later_error",
            [
                "training_id",
                "observed_on",
                "row_count",
                "covered_rows",
                "actual_sum",
                "error_sum",
                "size_sum",
                "square_sum",
            ],
            rows.AllRows().GroupBy(row => rows.Times[row].Date).Select(ErrorsOfDay)
        );

        object?[] ErrorsOfDay(IGrouping<DateTime, int> day)
        {
            var actual = rows.TargetsOf([.. day]);
            var predictions = day.Select(row => predicted[row]).ToArray();
            var errors = predictions.Zip(actual, (prediction, target) => prediction - target).ToList();
            var coveredRows = interval?.CoverageOf(actual, predictions) * actual.Length;
            return
            [
                serving.TrainingId,
                day.Key,
                actual.Length,
                coveredRows,
                actual.Sum(Math.Abs),
                errors.Sum(),
                errors.Sum(Math.Abs),
                errors.Sum(error => error * error),
            ];
        }
    }

    /// <summary>Returns the id of the scoring. A repeat of the model's newest forecast is not stored again.</summary>
    private int Keep(Forecast forecast, ModelDefinition model)
    {
        var history = new ForecastHistory(session, serving);
        var digest = history.DigestOf(forecast);
        if (history.NewestWith(digest) is { } repeatedId)
        {
            return repeatedId;
        }

        var scoringId = NextScoringId();
        history.Append(scoringId, digest, forecast, model);
        ReplacePredictions(scoringId, forecast);
        return scoringId;
    }

    /// <summary>Each of the two tables has scorings that the other lacks.</summary>
    private int NextScoringId() =>
        session.Scalar<int>(
            """
            SELECT COALESCE(MAX(scoring_id), 0) + 1
            FROM (
                SELECT MAX(scoring_id) AS scoring_id FROM ml.prediction
                UNION ALL
                SELECT MAX(scoring_id) FROM ml.scoring
            ) AS newest;
            """
        );

    /// <summary>
    /// Each prediction takes the place of any earlier one for its entity and time. Those for times that have passed
    /// stay.
    /// </summary>
    private void ReplacePredictions(int scoringId, Forecast forecast)
    {
        session.Insert(
            "ml.prediction",
            [
                "model",
                "entity",
                "predicted_for",
                "predicted",
                "lower_bound",
                "upper_bound",
                "training_id",
                "scoring_id",
            ],
            forecast.Rows.Select(row =>
                new object?[]
                {
                    serving.Model,
                    row.Entity,
                    row.Time,
                    row.Estimate.Predicted,
                    row.Estimate.Lower,
                    row.Estimate.Upper,
                    serving.TrainingId,
                    scoringId,
                }
            )
        );

        // An older prediction that has no actual and was not made again is for a row that has gone, or for an entity
        // that has a new name.
        session.Execute(
            """
            DELETE FROM ml.prediction WHERE model = @Model AND scoring_id < @scoringId AND actual IS NULL;
            DELETE older
            FROM ml.prediction AS older
            JOIN ml.prediction AS newer
                ON newer.scoring_id = @scoringId
                AND newer.predicted_for = older.predicted_for
                AND COALESCE(newer.entity, N'') = COALESCE(older.entity, N'')
            WHERE older.model = @Model AND older.scoring_id < @scoringId;
            """,
            new { serving.Model, scoringId }
        );
    }
}
