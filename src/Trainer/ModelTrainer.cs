using System.Globalization;
using Warehouse.Database;
using Warehouse.Dialect;

namespace Warehouse.Trainer;

/// <summary>Trains the models of db/models from their feature views, and stores each with its scores.</summary>
internal sealed class ModelTrainer(Workspace workspace)
{
    public IReadOnlyList<TrainResult> Train(TrainOptions options)
    {
        var files = ModelFiles.Select(workspace.Definitions, options.Models);
        var learner = options.Learner is null ? null : LearnerCatalog.Find(options.Learner)
            ?? throw new UsageException($"There is no learner named '{options.Learner}'. The learners are {LearnerCatalog.Names}.");

        using var session = workspace.Engine.Connect();
        var results = new List<TrainResult>();
        foreach (var file in files)
        {
            workspace.Cancellation.ThrowIfCancellationRequested();
            try
            {
                results.Add(Train(session, file, learner, options.OnlyIfChanged));
            }
            catch (Exception error) when (error is WarehouseException or DialectException && !TransientFaults.IsTransient(error))
            {
                results.Add(new TrainResult(file.Name, TrainOutcome.Failed, error.Message));
            }
        }

        return results;
    }

    private TrainResult Train(ISession session, DefinitionFile file, Learner? onlyLearner, bool onlyIfChanged)
    {
        var model = ModelFiles.Read(file);
        var history = new TrainingHistory(session);
        var version = history.InputVersion(model);
        if (onlyIfChanged && onlyLearner is null && version is not null && history.LastResultAt(model, version) is { } last)
        {
            return last;
        }

        var attempt = new Attempt(model, version, history.LoadsBehind(model));
        var store = new TrainingStore(session);
        var table = new FeatureReader(session, workspace).Read(model);
        var split = TimeSplit.Of(table.Times, model.Horizon, model.TestPeriod);
        if (Shortage.Find(model, table, split) is { } shortage)
        {
            store.SaveShortage(attempt, shortage);
            return shortage;
        }

        workspace.Feedback.Note(string.Create(CultureInfo.InvariantCulture, $"Training {model.Name} on {table.Count:N0} rows."));
        var candidates = new Contest(model, table, split, workspace).Run(LearnerCatalog.Entries(model, onlyLearner, workspace.Feedback));
        var verdict = Verdict.Of(model, candidates);
        var result = new TrainResult(model.Name, TrainOutcome.Trained, verdict.Message)
        {
            Rows = split.Counts,
            Learners = [.. candidates.Select(candidate => candidate.Scores)],
        };

        store.Save(attempt, result, table, split, candidates);
        if (!verdict.BeatsBaselines)
        {
            workspace.Feedback.Warn($"{model.Name} does no better than its baseline. {verdict.Message}");
        }

        return result;
    }
}
