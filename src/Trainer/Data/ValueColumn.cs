using System.Globalization;

namespace Warehouse.Trainer.Data;

/// <summary>One column of a feature view, with a float for each row.</summary>
/// <param name="Values">The numbers, or for text each value's place in <paramref name="Labels"/>. NULL is NaN.</param>
/// <param name="Labels">For text, the distinct values in ordinal order.</param>
internal sealed record ValueColumn(float[] Values, string[]? Labels)
{
    public string? TextAt(int row) =>
        float.IsNaN(Values[row])
            ? null
            : Labels?[(int)Values[row]] ?? Values[row].ToString(CultureInfo.InvariantCulture);

    public ValueColumn Only(int[] rows) => this with { Values = Array.ConvertAll(rows, row => Values[row]) };
}
