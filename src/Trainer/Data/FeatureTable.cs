namespace Warehouse.Trainer;

/// <summary>
/// A feature view's rows by column, in order of time. The order depends on the values alone, never on the engine, as
/// the learners sample rows by position.
/// </summary>
/// <param name="Features">In the order of <see cref="ModelDefinition.AllFeatures"/>.</param>
/// <param name="Named">The features and the other columns, by name.</param>
internal sealed record FeatureTable(DateTime[] Times, double[] Targets, ValueColumn Entities, ValueColumn[] Features, IReadOnlyDictionary<string, ValueColumn> Named)
{
    public int Count => Times.Length;
}

/// <param name="Values">The numbers, or for text each value's place in <paramref name="Labels"/>. NULL is NaN.</param>
/// <param name="Labels">For text, the distinct values in ordinal order.</param>
internal sealed record ValueColumn(float[] Values, string[]? Labels);

/// <summary>The rows of a <see cref="FeatureTable"/> from one up to, but not including, another.</summary>
internal readonly record struct RowRange(int Start, int End)
{
    public int Count => End - Start;

    public IEnumerable<int> Rows() => Enumerable.Range(Start, Count);

    public ReadOnlySpan<T> Of<T>(T[] column) => column.AsSpan(Start, Count);
}
