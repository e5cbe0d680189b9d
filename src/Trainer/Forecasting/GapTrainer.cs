using Warehouse.Trainer.Data;
using Warehouse.Trainer.Evaluation;
using Warehouse.Trainer.Fitting;
using Warehouse.Trainer.Learners;
using Warehouse.Trainer.Models;

namespace Warehouse.Trainer.Forecasting;

/// <summary>
/// Teaches a model to forecast from history that is weeks old. A trial fit learns from the rows before the validation
/// period. Its errors there give intervals, which are tested with it on the test period. The fit that serves then
/// learns from all the rows, and its intervals from the errors of both periods.
/// </summary>
internal sealed class GapTrainer(Experiment experiment, TimeSplit split)
{
    /// <summary>Stale rows are copied to be predicted, so they are taken in parts.</summary>
    private const int RowsAtOnce = 250_000;

    private readonly FeatureTable table = experiment.Table;
    private readonly StaleFeatures stale = new(experiment.Model, experiment.Table);
    private readonly ModelDefinition definition = StaleFeatures.GapDefinitionOf(experiment.Model);

    public (GapModel Model, Backtest Backtest) Train(Candidate chosen)
    {
        var model = experiment.Model;
        var entry = model.GapLearner is null
            ? chosen.Learned!.Entry
            : LearnerCatalog.EntryOf(model, model.GapLearner, experiment.Workspace.Feedback);
        var validation = split.Folds[0];
        var test = split.Final.Judged;
        var trial = Fit(entry, validation.Training);

        int[] validationRows = [.. validation.Judged.Rows()];
        var validatedNear = WithinHorizon(validation.Judged, experiment.Predict(chosen.Learned!.Trial, validationRows));
        var testedNear = WithinHorizon(test, chosen.TestPredictions);
        var testedFar = AcrossGaps(trial, test);

        var step = DailySums.StepOf(table);
        var sums = new DailySums(model, table, step);
        var validated = OutcomesOf(sums, validatedNear, AcrossGaps(trial, validation.Judged));
        var tested = OutcomesOf(sums, testedNear, testedFar);

        var trialIntervals = LeadIntervals.Fit(model, step, ByGrain(validated));
        var backtester = new Backtester(experiment, split);
        var backtest = new Backtest(
            backtester.ScoresOf([.. testedNear, .. testedFar], chosen.Scores.Learner, entry.Learner.Name),
            [.. ByGrain(tested).SelectMany(ofGrain => backtester.CoverageOf(ofGrain.Key, ofGrain, trialIntervals))]
        );
        var intervals = LeadIntervals.Fit(model, step, ByGrain([.. validated, .. tested]));
        return (new(Fit(entry, new(0, table.Count)), intervals), backtest);
    }

    private static List<Predicted> WithinHorizon(RowRange rows, float[] values) =>
        [.. rows.Rows().Zip(values, (row, value) => new Predicted(row, Weeks: 0, value))];

    /// <summary>The two kinds are summed apart, since each has a prediction for the same hours.</summary>
    private static List<KeyValuePair<Grain, List<Outcome>>> OutcomesOf(
        DailySums sums,
        List<Predicted> near,
        List<Predicted> far
    ) => [.. sums.OutcomesOf(near), .. sums.OutcomesOf(far)];

    private static ILookup<Grain, Outcome> ByGrain(List<KeyValuePair<Grain, List<Outcome>>> outcomes) =>
        outcomes
            .SelectMany(list => list.Value, (list, outcome) => (Grain: list.Key, Outcome: outcome))
            .ToLookup(entry => entry.Grain, entry => entry.Outcome);

    /// <summary>Fits on a sample of the rows, each made stale by a number of weeks drawn at random.</summary>
    private FittedModel? Fit(LearnerEntry entry, RowRange range)
    {
        var random = new Random(1);
        List<StaleRow> rows = [];
        foreach (var row in RowSample.MostUseful([.. range.Rows()], entry.MostRows))
        {
            var mostWeeks = WeeksBetween(table.Times[0], table.Times[row]);
            if (mostWeeks > 0 && stale.Of(row, random.Next(1, mostWeeks + 1)) is { Source: not null } found)
            {
                rows.Add(found);
            }
        }

        if (rows.Count < TimeSplit.FewestTrainingRows)
        {
            return null;
        }

        var gap = new Experiment(definition, stale.TableOf([.. rows], definition), experiment.Workspace);
        return gap.Fit(entry, new(0, rows.Count));
    }

    /// <summary>
    /// Predicts each day at one lead, so that the day's rows can be summed. No forecast starts before the validation
    /// period, because the trial fit has learned from what happened until then.
    /// </summary>
    private List<Predicted> AcrossGaps(FittedModel? trial, RowRange range)
    {
        if (trial is null)
        {
            return [];
        }

        var earliest = table.Times[split.Folds[0].Judged.Start];
        var random = new Random(1);
        List<StaleRow> rows = [];
        foreach (var day in range.Rows().GroupBy(row => table.Times[row].Date))
        {
            var mostWeeks = WeeksBetween(earliest, day.Key);
            if (mostWeeks > 0)
            {
                var weeks = random.Next(1, mostWeeks + 1);
                rows.AddRange(day.Select(row => stale.Of(row, weeks)).Where(found => found.Source is not null));
            }
        }

        List<Predicted> predictions = [];
        foreach (var part in rows.Chunk(RowsAtOnce))
        {
            var gap = new Experiment(definition, stale.TableOf(part, definition), experiment.Workspace);
            var values = gap.Predict(trial, gap.Table.AllRows());
            predictions.AddRange(part.Zip(values, (row, value) => new Predicted(row.Row, row.Weeks, value)));
        }

        return predictions;
    }

    private static int WeeksBetween(DateTime earlier, DateTime later) =>
        Math.Min(StaleFeatures.MostWeeks, (int)((later - earlier).TotalHours / StaleFeatures.HoursInWeek));
}
