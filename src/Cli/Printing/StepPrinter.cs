using Warehouse.Fetcher;
using Warehouse.Loader;
using Warehouse.Pipeline;
using Warehouse.Report;
using Warehouse.Trainer;
using Warehouse.Transformer.Checks;
using Warehouse.Transformer.Deploying;
using Warehouse.Transformer.Running;

namespace Warehouse.Cli.Printing;

/// <summary>
/// Prints each step's result as the pipeline tells it. The steps' names are keys of the --json output.
/// </summary>
/// <param name="command">
/// The command that was typed. A step with nothing to do says so if it was asked for by name.
/// </param>
internal sealed class StepPrinter(Terminal terminal, string command) : IStepListener
{
    public void Fetched(IReadOnlyList<FetchedSource> sources) =>
        terminal.Result("fetch", sources, sources.SelectMany(FetchText.Summary));

    public void Migrated(Deployment deployment)
    {
        var isWorthSaying = command == "migrate" || !deployment.IsEmpty;
        terminal.Result("migrate", deployment, isWorthSaying ? DeploymentText.Done(deployment) : []);
        if (command == "migrate" && DeploymentText.AwaitedRebuild(deployment) is { } warning)
        {
            terminal.Feedback.Warn(warning);
        }
    }

    public void Loaded(LoadResult result) => terminal.Result("load", result, LoadText.Summary(result));

    public void Unloaded(FileResult load)
    {
        var line =
            $"Removed load {load.LoadId}, {load.FileName}: {Words.Count(load.RowsLoaded, "row")}. "
            + "`warehouse transform` takes them out of the answers.";
        terminal.Result("unload", load, [line]);
    }

    public void Transformed(TransformResult result)
    {
        terminal.Result("transform", result, TransformText.Summary(result));
        foreach (var warning in TransformText.Warnings(result))
        {
            terminal.Feedback.Warn(warning);
        }
    }

    public void Checked(IReadOnlyList<CheckResult> results) =>
        terminal.Result("check", results, [CheckText.Summary(results)]);

    public void Trained(IReadOnlyList<TrainResult> results) =>
        terminal.Result("train", results, TrainText.Summary(results));

    public void Scored(IReadOnlyList<ScoreResult> results) =>
        terminal.Result("score", results, ModelText.Scored(results, isAskedFor: command == "score"));

    public void Reported(ReportResult result) => terminal.Result("report", result, [ReportText.Summary(result)]);

    public void Finished(RunSummary summary) => terminal.Result("summary", summary, RunText.Of(summary));

    public void Failed(string message) => terminal.Error(message);
}
