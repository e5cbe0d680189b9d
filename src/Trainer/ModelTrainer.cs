using System.Globalization;
using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Trainer.Data;
using Warehouse.Trainer.Evaluation;
using Warehouse.Trainer.Explaining;
using Warehouse.Trainer.Forecasting;
using Warehouse.Trainer.Learners;
using Warehouse.Trainer.Models;
using Warehouse.Trainer.Registry;

namespace Warehouse.Trainer;

/// <summary>Trains the models of db/models from their feature views, and stores each with its scores.</summary>
internal sealed class ModelTrainer(Workspace workspace)
{
    private const int ThoroughFolds = 3;

    public IReadOnlyList<TrainResult> Train(TrainOptions options)
    {
        var files = ModelFiles.Select(workspace.Definitions, options.Models);
        var learner = options.Learner is null ? null : LearnerCatalog.Get(options.Learner);

        using var session = workspace.Engine.Connect();
        var results = new List<TrainResult>();
        foreach (var file in files)
        {
            workspace.Cancellation.ThrowIfCancellationRequested();
            try
            {
                results.Add(Train(session, file, learner, options));
            }
            catch (Exception error) when (ModelFaults.AffectsOneModel(error))
            {
                results.Add(new TrainResult(file.Name, TrainOutcome.Failed, error.Message));
            }
        }

        return results;
    }

    private TrainResult Train(ISession session, DefinitionFile file, Learner? only, TrainOptions options)
    {
        var model = ModelFiles.Read(file);
        if (only?.Suits(model) == false)
        {
            return new(
                model.Name,
                options.Models.Count > 0 ? TrainOutcome.Failed : TrainOutcome.Unsuited,
                $"The learner {only.Name} does not suit its kind of target."
            );
        }

        var history = new TrainingHistory(session);
        var version = history.InputVersion(model);
        var maySkip = options.OnlyIfChanged && only is null;
        var lastResult = maySkip && version is not null ? history.LastResultAt(model, version) : null;
        if (lastResult is not null)
        {
            return lastResult;
        }

        var retraining = new Retraining(session, model);
        var extent = model.RetrainAfter is null ? null : retraining.Measure();
        var postponed = maySkip && extent is not null ? retraining.Postpone(model.RetrainAfter!, extent) : null;
        if (postponed is not null)
        {
            return postponed;
        }

        var attempt = new Attempt(model, version, history.LoadsBehind(model)) { Extent = extent };
        var table = new FeatureReader(session, workspace, model).Known();
        if (model.IsClassification && table.Targets.AsSpan().ContainsAnyExcept(0, 1))
        {
            throw file.Mistake("target", $"expected only 0 and 1 in {model.Target}, as the task is classification");
        }

        var folds = options.IsThorough ? ThoroughFolds : 1;
        var spanParts = session.Scalar<int>("SELECT span_parts FROM ml.test_period;");
        var split = TimeSplit.Of(table.Times, model.Horizon, model.TestPeriod, folds, spanParts);

        var skipped = MinimumData.Check(model, table, split);
        if (skipped is not null)
        {
            new TrainingStore(session).SaveSkipped(attempt, skipped);
            return skipped;
        }

        workspace.Feedback.Note(
            string.Create(CultureInfo.InvariantCulture, $"Training {model.Name} on {table.Count:N0} rows.")
        );
        var grids = LearnerCatalog.Entries(model, only, options.IsThorough, workspace.Feedback);
        var training = Fit(new Experiment(model, table, workspace), split, grids);

        new TrainingStore(session).Save(attempt, training);
        if (!training.BeatsBaselines)
        {
            workspace.Feedback.Warn(
                $"{model.Name} does no better than its baseline, so it was not made current. " + training.Result.Message
            );
        }

        return training.Result;
    }

    /// <summary>Chooses a learner, explains it, and fits it once more on all the rows.</summary>
    private static Training Fit(Experiment experiment, TimeSplit split, List<List<LearnerEntry>> grids)
    {
        var model = experiment.Model;
        var candidates = new ModelSelection(experiment, split).Run(grids);
        var chosen = candidates[0].Learned!;
        if (model.OptionalFeatures().Count > 0)
        {
            candidates[0] = WithScoresWithoutOptional(candidates[0], experiment, split);
        }

        var comparison = BaselineComparison.Of(model, candidates);
        var result = new TrainResult(model.Name, TrainOutcome.Trained, comparison.Message)
        {
            Rows = split.Counts,
            Metric = experiment.Metric.Name,
            Learners = [.. candidates.Select(candidate => candidate.Scores)],
        };
        var learners = candidates.Select(candidate => candidate.Learned).OfType<LearnerResult>().ToList();
        var explanations = new Explainer(experiment, split).Explain(learners);
        var allRows = new RowRange(0, experiment.Table.Count);
        var serving = experiment.Fit(chosen.Entry, allRows).AdjustedLike(chosen.Trial);
        var training = new Training(
            result,
            experiment.Table,
            split,
            candidates,
            serving,
            explanations,
            comparison.BeatsBaselines
        );
        if (model.CrossesGaps)
        {
            var (gap, backtest) = new GapTrainer(experiment, split).Train(candidates[0]);
            return training with { Gap = gap, Backtest = backtest };
        }

        return training with
        {
            Backtest = new Backtester(experiment, split).WithinHorizon(candidates[0]),
        };
    }

    /// <summary>Scores the test period again, with the optional feature groups blanked out.</summary>
    private static Candidate WithScoresWithoutOptional(Candidate chosen, Experiment experiment, TimeSplit split)
    {
        var withoutOptional = experiment with { Table = experiment.Table.WithoutOptional(experiment.Model) };
        var scores = withoutOptional.Measure(chosen.Learned!.Tested, [.. split.Final.Judged.Rows()]);
        return chosen with { Scores = chosen.Scores with { TestWithoutOptional = scores } };
    }
}
