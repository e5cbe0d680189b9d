namespace Warehouse.Trainer;

/// <summary>How features become a learner's vector: a slot for each number, then a slot for each value of each category.</summary>
/// <param name="Categories">For each feature, null if it is a number, or else the values that have a slot.</param>
internal sealed record FeatureEncoding(string[] Features, string[]?[] Categories)
{
    /// <summary>The commonest values get a slot. The rest are treated like a value never seen, or NULL: all slots are zero.</summary>
    private const int MostValuesInCategory = 500;

    public static FeatureEncoding Learn(ModelDefinition model, FeatureTable table, RowRange rows) =>
        new([.. model.AllFeatures().Select(feature => feature.Name)], Array.ConvertAll(table.Features, column => CommonValues(column, rows)));

    private static string[]? CommonValues(ValueColumn column, RowRange rows)
    {
        if (column.Labels is not { } labels)
        {
            return null;
        }

        var counts = new int[labels.Length];
        foreach (var code in rows.Of(column.Values))
        {
            if (!float.IsNaN(code))
            {
                counts[(int)code]++;
            }
        }

        return [.. labels.Zip(counts).Where(value => value.Second > 0).OrderByDescending(value => value.Second).Take(MostValuesInCategory).Select(value => value.First)];
    }
}
