using Warehouse.Database;
using Warehouse.Trainer.Data;
using Warehouse.Trainer.Fitting;
using Warehouse.Trainer.Forecasting;
using Warehouse.Trainer.Models;

namespace Warehouse.Trainer.Scoring;

/// <summary>Predicts a model's coming rows, as far as a scoring reaches, with their intervals and daily sums.</summary>
internal sealed class Forecaster(ISession session, Workspace workspace, ServingModel serving, ModelDefinition model)
{
    private readonly FeatureReader reader = new(session, workspace, model);

    private FittedModel Near => field ??= serving.Load(session);

    private GapModel Gap => field ??= serving.LoadGap(session);

    /// <summary>The rows that the view gives to score when it is asked for no more.</summary>
    public FeatureTable ReadComing() => reader.ToScore();

    public Forecast Forecast(FeatureTable coming, Reach reach)
    {
        if (coming.Count == 0)
        {
            return new([], [], AsOf: null);
        }

        var spans = ComingSpan.ByEntity(coming);
        if (!model.CrossesGaps)
        {
            var rows = new ForecastRows(model, coming, spans, step: TimeSpan.FromHours(1));
            var near = PredictNear(coming, coming.AllRows());
            return new(
                [.. near.Select(row => rows.Of(row, Estimate.Of(row.Value, Near.Recipe.Interval)))],
                [],
                AsOf: null
            );
        }

        var table = reach.AsOf is null ? coming : ReadThrough(reach.AsOf, coming);
        var predictions = Predict(table, spans, reach.AsOf);
        return new ForecastRows(model, table, spans, Gap.Intervals.Step).WithDays(
            predictions,
            Gap.Intervals,
            reach.AsOf?.Day
        );
    }

    /// <summary>
    /// After a horizon of under a week, a row takes its history from the last week that has happened.
    /// </summary>
    private FeatureTable ReadThrough(AsOf asOf, FeatureTable coming)
    {
        var table = reader.Extended(
            coming.Times[0].AddHours(-StaleFeatures.HoursInWeek),
            asOf.OldestOrigin,
            asOf.Until
        );
        if (table.Times[^1] + Gap.Intervals.Step < asOf.Until)
        {
            workspace.Feedback.Warn(
                $"{model.View} has no rows as late as ml.forecast_scope asks for, "
                    + $"so the forecast of {model.Name} stops short."
            );
        }

        return table;
    }

    private List<Predicted> Predict(FeatureTable table, Dictionary<string, ComingSpan> spans, AsOf? asOf)
    {
        var stale = new StaleFeatures(model, table);
        List<int> near = [];
        List<StaleRow> far = [];
        foreach (var row in table.AllRows())
        {
            var time = table.Times[row];
            if (!spans.TryGetValue(ComingSpan.KeyOf(table, row), out var span) || time < span.Origin)
            {
                continue;
            }

            // Only a date on the command line cuts the horizon short.
            var weeks = span.WeeksStaleAt(time);
            var isPastTheWeek = time >= asOf?.Until;
            if (weeks == 0 && !(isPastTheWeek && asOf!.Source == AsOfSource.Flag))
            {
                near.Add(row);
            }
            else if (!isPastTheWeek && span.Origin >= asOf?.OldestOrigin)
            {
                far.Add(stale.Of(row, weeks));
            }
        }

        return [.. PredictNear(table, [.. near]).Concat(PredictFar(stale, [.. far])).OrderBy(row => row.Row)];
    }

    private IEnumerable<Predicted> PredictNear(FeatureTable table, int[] rows)
    {
        var values = rows.Length == 0 ? [] : Near.Predict(table, rows, workspace.Resources.Threads);
        return rows.Zip(values, (row, value) => new Predicted(row, Weeks: 0, value));
    }

    private IEnumerable<Predicted> PredictFar(StaleFeatures stale, StaleRow[] rows)
    {
        if (rows.Length == 0)
        {
            return [];
        }

        if (Gap.Fit is null)
        {
            workspace.Feedback.Warn(
                $"{model.Name} had too short a history to learn a gap from, so it treats stale features as fresh, "
                    + "and its intervals are too narrow."
            );
        }

        var table = stale.TableOf(rows, Gap.Fit is null ? model : StaleFeatures.GapDefinitionOf(model));
        var values = (Gap.Fit ?? Near).Predict(table, table.AllRows(), workspace.Resources.Threads);
        return rows.Zip(values, (row, value) => new Predicted(row.Row, row.Weeks, value));
    }
}
