using Warehouse.Trainer.Data;
using Warehouse.Trainer.Forecasting;
using Warehouse.Trainer.Models;

namespace Warehouse.Trainer.Scoring;

/// <summary>Turns predictions for a table's rows into the rows and days of a forecast, with their leads.</summary>
internal sealed class ForecastRows(
    ModelDefinition model,
    FeatureTable table,
    Dictionary<string, ComingSpan> spans,
    TimeSpan step
)
{
    private const int LongestConditions = 100;

    public ForecastRow Of(Predicted prediction, Estimate estimate)
    {
        var row = prediction.Row;
        return new(table.EntityOf(row), table.Times[row], LeadHoursOf(row), estimate, ConditionsOf(row));
    }

    public Forecast WithDays(List<Predicted> predictions, LeadIntervals intervals, DateOnly? asOf)
    {
        ForecastDay DayOf(DaySum sum, Grain grain) =>
            new(
                IsTotal: grain == Grain.TotalDay,
                sum.Name,
                sum.Day,
                sum.Parts.Max(part => LeadHoursOf(part.Row)),
                intervals.Around(grain, sum.Weeks, sum.Value),
                sum.Parts.GroupBy(part => ConditionsOf(part.Row)).MaxBy(same => same.Count())!.Key
            );

        var sums = new DailySums(model, table, step);
        var entityDays = sums.ByEntity(predictions);
        return new(
            predictions.ConvertAll(row => Of(row, intervals.Around(Grain.Row, row.Weeks, row.Value))),
            [
                .. entityDays.Select(sum => DayOf(sum, Grain.EntityDay)),
                .. sums.Totals(entityDays).Select(sum => DayOf(sum, Grain.TotalDay)),
            ],
            asOf
        );
    }

    private int LeadHoursOf(int row) =>
        (int)Math.Ceiling((table.Times[row] + step - spans[ComingSpan.KeyOf(table, row)].Origin).TotalHours);

    private string? ConditionsOf(int row)
    {
        var text = model.Conditions is null ? null : table.Named[model.Conditions].TextAt(row);
        return text?.Length > LongestConditions ? text[..LongestConditions] : text;
    }
}
