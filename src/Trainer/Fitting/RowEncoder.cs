namespace Warehouse.Trainer;

/// <summary>Writes a table's rows as vectors, by a <see cref="FeatureEncoding"/> that may have been learned from another table.</summary>
internal sealed class RowEncoder
{
    /// <summary>Below every real value, so that a tree can split it off. ML.NET's FastTree would drop a row that held NaN.</summary>
    private const float Missing = -1e30f;

    /// <summary>One row in this many is learned from without the groups that may be missing.</summary>
    private const int HideOneIn = 10;

    private readonly (float[] Values, int Slot, int[]? SlotOfCode, bool MayBeHidden)[] columns;

    /// <param name="hideable">Features to hide from a share of the rows: none, unless the rows are to be learned from.</param>
    public RowEncoder(FeatureEncoding encoding, FeatureTable table, IReadOnlyCollection<string> hideable)
    {
        columns = new (float[], int, int[]?, bool)[encoding.Features.Length];
        foreach (var (index, column) in table.Features.Index())
        {
            var known = encoding.Categories[index];
            var slotOfCode = known is null ? null : Array.ConvertAll(column.Labels!, label => Array.IndexOf(known, label));
            columns[index] = (column.Values, Width, slotOfCode, hideable.Contains(encoding.Features[index]));
            if (known?.Length > 1)
            {
                CategoryRanges.AddRange(Width, Width + known.Length - 1);
            }

            Width += Math.Max(1, known?.Length ?? 1);
        }
    }

    public int Width { get; }

    /// <summary>The first and the last slot of each category, in turn.</summary>
    public List<int> CategoryRanges { get; } = [];

    public void Encode(int row, Span<float> vector)
    {
        // Steps of the golden ratio spread the hidden rows evenly, in step with no number of entities or hours.
        var hides = unchecked((uint)row * 2654435769u) < uint.MaxValue / HideOneIn;
        vector.Clear();
        foreach (ref readonly var column in columns.AsSpan())
        {
            var value = hides && column.MayBeHidden ? float.NaN : column.Values[row];
            if (column.SlotOfCode is null)
            {
                vector[column.Slot] = float.IsFinite(value) ? value : Missing;
            }
            else if (!float.IsNaN(value) && column.SlotOfCode[(int)value] is var offset and >= 0)
            {
                vector[column.Slot + offset] = 1;
            }
        }
    }
}
