using System.Globalization;

namespace Warehouse.Pipeline.Verifying;

/// <summary>
/// Compares two sets of rows, whatever their order. A row is its values between bars. Numbers may differ in their last
/// digits, as sums of floats do with the order of adding.
/// </summary>
internal static class RowComparison
{
    public const double RelativeTolerance = 1e-9;

    // Rows are paired by their values to four decimals. The offset keeps round numbers away from a rounding boundary.
    private const double PairingScale = 1e4;
    private const double PairingOffset = 0.3183;

    /// <summary>Describes the first difference, or gives null if there is none.</summary>
    public static string? FirstDifference(IReadOnlyList<string> expected, IReadOnlyList<string> actual)
    {
        if (expected.Count != actual.Count)
        {
            return $"it has {actual.Count} rows, not {expected.Count}";
        }

        foreach (var (expectedRow, actualRow) in Sorted(expected).Zip(Sorted(actual)))
        {
            var cellsAreClose = expectedRow.Split('|').Zip(actualRow.Split('|'), AreClose);
            if (cellsAreClose.Contains(false))
            {
                return $"it has the row {actualRow}, not {expectedRow}";
            }
        }

        return null;
    }

    private static IEnumerable<string> Sorted(IEnumerable<string> rows) =>
        rows.OrderBy(row => string.Join('|', row.Split('|').Select(Rounded)), StringComparer.Ordinal);

    private static string Rounded(string cell) =>
        IsNumber(cell, out var value)
            ? Math.Round((value * PairingScale) + PairingOffset).ToString("F0", CultureInfo.InvariantCulture)
            : cell;

    private static bool AreClose(string expectedCell, string actualCell)
    {
        if (expectedCell == actualCell)
        {
            return true;
        }

        return IsNumber(expectedCell, out var expected)
            && IsNumber(actualCell, out var actual)
            && Math.Abs(expected - actual) <= RelativeTolerance * Math.Max(1, Math.Abs(expected));
    }

    private static bool IsNumber(string cell, out double value) =>
        double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
}
