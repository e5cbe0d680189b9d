using System.Text.Json;
using Warehouse.Database;
using Warehouse.Trainer.Evaluation;
using Warehouse.Trainer.Explaining;
using Warehouse.Trainer.Fitting;

namespace Warehouse.Trainer.Registry;

/// <summary>Writes an attempt to train a model to the ml schema, in one transaction.</summary>
internal sealed class TrainingStore(ISession session)
{
    public static IReadOnlyDictionary<TrainOutcome, string> Outcomes { get; } =
        new Dictionary<TrainOutcome, string>
        {
            [TrainOutcome.Trained] = "trained",
            [TrainOutcome.NoData] = "no_data",
            [TrainOutcome.TooLittleData] = "too_little_data",
        };

    public void SaveSkipped(Attempt attempt, TrainResult result) =>
        session.InTransaction(() => AddTraining(attempt, result, training: null));

    public void Save(Attempt attempt, Training training) =>
        session.InTransaction(() =>
        {
            var id = AddTraining(attempt, training.Result, training);
            AddInputs(id, attempt);
            AddCandidates(id, training);
            AddExplanations(id, training.Explanations);
            new GapStore(session).Save(id, training.Backtest, training.Gap);
            var chosen = training.Candidates[0];
            var testRows = training.Split.Final.Judged;
            new TestRowStore(session).Replace(attempt.Model.Name, id, training.Table, testRows, chosen.TestPredictions);
            if (training.BeatsBaselines)
            {
                ModelRegistry.MakeCurrent(session, attempt.Model.Name, id);
            }
        });

    private static object?[] CandidateRow(int id, Candidate candidate, FittedModel serving) =>
        [
            id,
            candidate.Scores.Learner,
            candidate.Scores.IsBaseline,
            candidate.Scores.IsChosen,
            candidate.Learned is null ? null : JsonSerializer.Serialize(candidate.Learned.Entry.Settings),
            candidate.Scores.FitSeconds,
            candidate.Scores.RowsLearned,
            candidate.Scores.IsChosen ? ModelBytes.Of(serving) : null,
        ];

    private static IEnumerable<object?[]> ScoreRows(int id, LearnerScores scores)
    {
        IEnumerable<object?[]> Rows(string period, IReadOnlyDictionary<string, double> values) =>
            values.Select(score => new object?[] { id, scores.Learner, period, score.Key, score.Value });

        return
        [
            .. Rows("training", scores.Training),
            .. Rows("validation", scores.Validation),
            .. Rows("test", scores.Test),
            .. Rows("test_without_optional", scores.TestWithoutOptional),
        ];
    }

    private void AddInputs(int id, Attempt attempt)
    {
        var loads = attempt.Loads.Select(load => new object?[] { id, load });
        session.Insert("ml.training_load", ["training_id", "load_id"], loads);

        var features = attempt.Model.AllFeatures();
        session.Insert(
            "ml.training_feature",
            ["training_id", "feature_number", "feature", "feature_group", "is_category"],
            features.Select(
                (feature, index) => new object?[] { id, index + 1, feature.Name, feature.Group, feature.IsCategory }
            )
        );
    }

    private void AddCandidates(int id, Training training)
    {
        session.Insert(
            "ml.candidate",
            [
                "training_id",
                "learner",
                "is_baseline",
                "is_chosen",
                "parameters",
                "fit_seconds",
                "rows_learned",
                "model_bytes",
            ],
            training.Candidates.Select(candidate => CandidateRow(id, candidate, training.Serving))
        );
        session.Insert(
            "ml.score",
            ["training_id", "learner", "period_name", "metric", "value"],
            training.Result.Learners.SelectMany(scores => ScoreRows(id, scores))
        );
    }

    private void AddExplanations(int id, IReadOnlyList<Explanation> explanations) =>
        session.Insert(
            "ml.explanation",
            ["training_id", "place", "kind", "learner", "name", "value"],
            explanations.Select(
                (row, index) => new object?[] { id, index + 1, row.Kind, row.Learner, row.Name, row.Value }
            )
        );

    /// <summary>Adds the row of ml.training, and returns its id.</summary>
    /// <param name="training">Null if the model was skipped for lack of data.</param>
    private int AddTraining(Attempt attempt, TrainResult result, Training? training)
    {
        var id = session.Scalar<int>("SELECT COALESCE(MAX(training_id), 0) + 1 FROM ml.training;");
        var testMean = training?.Split.Final.Judged.Rows().Average(row => Math.Abs(training.Table.Targets[row]));
        var values = new OrderedDictionary<string, object?>
        {
            ["training_id"] = id,
            ["model"] = result.Model,
            ["outcome"] = Outcomes[result.Outcome],
            ["message"] = result.Message,
            ["input_version"] = attempt.InputVersion,
            ["definition"] = attempt.Model.File.Text,
            ["metric"] = result.Metric,
            ["beats_baselines"] = training?.BeatsBaselines ?? false,
            ["training_rows"] = result.Rows.Training,
            ["validation_rows"] = result.Rows.Validation,
            ["test_rows"] = result.Rows.Test,
            ["data_from"] = training?.Table.Times[0],
            ["validation_from"] = training?.Table.Times[training.Split.Folds[0].Judged.Start],
            ["test_from"] = training?.Table.Times[training.Split.Final.Judged.Start],
            ["data_until"] = training?.Table.Times[^1],
            ["test_mean"] = testMean,
            ["trained_at"] = DateTime.UtcNow,
            ["view_rows"] = attempt.Extent?.ViewRows,
            ["design_version"] = attempt.Extent?.DesignVersion,
        };
        session.Insert(
            "ml.training",
            [.. values.Keys],
            [
                [.. values.Values],
            ]
        );
        return id;
    }
}
