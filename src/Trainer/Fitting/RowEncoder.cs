using Warehouse.Trainer.Data;

namespace Warehouse.Trainer.Fitting;

/// <summary>
/// Writes a table's rows as sparse vectors, by codings that may have been learned from another table.
/// </summary>
internal sealed class RowEncoder
{
    /// <summary>
    /// Stands for NULL. It is below every real value, so that a tree can split it off. ML.NET's FastTree would drop a
    /// row that held NaN.
    /// </summary>
    public const float Missing = -1e30f;

    /// <summary>One row in this many is learned from without the groups that may be missing.</summary>
    private const int HideOneIn = 10;

    /// <summary>
    /// 2³² divided by the golden ratio. Its multiples spread the hidden rows evenly, without falling in step with any
    /// number of entities or hours.
    /// </summary>
    private const uint GoldenRatioStep = 2654435769;

    // A scaled number's slots are its value, a flag for NULL, and then a flag for each level.
    private const int NullFlagOffset = 1;
    private const int FirstLevelOffset = 2;
    private const int NoFlag = -1;

    private readonly EncodedColumn[] columns;

    /// <param name="hideable">
    /// Features to hide from a share of the rows: none, unless the rows are to be learned from.
    /// </param>
    public RowEncoder(FeatureCoding[] codings, FeatureTable table, IReadOnlyCollection<string> hideable)
    {
        columns = new EncodedColumn[codings.Length];
        foreach (var (index, coding) in codings.Index())
        {
            var column = table.Features[index];
            var slotOfCode = coding.Labels is { } known
                ? Array.ConvertAll(column.Labels!, label => Array.IndexOf(known, label))
                : null;
            columns[index] = new(column.Values, coding, Width, slotOfCode, hideable.Contains(coding.Name));
            var slotCount = coding.SlotNames().Count();
            if (coding.Labels is not null && slotCount > 1)
            {
                CategoryRanges.AddRange(Width, Width + slotCount - 1);
            }

            Width += slotCount;
        }
    }

    public int Width { get; }

    /// <summary>The most slots that one row fills.</summary>
    public int MostFilled => Math.Min(Width, 2 * columns.Length);

    /// <summary>The first and the last slot of each category, in turn.</summary>
    public List<int> CategoryRanges { get; } = [];

    /// <summary>Returns how many slots it filled, in rising order. The rest are zero.</summary>
    public int Encode(int row, Span<int> slots, Span<float> values)
    {
        var hides = unchecked((uint)row * GoldenRatioStep) < uint.MaxValue / HideOneIn;
        var count = 0;
        foreach (ref readonly var column in columns.AsSpan())
        {
            var value = hides && column.MayBeHidden ? float.NaN : column.Values[row];
            var isKnown = float.IsFinite(value);
            var flagOffset = NoFlag;
            if (column.SlotOfCode is not null)
            {
                flagOffset = isKnown ? column.SlotOfCode[(int)value] : NoFlag;
                if (flagOffset == NoFlag && column.Coding.HasOtherSlot)
                {
                    flagOffset = column.Coding.Labels!.Length;
                }
            }
            else if (column.Coding.Scaling is null)
            {
                slots[count] = column.FirstSlot;
                values[count] = isKnown ? value : Missing;
                count++;
            }
            else if (isKnown)
            {
                slots[count] = column.FirstSlot;
                values[count] = column.Coding.Scaling.Apply(value);
                count++;
                var level = column.Coding.Levels.AsSpan().IndexOf(value);
                flagOffset = level >= 0 ? FirstLevelOffset + level : NoFlag;
            }
            else
            {
                flagOffset = NullFlagOffset;
            }

            if (flagOffset != NoFlag)
            {
                slots[count] = column.FirstSlot + flagOffset;
                values[count] = 1;
                count++;
            }
        }

        return count;
    }

    /// <param name="SlotOfCode">For a category, each value's offset from the first slot, or -1 if it has none.</param>
    private readonly record struct EncodedColumn(
        float[] Values,
        FeatureCoding Coding,
        int FirstSlot,
        int[]? SlotOfCode,
        bool MayBeHidden
    );
}
