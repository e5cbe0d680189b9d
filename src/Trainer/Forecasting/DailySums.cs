using Warehouse.Trainer.Data;
using Warehouse.Trainer.Models;

namespace Warehouse.Trainer.Forecasting;

/// <summary>The predictions that add up to one day of an entity, or of a total of entities.</summary>
/// <param name="Name">The entity, or the value of the model's total_by.</param>
internal sealed record DaySum(string? Name, DateTime Day, List<Predicted> Parts)
{
    public float Value => (float)Parts.Sum(part => (double)part.Value);

    public int Weeks => Parts.Max(part => part.Weeks);
}

/// <summary>
/// Groups predictions into days. A part of a day is left out, because its sum would look like a low day.
/// </summary>
internal sealed class DailySums(ModelDefinition model, FeatureTable table, TimeSpan step)
{
    /// <summary>The shortest time between two rows.</summary>
    public static TimeSpan StepOf(FeatureTable table) =>
        table
            .Times.Zip(table.Times.Skip(1), (earlier, later) => later - earlier)
            .Where(gap => gap > TimeSpan.Zero)
            .Min();

    public List<DaySum> ByEntity(IEnumerable<Predicted> predictions)
    {
        var stepsInDay = (int)(TimeSpan.FromDays(1) / step);
        return
        [
            .. predictions
                .GroupBy(prediction =>
                    (Code: table.Entities.Values[prediction.Row], Day: table.Times[prediction.Row].Date)
                )
                .Where(day => day.Count() >= stepsInDay)
                .Select(day => new DaySum(table.EntityOf(day.First().Row), day.Key.Day, [.. day])),
        ];
    }

    /// <summary>A model of a single series has no totals.</summary>
    public List<DaySum> Totals(List<DaySum> entityDays)
    {
        if (model.Entity is null)
        {
            return [];
        }

        var names = model.TotalBy is null ? null : table.Named[model.TotalBy];
        return
        [
            .. entityDays
                .GroupBy(day => (Name: names?.TextAt(day.Parts[0].Row), day.Day))
                .Select(days => new DaySum(days.Key.Name, days.Key.Day, [.. days.SelectMany(day => day.Parts)])),
        ];
    }

    /// <summary>Predictions of rows that have targets, at every grain.</summary>
    public Dictionary<Grain, List<Outcome>> OutcomesOf(List<Predicted> predictions)
    {
        Outcome OutcomeOf(DaySum day) => new(day.Weeks, day.Value, day.Parts.Sum(part => table.Targets[part.Row]));

        var entityDays = ByEntity(predictions);
        return new()
        {
            [Grain.Row] = predictions.ConvertAll(row => new Outcome(row.Weeks, row.Value, table.Targets[row.Row])),
            [Grain.EntityDay] = entityDays.ConvertAll(OutcomeOf),
            [Grain.TotalDay] = Totals(entityDays).ConvertAll(OutcomeOf),
        };
    }
}
