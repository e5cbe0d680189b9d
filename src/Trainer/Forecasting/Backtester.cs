using Warehouse.Trainer.Evaluation;
using Warehouse.Trainer.Models;

namespace Warehouse.Trainer.Forecasting;

/// <summary>A row of ml.lead_score.</summary>
internal sealed record LeadScore(int LeadHours, string Learner, bool IsBaseline, long Rows, double Rmse, double Mae);

/// <summary>A row of ml.coverage.</summary>
internal sealed record Coverage(Grain Grain, int LeadHours, double LevelFrom, long Rows, long Below, long Above);

/// <summary>How a model did on the test period, by lead and by level.</summary>
internal sealed record Backtest(IReadOnlyList<LeadScore> Scores, IReadOnlyList<Coverage> Coverage)
{
    public static Backtest None { get; } = new([], []);
}

/// <summary>Measures the errors and the intervals of predictions for the test period, lead by lead.</summary>
internal sealed class Backtester(Experiment experiment, TimeSplit split)
{
    private readonly ModelDefinition model = experiment.Model;

    /// <summary>The coverage by level of a model that does not cross gaps.</summary>
    public Backtest WithinHorizon(Candidate chosen)
    {
        if (chosen.Learned!.Tested.Recipe.Interval is not { } interval)
        {
            return Backtest.None;
        }

        var outcomes = split
            .Final.Judged.Rows()
            .Zip(chosen.TestPredictions, (row, value) => new Outcome(Weeks: 0, value, experiment.Table.Targets[row]));
        var intervals = new LeadIntervals(TimeSpan.Zero, [new(Grain.Row, FromWeeks: 0, interval)]);
        return new([], CoverageOf(Grain.Row, outcomes, intervals));
    }

    /// <summary>Scores the learner and every baseline on the same rows, with history that is equally stale.</summary>
    public List<LeadScore> ScoresOf(IEnumerable<Predicted> predictions, string nearLearner, string gapLearner)
    {
        List<LeadScore> scores = [];
        foreach (var lead in predictions.GroupBy(prediction => prediction.Weeks).OrderBy(lead => lead.Key))
        {
            int[] rows = [.. lead.Select(prediction => prediction.Row)];
            var actual = experiment.Table.TargetsOf(rows);
            LeadScore ScoreOf(string name, bool isBaseline, float[] values)
            {
                var measured = RegressionScores.Measure(actual, values);
                return new(LeadHoursOf(lead.Key), name, isBaseline, rows.Length, measured["rmse"], measured["mae"]);
            }

            var learner = lead.Key == 0 ? nearLearner : gapLearner;
            scores.Add(ScoreOf(learner, isBaseline: false, [.. lead.Select(prediction => prediction.Value)]));

            var stale = new StaleFeatures(model, experiment.Table);
            var sources = lead.Key == 0 ? rows : Array.ConvertAll(rows, row => stale.Of(row, lead.Key).Source!.Value);
            foreach (var baseline in model.Baselines)
            {
                var values = PredictBaseline(baseline, IsKnownInAdvance(baseline) ? rows : sources);
                scores.Add(ScoreOf(baseline.Name, isBaseline: true, values));
            }
        }

        return scores;
    }

    public List<Coverage> CoverageOf(Grain grain, IEnumerable<Outcome> outcomes, LeadIntervals intervals)
    {
        List<Coverage> coverage = [];
        foreach (var cell in outcomes.GroupBy(outcome => (outcome.Weeks, Level: LevelOf(outcome.Predicted))))
        {
            var judged = cell.Select(outcome =>
                    (outcome.Actual, Estimate: intervals.Around(grain, outcome.Weeks, outcome.Predicted))
                )
                .Where(entry => entry.Estimate.Lower is not null)
                .ToList();
            if (judged.Count > 0)
            {
                var below = judged.Count(entry => entry.Actual < entry.Estimate.Lower);
                var above = judged.Count(entry => entry.Actual > entry.Estimate.Upper);
                coverage.Add(new(grain, LeadHoursOf(cell.Key.Weeks), cell.Key.Level, judged.Count, below, above));
            }
        }

        return coverage;
    }

    /// <summary>The greatest power of two that is no more than the prediction's size, or 0 below 1.</summary>
    private static double LevelOf(float predicted) => Math.Abs(predicted) < 1 ? 0 : Math.Pow(2, Math.ILogB(predicted));

    private float[] PredictBaseline(BaselineDefinition baseline, int[] rows) =>
        new Baselines(model, experiment.Table).Predict(baseline, split.Folds[0].Training, rows);

    private bool IsKnownInAdvance(BaselineDefinition baseline)
    {
        var known = model.AllFeatures().Where(feature => feature.Timing == FeatureTiming.Known);
        return !baseline.Columns.Except(known.Select(feature => feature.Name), StringComparer.OrdinalIgnoreCase).Any();
    }

    private int LeadHoursOf(int weeks) => model.HorizonHours + (weeks * StaleFeatures.HoursInWeek);
}
