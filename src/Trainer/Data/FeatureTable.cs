using Warehouse.Trainer.Models;

namespace Warehouse.Trainer.Data;

/// <summary>
/// A feature view's rows by column, in order of time and entity. The order depends on the values alone, never on the
/// engine, as the learners sample rows by position.
/// </summary>
/// <param name="Targets">Zero in rows that are read to be scored.</param>
/// <param name="Features">In the order of <see cref="ModelDefinition.AllFeatures"/>.</param>
/// <param name="Named">The features and the other columns, by name.</param>
internal sealed record FeatureTable(
    DateTime[] Times,
    double[] Targets,
    ValueColumn Entities,
    ValueColumn[] Features,
    IReadOnlyDictionary<string, ValueColumn> Named
)
{
    public int Count => Times.Length;

    public int[] AllRows() => [.. Enumerable.Range(0, Count)];

    public double[] TargetsOf(int[] rows) => Array.ConvertAll(rows, row => Targets[row]);

    public string? EntityOf(int row) => Entities.TextAt(row);

    /// <summary>The row of the same entity at another time, or null if there is none. It is a binary search.</summary>
    public int? RowAt(DateTime time, int sameEntityAs)
    {
        var entity = Entities.Values[sameEntityAs];
        var low = 0;
        var high = Count;
        while (low < high)
        {
            var middle = low + ((high - low) / 2);
            var order =
                Times[middle] == time ? Entities.Values[middle].CompareTo(entity) : Times[middle].CompareTo(time);
            if (order == 0)
            {
                return middle;
            }

            (low, high) = order < 0 ? (middle + 1, high) : (low, middle);
        }

        return null;
    }

    /// <summary>A copy of some rows, to predict from.</summary>
    public FeatureTable Only(int[] rows) =>
        new(
            Array.ConvertAll(rows, row => Times[row]),
            TargetsOf(rows),
            Entities.Only(rows),
            Array.ConvertAll(Features, column => column.Only(rows)),
            new Dictionary<string, ValueColumn>()
        );

    /// <summary>The same rows, with NULL in every feature of the groups that may be missing.</summary>
    public FeatureTable WithoutOptional(ModelDefinition model)
    {
        var optional = model.OptionalFeatures();
        var nulls = Enumerable.Repeat(float.NaN, Count).ToArray();

        return this with
        {
            Features =
            [
                .. Features.Zip(model.AllFeatures(), (column, feature) =>
                    optional.Contains(feature.Name) ? column with { Values = nulls } : column
                ),
            ],
        };
    }
}
