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
    /// <summary>
    /// Each prediction takes the place of any earlier one for its entity and time. Those for times that have passed
    /// stay.
    /// </summary>
    public void Add(Forecast forecast)
    {
        var scoringId = session.Scalar<int>("SELECT COALESCE(MAX(scoring_id), 0) + 1 FROM ml.prediction;");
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

    /// <summary>
    /// Sets each stored prediction's actual to the target that the view now has. Only the rows that differ are written,
    /// so that a server's log does not grow with the age of the warehouse.
    /// </summary>
    public void FillActuals(ModelDefinition model)
    {
        var from = session.Scalar<DateTime?>(
            "SELECT MIN(predicted_for) FROM ml.prediction WHERE model = @Model;",
            new { serving.Model }
        );
        if (from is null)
        {
            return;
        }

        var query = new FeatureQuery(session, model);
        var knownRows = query.Known(isFrom: true);
        var sql = $"""
            UPDATE stored SET actual = arrived.actual
            FROM ml.prediction AS stored
            LEFT JOIN (
                SELECT observed_at, entity, AVG(actual) AS actual
                FROM (
                    SELECT
                        {query.Time} AS observed_at,
                        COALESCE({query.Entity}, N'') COLLATE DATABASE_DEFAULT AS entity,
                        {query.Target} AS actual
                    {knownRows}
                ) AS known
                GROUP BY observed_at, entity
            ) AS arrived ON arrived.observed_at = stored.predicted_for AND arrived.entity = COALESCE(stored.entity, N'')
            WHERE stored.model = @Model
                AND (
                    stored.actual <> arrived.actual
                    OR (stored.actual IS NULL AND arrived.actual IS NOT NULL)
                    OR (stored.actual IS NOT NULL AND arrived.actual IS NULL)
                );
            """;
        new FeatureDays(session, model, query).Narrowed(from, () => session.Execute(sql, new { serving.Model, from }));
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
}
