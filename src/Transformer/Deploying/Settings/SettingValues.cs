using System.Globalization;
using Warehouse.Dialect;
using Warehouse.Dialect.Conversions;

namespace Warehouse.Transformer.Deploying.Settings;

/// <summary>Reads a cell as a value of its column's type. It refuses what the column would round or cut.</summary>
internal static class SettingValues
{
    // The embedded engine and Fabric keep times to the microsecond.
    private const int MostSecondDigits = 6;
    private const int TickDigits = 7;
    private const int ExactDateTimeDigits = 2;

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    // 1/2/2024 is left out, because it is January in some countries and February in others.
    private static readonly string[] Dates = ["yyyy-M-d", "yyyy/M/d", "d.M.yyyy"];
    private static readonly string[] Times = ["H:mm", "H:mm:ss.FFFFFFF"];
    private static readonly string[] DatesWithTimes =
    [
        .. Dates,
        .. Dates.SelectMany(_ => Times, (date, time) => $"{date} {time}"),
        .. Times.Select(time => $"yyyy-M-dT{time}"),
    ];

    /// <summary>The value, or null where the text does not fit the type.</summary>
    public static object? Parse(string text, SqlType type, bool hasDecimalComma)
    {
        var number = hasDecimalComma ? text.Replace(',', '.') : text;
        return type switch
        {
            { IsText: true } => Fits(text, type) ? text : null,
            { Kind: SqlKind.Bit } => Flag(text),
            { IsInteger: true } => WholeNumber(text, type),
            { IsFloat: true } => Float(number, type),
            { IsNumber: true } => Decimal(number, type),
            { Kind: SqlKind.Time } => Time(text, type),
            { Kind: SqlKind.DateTimeOffset } => TimeWithOffset(text, type),
            { IsTemporal: true } => DateAndTime(text, type),
            { Kind: SqlKind.UniqueIdentifier } => Guid.TryParse(text, out var id) ? id : null,
            _ => Bytes(text, type),
        };
    }

    /// <summary>What a cell of this type must hold, for an error.</summary>
    public static string Expected(SqlType type) =>
        type switch
        {
            { IsText: true } => $"text that fits {type}",
            { Kind: SqlKind.Bit } => "1, 0, TRUE or FALSE",
            { IsInteger: true } => $"a whole number that fits {type}",
            { IsNumber: true } => $"a number that fits {type}",
            { Kind: SqlKind.Date } => "a date such as 2024-01-31",
            { Kind: SqlKind.Time } => $"a time such as 18:30:00 that fits {type}",
            { Kind: SqlKind.DateTimeOffset } => $"a time such as 2024-01-31 18:30:00-05:00 that fits {type}",
            { IsTemporal: true } => $"a time such as 2024-01-31 18:30:00 that fits {type}",
            _ => $"a value of the type {type}",
        };

    private static bool Fits(string text, SqlType type) =>
        HasRoom(type, text.Length)
        && !text.Contains('\0', StringComparison.Ordinal)
        && (type.IsUnicode || CodePage.Holds(text));

    private static bool HasRoom(SqlType type, int length) => type.Size == SqlType.Max || length <= type.Size;

    private static bool? Flag(string text) =>
        text.ToUpperInvariant() switch
        {
            "1" or "TRUE" => true,
            "0" or "FALSE" => false,
            _ => null,
        };

    private static object? WholeNumber(string text, SqlType type) =>
        type.Kind switch
        {
            SqlKind.TinyInt => byte.TryParse(text, Invariant, out var tiny) ? tiny : null,
            SqlKind.SmallInt => short.TryParse(text, Invariant, out var small) ? small : null,
            SqlKind.Int => int.TryParse(text, Invariant, out var usual) ? usual : null,
            _ => long.TryParse(text, Invariant, out var big) ? big : null,
        };

    private static double? Float(string text, SqlType type)
    {
        if (!double.TryParse(text, NumberStyles.Float, Invariant, out var number))
        {
            return null;
        }

        var stored = type.Kind == SqlKind.Real ? (float)number : number;
        return double.IsFinite(stored) ? stored : null;
    }

    private static decimal? Decimal(string text, SqlType type)
    {
        if (!decimal.TryParse(text, NumberStyles.Float, Invariant, out var number))
        {
            return null;
        }

        var wholeDigits = decimal.Truncate(Math.Abs(number)).ToString("#", Invariant).Length;
        var keepsFraction = decimal.Round(number, Math.Min(type.Scale, number.Scale)) == number;
        return keepsFraction && wholeDigits <= type.Size - type.Scale ? number : null;
    }

    private static TimeSpan? Time(string text, SqlType type) =>
        TimeOnly.TryParseExact(text, Times, Invariant, DateTimeStyles.None, out var time) && Keeps(type, time.Ticks)
            ? time.ToTimeSpan()
            : null;

    private static DateTime? DateAndTime(string text, SqlType type) =>
        DateTime.TryParseExact(text, DatesWithTimes, Invariant, DateTimeStyles.None, out var time)
        && Keeps(type, time.Ticks)
            ? time
            : null;

    private static DateTimeOffset? TimeWithOffset(string text, SqlType type)
    {
        var formats = Array.ConvertAll(DatesWithTimes, format => format + "K");
        var styles = DateTimeStyles.AssumeUniversal | DateTimeStyles.AllowInnerWhite;
        return DateTimeOffset.TryParseExact(text, formats, Invariant, styles, out var time) && Keeps(type, time.Ticks)
            ? time
            : null;
    }

    /// <summary>Whether the type holds a time without rounding it.</summary>
    private static bool Keeps(SqlType type, long ticks)
    {
        var digits = type.Kind == SqlKind.DateTime ? ExactDateTimeDigits : Math.Min(type.Scale, MostSecondDigits);
        var step = type.Kind switch
        {
            SqlKind.Date => TimeSpan.TicksPerDay,
            SqlKind.SmallDateTime => TimeSpan.TicksPerMinute,
            _ => (long)Math.Pow(10, TickDigits - digits),
        };
        return ticks % step == 0;
    }

    private static byte[]? Bytes(string text, SqlType type)
    {
        var digits = text.StartsWith("0x", StringComparison.OrdinalIgnoreCase) ? text[2..] : text;
        var isHex = digits.Length % 2 == 0 && digits.All(char.IsAsciiHexDigit);
        return isHex && HasRoom(type, digits.Length / 2) ? Convert.FromHexString(digits) : null;
    }
}
