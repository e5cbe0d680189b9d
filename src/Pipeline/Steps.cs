using Warehouse.Database;
using Warehouse.Loader;
using Warehouse.Report;
using Warehouse.Trainer;
using Warehouse.Transformer.Checks;
using Warehouse.Transformer.Deploying;
using Warehouse.Transformer.Running;

namespace Warehouse.Pipeline;

/// <summary>
/// Runs each stage on an open warehouse as one step: the step is recorded in meta.run, and the listener is told its
/// result and its errors. A step returns whether it ended without errors.
/// </summary>
internal sealed class Steps(Workspace workspace, IStepListener listener)
{
    public static readonly TransformOptions BeforeLoading = new() { IsBeforeLoading = true };

    private readonly RunJournal journal = new(workspace.Engine);

    /// <summary>What ran together with the deployment. The transform step reports it.</summary>
    private TransformResult? rebuild;

    /// <summary>What the steps so far have loaded, found and made.</summary>
    public RunSummary Totals { get; private set; } = new();

    /// <summary>The errors of the steps so far.</summary>
    public List<string> Failures { get; } = [];

    /// <summary>Deploys and rebuilds nothing. A migration either succeeds or throws.</summary>
    public void MigrateAlone() => Record("migrate", () =>
        {
            var deployment = new Deployer(workspace).Apply();
            listener.Migrated(deployment);
            return new StepOutcome(Rows: null);
        });

    /// <summary>Deploys for another step. It rebuilds too if a table would be spoilt or a check may hold it.</summary>
    public void Migrate() => Migrate(BeforeLoading, plan => plan.SpoilsBuiltTables || HasHoldingChecks());

    /// <summary>Deploys for a transform, together with the rebuild that the deployment causes.</summary>
    public void MigrateAndRebuild(TransformOptions options) => Migrate(options, _ => true);

    public bool Load(IReadOnlyList<string> paths, LoadOptions options) => Record("load", () =>
        {
            RememberHoldingChecks();
            var result = new FileLoader(workspace).Load(paths, options);
            listener.Loaded(result);

            var files = result.Files.ToLookup(file => file.Outcome);
            Totals = Totals with
            {
                FilesLoaded = files[LoadOutcome.Loaded].Count(),
                RowsLoaded = files[LoadOutcome.Loaded].Sum(file => file.RowsLoaded),
                FilesRefused = files[LoadOutcome.Refused].Count(),
            };
            return EndStep(result.Files.Sum(file => file.RowsRead), StepErrors.Of(result));
        });

    /// <summary>Whether a change to a source has left files to read again. This is not recorded as a step.</summary>
    public bool NeedsBackfill() => new FileLoader(workspace).NeedsBackfill();

    public bool Unload(int loadId) => Record("unload", () =>
        {
            var load = new FileLoader(workspace).Unload(loadId);
            listener.Unloaded(load);
            return new StepOutcome(load.RowsLoaded);
        });

    public bool Transform(TransformOptions options) => Record("transform", () =>
        {
            new FileLoader(workspace).DateEarlierLoads();
            var runner = new TransformRunner(workspace);
            var result = rebuild is null
                ? runner.Run(options)
                : runner.Join(rebuild, runner.Run(options with { IsFull = false }));
            listener.Transformed(result);
            return new StepOutcome(result.Outcomes.Sum(outcome => outcome.Rows));
        });

    /// <summary>Compares earlier predictions with what has arrived since. This is not recorded as a step.</summary>
    public void ComparePredictions() => new ModelScorer(workspace).CompareAll();

    public bool Check(bool onlyIfChanged, IReadOnlyList<string>? names = null) => Record("check", () =>
        {
            var results = new Checker(workspace).Run(onlyIfChanged, names);
            listener.Checked(results);

            var warned = results.Where(result => result.Warns).ToList();
            var failed = results.Where(result => result.Blocks).ToList();
            foreach (var check in warned)
            {
                workspace.Feedback.Warn(StepErrors.Describe(check));
            }

            Totals = Totals with { ChecksWarned = warned.Count, ChecksFailed = failed.Count };
            return EndStep(results.Sum(result => result.FailingRows), failed.Select(StepErrors.Describe));
        });

    /// <summary>The names of the blocking checks that failed when they last ran. No check is run.</summary>
    public IReadOnlyList<string> LastBlockingChecks() => [.. new Checker(workspace).Blocking()];

    public bool Train(TrainOptions options) => Record("train", () =>
        {
            var results = new ModelTrainer(workspace).Train(options);
            listener.Trained(results);

            var trained = results.Where(result => result.Outcome == TrainOutcome.Trained).ToList();
            Totals = Totals with { ModelsTrained = trained.Count };
            var rows = trained.Sum(result => result.Rows.Training + result.Rows.Validation + result.Rows.Test);
            return EndStep(rows, StepErrors.Of(results));
        });

    public bool Score(IReadOnlyList<string> models, bool onlyIfChanged, AsOf? asOf) => Record("score", () =>
        {
            var results = new ModelScorer(workspace).Score(models, onlyIfChanged, asOf);
            listener.Scored(results);
            Totals = Totals with { Predictions = results.Sum(result => result.Rows) };
            return EndStep(Totals.Predictions, StepErrors.Of(results));
        });

    public bool Report(ReportFile file) => Record("report", () =>
        {
            var result = new Reporter(workspace).Write(file, onlyIfChanged: true);
            listener.Reported(result);
            Totals = Totals with { Report = result.Path };
            return EndStep(rows: null, result.Mistakes);
        });

    /// <summary>Tells the listener that a check has held the transform, and counts that in the totals.</summary>
    public void NoteHold(HeldException held)
    {
        listener.Failed(held.Message);
        Failures.Add(held.Message);
        Totals = Totals with { ChecksFailed = held.Results.Count };
    }

    private void Migrate(TransformOptions options, Func<DeploymentPlan, bool> needsRebuild) => Record("migrate", () =>
        {
            var deployer = new Deployer(workspace);
            var plan = deployer.Prepare();
            if (plan.ChangesAWarehouse && needsRebuild(plan))
            {
                rebuild = new DeployAndTransform(workspace).Run(plan, options);
            }
            else
            {
                deployer.Apply(plan);
            }

            listener.Migrated(plan.Deployment);
            return new StepOutcome(Rows: null);
        });

    private bool HasHoldingChecks()
    {
        using var session = workspace.Engine.Connect();
        return new HoldingChecks(workspace.Definitions, session).Read().Count > 0;
    }

    private void RememberHoldingChecks()
    {
        using var session = workspace.Engine.Connect();
        new HoldingChecks(workspace.Definitions, session).Remember();
    }

    private bool Record(string step, Func<StepOutcome> work)
    {
        workspace.Feedback.StepStarted(step);
        return journal.Record(step, work).Failure is null;
    }

    /// <summary>Tells the listener a step's errors, and returns what meta.run keeps of the step.</summary>
    private StepOutcome EndStep(long? rows, IEnumerable<string> errors)
    {
        var messages = errors.ToList();
        messages.ForEach(listener.Failed);
        Failures.AddRange(messages);
        return new StepOutcome(rows, messages.Count == 0 ? null : string.Join('\n', messages));
    }
}
