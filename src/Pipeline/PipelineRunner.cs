using System.Diagnostics;
using Warehouse.Database;
using Warehouse.Fetcher;
using Warehouse.Loader;
using Warehouse.Loader.Sources;
using Warehouse.Pipeline.Monitoring;
using Warehouse.Trainer;
using Warehouse.Transformer.Checks;
using Warehouse.Transformer.Running;

namespace Warehouse.Pipeline;

/// <summary>
/// Runs the steps in their order, and decides which failure stops which step. Each public method returns whether all
/// went well; the results themselves go to the listener.
/// </summary>
internal sealed class PipelineRunner(WarehouseOpener warehouse, IStepListener listener)
{
    /// <summary>Does everything from the download to the report, skipping what is up to date.</summary>
    public bool RunAll(RunRequest request, RunMonitor? monitor = null)
    {
        // Downloads come before the warehouse is opened, so that a long one keeps no other writer waiting.
        var download = request.Fetch is null ? Download.None : FetchFiles(request.Fetch);
        string[] paths = [.. request.Paths, .. download.Paths];

        var opener = OpenerToLoad(paths, request.Load);
        var isDone = opener.WriteWithRetries(workspace =>
        {
            var clock = Stopwatch.StartNew();
            var steps = new Steps(workspace, listener);
            var isBuilt = false;
            try
            {
                isBuilt = BuildAnswersAndModels(steps, paths, request);
            }
            catch (HeldException held)
            {
                steps.NoteHold(held);
            }

            // The report is written after those failures too, because it shows them.
            var isReported = request.Report is null || steps.Report(request.Report);

            var summary = steps.Totals with { IsDone = isBuilt && isReported, Seconds = clock.Elapsed.TotalSeconds };
            monitor?.Record(workspace.Engine, [.. download.Errors, .. steps.Failures]);
            listener.Finished(summary);
            return summary.IsDone;
        });
        return isDone && download.IsComplete;
    }

    /// <summary>Downloads what is new or reissued, without opening the warehouse.</summary>
    public bool Fetch(FetchSettings settings) => FetchFiles(settings).IsComplete;

    public bool Migrate() =>
        (warehouse with { Creation = DatabaseCreation.UnlessBilled }).WriteWithRetries(workspace =>
        {
            new Steps(workspace, listener).MigrateAlone();
            return true;
        });

    public bool Load(IReadOnlyList<string> paths, LoadOptions options) =>
        AfterMigrating(OpenerToLoad(paths, options), steps => steps.Load(paths, options));

    /// <summary>The load may be what makes the project's deployment fail, so that is left for later.</summary>
    public bool Unload(int loadId) =>
        warehouse.WriteWithRetries(workspace =>
        {
            var steps = new Steps(
                workspace with
                {
                    Definitions = workspace.Definitions.Where(file => file.IsBuiltIn),
                },
                listener
            );
            steps.Migrate();
            return steps.Unload(loadId);
        });

    public bool Transform(TransformOptions options) =>
        warehouse.WriteWithRetries(workspace =>
        {
            var steps = new Steps(workspace, listener);
            steps.MigrateAndRebuild(options);
            return steps.Transform(options);
        });

    /// <param name="names">The checks to run. None means all.</param>
    public bool Check(IReadOnlyList<string>? names = null) =>
        AfterMigrating(steps => steps.Check(onlyIfChanged: false, names));

    /// <summary>Training may be scheduled apart from the checks, so it goes by their last results.</summary>
    public bool Train(TrainOptions options) =>
        AfterMigrating(steps =>
        {
            var blockingChecks = steps.LastBlockingChecks();
            foreach (var name in blockingChecks)
            {
                listener.Failed(StepErrors.BlockedBy(name));
            }

            return blockingChecks.Count == 0 && steps.Train(options);
        });

    public bool Score(IReadOnlyList<string> models, AsOf? asOf = null) =>
        AfterMigrating(steps => steps.Score(models, onlyIfChanged: false, asOf));

    private bool BuildAnswersAndModels(Steps steps, string[] paths, RunRequest request)
    {
        // Files may need the new tables, so a deployment is proved on the loads that are there, and commits first.
        steps.MigrateAndRebuild(paths.Length == 0 ? new() : Steps.BeforeLoading);

        // A refused file fails the run, but the other files go on to the answers.
        var hasFilesToRead = paths.Length > 0 || steps.NeedsBackfill();
        var isLoaded = !hasFilesToRead || steps.Load(paths, request.Load);
        steps.Transform(new());

        // This comes before the checks, one of which looks for drift, and before new models replace the old.
        steps.ComparePredictions();

        // A blocking check stops the models. A model that fails to train does not stop the scoring.
        if (!steps.Check(onlyIfChanged: true))
        {
            listener.Failed("No model was trained, because a blocking check failed.");
            return false;
        }

        var isTrained = !request.Trains || steps.Train(new() { OnlyIfChanged = true });
        var isScored = steps.Score([], onlyIfChanged: true, request.AsOf);
        return isLoaded && isTrained && isScored;
    }

    private bool AfterMigrating(Func<Steps, bool> step) => AfterMigrating(warehouse, step);

    private bool AfterMigrating(WarehouseOpener opener, Func<Steps, bool> step) =>
        opener.WriteWithRetries(workspace =>
        {
            var steps = new Steps(workspace, listener);
            steps.Migrate();
            return step(steps);
        });

    private Download FetchFiles(FetchSettings settings)
    {
        warehouse.Feedback.StepStarted("fetch");
        var fetcher = new FileFetcher(new(settings, warehouse.Feedback, warehouse.Cancellation));
        var sources = fetcher.Fetch(settings.Fetch);
        listener.Fetched(sources);

        var errors = sources.SelectMany(StepErrors.Of).ToList();
        errors.ForEach(listener.Failed);

        return new Download(errors, fetcher.PathsToLoad(sources));
    }

    /// <summary>
    /// A mistyped path or source must not leave a new, empty warehouse behind. In a warehouse that exists, it is
    /// recorded as a failed load step instead.
    /// </summary>
    private WarehouseOpener OpenerToLoad(IReadOnlyList<string> paths, LoadOptions options)
    {
        var creation = paths.Count == 0 ? DatabaseCreation.Never : DatabaseCreation.UnlessBilledOrMistyped;
        return warehouse with { Creation = creation, BeforeCreating = CheckRequest };

        void CheckRequest()
        {
            FileLoader.CheckPaths(paths);

            // The catalog refuses a source that it does not know.
            _ = new SourceCatalog(warehouse.Definitions, options);
        }
    }

    private sealed record Download(IReadOnlyList<string> Errors, IReadOnlyList<string> Paths)
    {
        public static Download None { get; } = new([], []);

        public bool IsComplete => Errors.Count == 0;
    }
}
