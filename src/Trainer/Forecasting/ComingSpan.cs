using Warehouse.Trainer.Data;

namespace Warehouse.Trainer.Forecasting;

/// <summary>The first and the last time of the rows that a view gives one entity to score.</summary>
internal readonly record struct ComingSpan(DateTime Origin, DateTime Last)
{
    /// <summary>A key for the entity of a row. A dictionary takes no null, and no label holds this character.</summary>
    public static string KeyOf(FeatureTable table, int row) => table.EntityOf(row) ?? "\0";

    public static Dictionary<string, ComingSpan> ByEntity(FeatureTable coming) =>
        coming
            .AllRows()
            .GroupBy(row => KeyOf(coming, row), row => coming.Times[row])
            .ToDictionary(times => times.Key, times => new ComingSpan(times.First(), times.Last()));

    /// <summary>How many whole weeks a time must go back to be within the horizon.</summary>
    public int WeeksStaleAt(DateTime time) =>
        time <= Last ? 0 : (int)Math.Ceiling((time - Last).TotalHours / StaleFeatures.HoursInWeek);
}
