using Warehouse.Cli.Printing;
using Warehouse.Database;
using Warehouse.Loader;
using Warehouse.Trainer;
using Warehouse.Transformer.Checks;
using Warehouse.Transformer.Deploying;
using Warehouse.Transformer.Running;

namespace Warehouse.Cli;

/// <summary>Each stage as a step that prints its result and says whether it went well.</summary>
internal sealed class Steps(Workspace workspace, Terminal terminal)
{
    /// <summary>Everything in order. A refused file fails the run but does not stop it; a blocking check does both.</summary>
    public bool RunAll(IReadOnlyList<string> paths, LoadOptions options)
    {
        Migrate(isAskedFor: false);
        var isLoaded = paths.Count == 0 || Load(paths, options);
        Transform(isFull: false);

        // Before the checks, one of which looks for drift, and before new models take the old ones' place.
        new ModelScorer(workspace).CompareAll();
        if (!Check(onlyIfChanged: true))
        {
            terminal.Error("No model was trained, because a blocking check failed.");
            return false;
        }

        var isTrained = Train(new() { OnlyIfChanged = true });
        return Score([], onlyIfChanged: true) && isTrained && isLoaded;
    }

    public bool Migrate(bool isAskedFor)
    {
        var deployment = new Deployer(workspace).Apply();
        terminal.Result("migrate", deployment, isAskedFor || !deployment.IsEmpty ? DeploymentText.Done(deployment) : []);
        return true;
    }

    public bool Load(IReadOnlyList<string> paths, LoadOptions options)
    {
        var result = new FileLoader(workspace).Load(paths, options);
        terminal.Result("load", result, LoadText.Summary(result));
        return terminal.Errors(LoadText.Refusals(result));
    }

    public bool Unload(int loadId)
    {
        var load = new FileLoader(workspace).Unload(loadId);
        terminal.Result("unload", load, [$"Removed load {loadId}, {load.FileName}: {Words.Count(load.RowsLoaded, "row")}. `warehouse transform` takes them out of the answers."]);
        return true;
    }

    public bool Transform(bool isFull)
    {
        var result = new TransformRunner(workspace).Run(new() { IsFull = isFull });
        terminal.Result("transform", result, TransformText.Summary(result));
        TransformText.Warnings(result).ToList().ForEach(terminal.Feedback.Warn);
        return true;
    }

    public bool Check(bool onlyIfChanged)
    {
        var results = new Checker(workspace).Run(onlyIfChanged);
        terminal.Result("check", results, [CheckText.Summary(results)]);
        CheckText.Failures(results, isBlocking: false).ToList().ForEach(terminal.Feedback.Warn);
        return terminal.Errors(CheckText.Failures(results, isBlocking: true));
    }

    public bool Train(TrainOptions options)
    {
        var results = new ModelTrainer(workspace).Train(options);
        terminal.Result("train", results, TrainText.Summary(results));
        return terminal.Errors(TrainText.Failures(results));
    }

    public bool Score(IReadOnlyList<string> models, bool onlyIfChanged)
    {
        var results = new ModelScorer(workspace).Score(models, onlyIfChanged);
        terminal.Result("score", results, ModelText.Scored(results, isAskedFor: !onlyIfChanged));
        return terminal.Errors(ModelText.ScoreFailures(results));
    }
}
