using System.Diagnostics;
using Warehouse.Database;

namespace Warehouse.Trainer;

/// <summary>A learner or baseline, as it did on one model's data.</summary>
/// <param name="Fitted">Null for a baseline.</param>
internal sealed record Candidate(LearnerScores Scores, float[] TestPredictions, FittedModel? Fitted = null, TimeSpan? FitTime = null);

/// <summary>Scores learners and baselines on the same rows. The validation period makes every choice, and the test period none.</summary>
internal sealed class Contest(ModelDefinition model, FeatureTable table, TimeSplit split, Workspace workspace)
{
    /// <summary>Returns the learners, one of them chosen, and then the baselines.</summary>
    public IReadOnlyList<Candidate> Run(IReadOnlyList<LearnerEntry> entries)
    {
        var baselines = model.Baselines.Select(Score).ToList();
        var learners = entries.Select(Fit).ToList();

        var metric = Metric.Find(model.Metric)!;
        var best = learners.Index().MinBy(learner => metric.Loss(learner.Item.Scores.Validation)).Index;
        learners[best] = learners[best] with { Scores = learners[best].Scores with { IsChosen = true } };
        return [.. learners, .. baselines];
    }

    private Candidate Score(BaselineDefinition baseline)
    {
        var baselines = new Baselines(model, table);
        var test = baselines.Predict(baseline, split.BeforeTest, split.Test);
        return new Candidate(Scores(baseline.Name, isBaseline: true, baselines.Predict(baseline, split.Training, split.Validation), test), test);
    }

    /// <summary>The first fit finds where to stop. The second repeats it with the validation rows, the newest and so the most telling.</summary>
    private Candidate Fit(LearnerEntry entry)
    {
        var threads = workspace.Resources.Threads;
        var clock = Stopwatch.StartNew();
        Report(0);
        var trial = Interruptibly(() => FittedModel.Fit(model, entry, table, split.Training, split.Validation, threads));
        Report(1);
        var final = Interruptibly(() => FittedModel.Fit(model, entry with { Settings = trial.Settings }, table, split.BeforeTest, validation: null, threads));
        var fitTime = clock.Elapsed;
        Report(2);

        var validation = Interruptibly(() => trial.Predict(table, split.Validation, threads));
        var test = Interruptibly(() => final.Predict(table, split.Test, threads));
        Report(3);
        return new Candidate(Scores(entry.Learner.Name, isBaseline: false, validation, test), test, final, fitTime);

        void Report(int done) => workspace.Feedback.Progress(new StepProgress($"Training {model.Name} with {entry.Learner.Name}", done, Total: 3, "steps"));
    }

    private LearnerScores Scores(string name, bool isBaseline, ReadOnlySpan<float> validation, ReadOnlySpan<float> test) => new(
        name, isBaseline, IsChosen: false, Metric.MeasureAll(split.Validation.Of(table.Targets), validation), Metric.MeasureAll(split.Test.Of(table.Targets), test));

    /// <summary>ML.NET cannot be told to stop. It touches no database, so on cancellation it is simply no longer waited for.</summary>
    private T Interruptibly<T>(Func<T> work) => Task.Run(work, workspace.Cancellation).WaitAsync(workspace.Cancellation).GetAwaiter().GetResult();
}
