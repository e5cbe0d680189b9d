using Warehouse.Trainer.Data;
using Warehouse.Trainer.Models;

namespace Warehouse.Trainer.Forecasting;

/// <summary>
/// A row that lies whole weeks beyond the horizon, and the same entity's row that many weeks earlier.
/// </summary>
/// <param name="Source">Null where the view has no such row.</param>
internal readonly record struct StaleRow(int Row, int Weeks, int? Source);

/// <summary>
/// Gives rows the features that they would have had weeks earlier. A view's history is only ever one horizon old, and
/// the row of an earlier week holds exactly the older history, for the same weekday and hour. Training and scoring both
/// go through here, so a model learns from features as stale as those that it is later given.
/// </summary>
internal sealed class StaleFeatures(ModelDefinition model, FeatureTable table)
{
    public const int HoursInWeek = 168;

    /// <summary>Enough for the longest gap and the days ahead, after a horizon of any length.</summary>
    public const int MostWeeks = 14;

    private const string WeeksFeature = "weeks_stale";

    /// <summary>The definition of the gap's fit, whose features include the changes and the weeks.</summary>
    public static ModelDefinition GapDefinitionOf(ModelDefinition model)
    {
        var lead = new FeatureGroup { Group = "lead", Numbers = [WeeksFeature] };
        return model with { Features = [.. model.Features.Select(AsPlainGroup), lead] };

        static FeatureGroup AsPlainGroup(FeatureGroup group) =>
            group.Timing == FeatureTiming.Change
                ? group with
                {
                    Timing = FeatureTiming.Known,
                    Numbers = [.. group.Numbers.Select(ChangeNameOf)],
                }
                : group;
    }

    public StaleRow Of(int row, int weeks)
    {
        var age = TimeSpan.FromHours(weeks * HoursInWeek);
        var time = table.Times[row];
        return new(row, weeks, time.Ticks < age.Ticks ? null : table.RowAt(time - age, sameEntityAs: row));
    }

    /// <summary>A table of these rows alone.</summary>
    /// <param name="definition">The model's own definition, or its gap's.</param>
    public FeatureTable TableOf(StaleRow[] stale, ModelDefinition definition)
    {
        var rows = Array.ConvertAll(stale, entry => entry.Row);
        var named = new Dictionary<string, ValueColumn>(StringComparer.OrdinalIgnoreCase);
        foreach (var feature in model.AllFeatures())
        {
            var column = table.Named[feature.Name];
            named[feature.Name] = feature.Timing == FeatureTiming.History ? Earlier(column, stale) : column.Only(rows);
        }

        foreach (var name in model.ChangingColumns())
        {
            var values = table.Named[name].Values;
            var changes = Array.ConvertAll(stale, entry => values[entry.Row] - ValueAt(values, entry.Source));
            named[ChangeNameOf(name)] = new(changes, Labels: null);
        }

        named[WeeksFeature] = new(Array.ConvertAll(stale, entry => (float)entry.Weeks), Labels: null);

        // An outlier flag that is also a history feature keeps its earlier value, so it can mark a lack of history.
        if (model.Outlier is not null)
        {
            named.TryAdd(model.Outlier, table.Named[model.Outlier].Only(rows));
        }

        return new(
            Array.ConvertAll(rows, row => table.Times[row]),
            table.TargetsOf(rows),
            table.Entities.Only(rows),
            [.. definition.AllFeatures().Select(feature => named[feature.Name])],
            named
        );
    }

    private static string ChangeNameOf(string column) => $"change in {column}";

    private static ValueColumn Earlier(ValueColumn column, StaleRow[] stale) =>
        column with
        {
            Values = Array.ConvertAll(stale, entry => ValueAt(column.Values, entry.Source)),
        };

    private static float ValueAt(float[] values, int? row) => row is null ? float.NaN : values[row.Value];
}
