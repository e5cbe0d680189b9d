using System.Globalization;
using Warehouse.Trainer;

namespace Warehouse.Pipeline.Configuration;

/// <summary>Reads the day of a forecast as it is written after --as-of and in warehouse.json.</summary>
internal static class AsOfText
{
    public const string Today = "today";
    public const string Expected = "a date such as 2024-06-03, today or end_of_data";

    private const string EndOfData = "end_of_data";

    // A forecast looks back and ahead from its day, which must stay within what every engine's dates hold.
    private const int FirstYear = 1900;
    private const int LastYear = 9000;

    /// <param name="asOf">Null for the end of the data.</param>
    public static bool TryParse(string text, AsOfSource source, DateOnly today, out AsOf? asOf)
    {
        asOf = null;
        if (text == Today)
        {
            asOf = new(today, source == AsOfSource.Flag ? source : AsOfSource.Clock);
        }
        else if (
            DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day)
            && day.Year is >= FirstYear and <= LastYear
        )
        {
            asOf = new(day, source);
        }

        return asOf is not null || text == EndOfData;
    }
}
