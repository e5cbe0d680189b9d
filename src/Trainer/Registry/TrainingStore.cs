using System.Text.Json;
using Warehouse.Database;

namespace Warehouse.Trainer;

/// <summary>A model's inputs, noted before its view is read: a load that arrives meanwhile then causes another training.</summary>
internal sealed record Attempt(ModelDefinition Model, string? InputVersion, IReadOnlyList<int> Loads);

/// <summary>Writes an attempt to the ml schema, whole or not at all.</summary>
internal sealed class TrainingStore(ISession session)
{
    public static IReadOnlyDictionary<TrainOutcome, string> Outcomes { get; } = new Dictionary<TrainOutcome, string>
    {
        [TrainOutcome.Trained] = "trained",
        [TrainOutcome.NoData] = "no_data",
        [TrainOutcome.TooLittleData] = "too_little_data",
    };

    public void SaveShortage(Attempt attempt, TrainResult result) =>
        session.InTransaction(() => AddTraining(attempt, result, validationFrom: null, testFrom: null));

    public void Save(Attempt attempt, TrainResult result, FeatureTable table, TimeSplit split, IReadOnlyList<Candidate> candidates) => session.InTransaction(() =>
    {
        var id = AddTraining(attempt, result, table.Times[split.Validation.Start], table.Times[split.Test.Start]);
        session.Insert("ml.training_load", ["training_id", "load_id"], attempt.Loads.Select(load => new object?[] { id, load }));
        session.Insert(
            "ml.training_feature",
            ["training_id", "feature_number", "feature", "feature_group", "is_category"],
            attempt.Model.AllFeatures().Select((feature, index) => new object?[] { id, index + 1, feature.Name, feature.Group, feature.IsCategory }));
        session.Insert(
            "ml.candidate",
            ["training_id", "learner", "is_baseline", "is_chosen", "parameters", "fit_seconds", "model_bytes"],
            candidates.Select(candidate => CandidateRow(id, candidate)));
        session.Insert(
            "ml.score",
            ["training_id", "learner", "period_name", "metric", "value"],
            result.Learners.SelectMany(scores => ScoreRows(id, scores.Learner, "validation", scores.Validation).Concat(ScoreRows(id, scores.Learner, "test", scores.Test))));

        var predictions = candidates.Single(candidate => candidate.Scores.IsChosen).TestPredictions;
        new TestRowStore(session).Replace(attempt.Model.Name, id, table, split.Test, predictions);
    });

    private static object?[] CandidateRow(int id, Candidate candidate) =>
    [
        id,
        candidate.Scores.Learner,
        candidate.Scores.IsBaseline,
        candidate.Scores.IsChosen,
        candidate.Fitted is null ? null : JsonSerializer.Serialize(candidate.Fitted.Settings),
        candidate.FitTime?.TotalSeconds,
        candidate.Scores.IsChosen ? candidate.Fitted!.ToBytes() : null,
    ];

    private static IEnumerable<object?[]> ScoreRows(int id, string learner, string period, IReadOnlyDictionary<string, double> scores) =>
        scores.Select(score => new object?[] { id, learner, period, score.Key, score.Value });

    private int AddTraining(Attempt attempt, TrainResult result, DateTime? validationFrom, DateTime? testFrom)
    {
        var id = session.Scalar<int>("SELECT COALESCE(MAX(training_id), 0) + 1 FROM ml.training;");
        session.Insert(
            "ml.training",
            [
                "training_id", "model", "outcome", "message", "input_version", "definition",
                "training_rows", "validation_rows", "test_rows", "validation_from", "test_from", "trained_at",
            ],
            [[
                id, result.Model, Outcomes[result.Outcome], result.Message, attempt.InputVersion, attempt.Model.File.Text,
                result.Rows.Training, result.Rows.Validation, result.Rows.Test, validationFrom, testFrom, DateTime.UtcNow,
            ]]);
        return id;
    }
}
