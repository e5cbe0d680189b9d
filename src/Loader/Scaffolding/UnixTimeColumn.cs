using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Warehouse.Loader.Formats;
using Warehouse.Loader.Values;

namespace Warehouse.Loader.Scaffolding;

/// <summary>
/// Tells the columns of nested JSON that hold Unix times. An id can look the same, so the name must speak of time too.
/// </summary>
internal static partial class UnixTimeColumn
{
    public static bool MayBe(FileColumn column) =>
        column.RowsAt is not null && TimeName().IsMatch(SafeNames.From(column.Name));

    public static DateTime? TimeOf(string text) =>
        new NumberParser(false).TryParse(Encoding.UTF8.GetBytes(text), mayBeFraction: false, out var number)
        && NumericTime.TryUnix(number, out var time)
            ? time.Clock
            : null;

    /// <summary>The time as ISO 8601, or null if the text is no Unix time.</summary>
    public static string? AsIso(string text) => TimeOf(text)?.ToString("O", CultureInfo.InvariantCulture);

    [GeneratedRegex("(^|_)(at|ts|time|timestamp|date|epoch|created|generated|updated|modified|reported|seen)(_|$)")]
    private static partial Regex TimeName();
}
