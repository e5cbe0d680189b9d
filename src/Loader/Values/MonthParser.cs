using System.Globalization;
using System.Text;

namespace Warehouse.Loader.Values;

/// <summary>Reads a month with no day, or as a spreadsheet saves one.</summary>
internal static class MonthParser
{
    /// <summary>A spreadsheet adds the day, which is the 1st, and so shows whether it comes before the month.</summary>
    private static readonly string[] Formats =
    [
        "yyyy-M",
        "yyyy/M",
        "M/yyyy",
        "MMM-yy",
        "MMM-yyyy",
        "MMM yyyy",
        "MMMM yyyy",
        "M/'1'/yyyy",
        "M/'01'/yyyy",
        "'1'/M/yyyy",
        "'01'/M/yyyy",
        "'01'.M.yyyy",
    ];

    public static bool TryParse(ReadOnlySpan<byte> field, out DateTime month) =>
        DateTime.TryParseExact(
            Encoding.UTF8.GetString(field),
            Formats,
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out month
        );
}
