using Warehouse.Database;
using Warehouse.Trainer.Data;
using Warehouse.Trainer.Evaluation;
using Warehouse.Trainer.Forecasting;
using Warehouse.Trainer.Models;
using Warehouse.Trainer.Registry;
using Warehouse.Trainer.Scoring;

namespace Warehouse.Trainer;

/// <summary>
/// Predicts with the current models, and compares them with what has arrived since they were trained.
/// </summary>
internal sealed class ModelScorer(Workspace workspace)
{
    /// <param name="names">None means every current model.</param>
    /// <param name="onlyIfChanged">Pass over a model that has already predicted from these rows.</param>
    /// <param name="asOf">Null to forecast only one horizon from the end of the data.</param>
    public IReadOnlyList<ScoreResult> Score(IReadOnlyList<string> names, bool onlyIfChanged, AsOf? asOf = null)
    {
        using var session = workspace.Engine.Connect();
        var current = ServingModel.All(session);
        var untrained = names
            .Except(current.Select(serving => serving.Model), StringComparer.OrdinalIgnoreCase)
            .Select(NoCurrentModel)
            .ToList();
        var wanted = current.Where(serving =>
            names.Count == 0 || names.Contains(serving.Model, StringComparer.OrdinalIgnoreCase)
        );

        var results = new List<ScoreResult>();
        foreach (var serving in wanted)
        {
            try
            {
                results.Add(Score(session, serving, onlyIfChanged, asOf));
            }
            catch (Exception error) when (ModelFaults.AffectsOneModel(error))
            {
                var message =
                    $"{error.Message} If the view has changed since training {serving.TrainingId}, "
                    + $"run `warehouse train {serving.Model}`.";
                results.Add(new ScoreResult(serving.Model, ScoreOutcome.Failed, Message: message));
            }
        }

        return [.. WithLapsesAsWarnings(results, names), .. untrained];
    }

    /// <summary>
    /// Compares each current model with what has arrived, and predicts nothing new. A run does this before a training
    /// replaces the model.
    /// </summary>
    public void CompareAll()
    {
        using var session = workspace.Engine.Connect();
        foreach (var serving in ServingModel.All(session))
        {
            try
            {
                var model = serving.ReadDefinition();
                Compare(session, serving, model, new TrainingHistory(session).InputVersion(model));
            }
            catch (Exception error) when (ModelFaults.AffectsOneModel(error))
            {
                // The training that follows either replaces this model or reports what is wrong with it.
            }
        }
    }

    /// <summary>
    /// Where no model was named, subjects end at different times. One that is out of the date's reach then fails the
    /// command only if no other was in reach.
    /// </summary>
    private List<ScoreResult> WithLapsesAsWarnings(List<ScoreResult> results, IReadOnlyList<string> names)
    {
        if (names.Count > 0 || !results.Exists(result => result.AsOf is not null))
        {
            return results;
        }

        foreach (var lapsed in results.Where(result => result.Outcome == ScoreOutcome.OutOfReach))
        {
            workspace.Feedback.Warn($"{lapsed.Model} was not scored. {lapsed.Message}");
        }

        return results.FindAll(result => result.Outcome != ScoreOutcome.OutOfReach);
    }

    private ScoreResult NoCurrentModel(string name) =>
        new(
            ModelFiles.Find(workspace.Definitions, name).Name,
            ScoreOutcome.Failed,
            Message: "It has no current model. Train one that beats its baselines."
        );

    private ScoreResult Score(ISession session, ServingModel serving, bool onlyIfChanged, AsOf? asOf)
    {
        var model = serving.ReadDefinition();
        var version = new TrainingHistory(session).InputVersion(model);
        var versions = new ScoringVersions(version, model.CrossesGaps ? asOf : null);
        if (onlyIfChanged && versions.Include(serving.PredictedVersion))
        {
            return new(serving.Model, ScoreOutcome.Unchanged);
        }

        Compare(session, serving, model, version);
        var forecaster = new Forecaster(session, workspace, serving, model);
        var coming = forecaster.ReadComing();
        var reach = asOf is null ? Reach.Horizon : Reach.Of(asOf, model, coming);
        if (reach.IsRefused)
        {
            return new(serving.Model, ScoreOutcome.OutOfReach, Message: reach.Obstacle);
        }

        if (reach.Obstacle is not null)
        {
            workspace.Feedback.Warn($"{serving.Model}: {reach.Obstacle}");
        }

        var forecast = forecaster.Forecast(coming, reach);
        var result = ScoreResult.Of(serving.Model, forecast);
        session.InTransaction(() =>
        {
            new PredictionStore(session, serving).Add(forecast, model);
            session.Execute(
                "UPDATE ml.current_model SET predicted_version = @version WHERE model = @Model;",
                new { serving.Model, version = versions.After(reach, result.Until) }
            );
        });
        return result;
    }

    private void Compare(ISession session, ServingModel serving, ModelDefinition model, string? version)
    {
        if (version is not null && version == serving.ComparedVersion)
        {
            return;
        }

        // A forecast is judged by what it stored. Any other model's new rows come with their targets, so they are
        // predicted now.
        var later = model.ToScore is null
            ? new FeatureReader(session, workspace, model).Known(serving.DataUntil.AddMilliseconds(1))
            : null;
        session.InTransaction(() =>
        {
            new ActualStore(session, serving, model).FillPredicted();
            if (later is not null)
            {
                var (predicted, interval) = Predict(session, serving, later);
                new PredictionStore(session, serving).ReplaceLaterErrors(later, predicted, interval);
            }

            session.Execute(
                "UPDATE ml.current_model SET compared_version = @version WHERE model = @Model;",
                new { serving.Model, version = version ?? "" }
            );
        });
    }

    private (float[] Predicted, Interval? Interval) Predict(ISession session, ServingModel serving, FeatureTable rows)
    {
        if (rows.Count == 0)
        {
            return ([], null);
        }

        var fitted = serving.Load(session);
        return (fitted.Predict(rows, rows.AllRows(), workspace.Resources.Threads), fitted.Recipe.Interval);
    }
}
