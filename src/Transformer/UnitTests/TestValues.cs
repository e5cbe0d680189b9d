using System.Globalization;
using System.Text.RegularExpressions;
using Warehouse.Dialect;

namespace Warehouse.Transformer.UnitTests;

/// <summary>
/// Gives the values of a test and of a result one spelling for each type, so that 2.50 and 2.5 compare as equal.
/// </summary>
internal static partial class TestValues
{
    private const double RelativeTolerance = 1e-6;
    private const double AbsoluteTolerance = 1e-9;
    private const string DayFormat = "yyyy-MM-dd";
    private const string ClockFormat = "HH:mm:ss.FFFFFFF";

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;
    private static readonly string[] ClockFormats = ["HH:mm", ClockFormat];
    private static readonly string[] TimeFormats =
    [
        DayFormat,
        .. ClockFormats.Select(clock => $"{DayFormat} {clock}"),
        .. ClockFormats.Select(clock => $"{DayFormat}'T'{clock}"),
    ];

    /// <summary>The value in its one spelling, or null if a column of the type cannot hold it unchanged.</summary>
    public static string? Normalize(string text, SqlType type) =>
        type.Kind switch
        {
            SqlKind.Bit => Bit(text),
            SqlKind.TinyInt => Whole(text, byte.MinValue, byte.MaxValue),
            SqlKind.SmallInt => Whole(text, short.MinValue, short.MaxValue),
            SqlKind.Int => Whole(text, int.MinValue, int.MaxValue),
            SqlKind.BigInt => Whole(text, long.MinValue, long.MaxValue),
            SqlKind.Decimal or SqlKind.Money or SqlKind.SmallMoney => Exact(text, type),
            SqlKind.Real or SqlKind.Float => Float(text),
            SqlKind.Date => Time(text, [DayFormat], DayFormat),
            SqlKind.Time => Time(text, ClockFormats, ClockFormat),
            SqlKind.DateTimeOffset => TimeWithOffset(text),
            SqlKind.UniqueIdentifier => Guid.TryParse(text, out var guid) ? guid.ToString() : null,
            SqlKind.VarBinary => Bytes().IsMatch(text) ? text.ToLowerInvariant() : null,
            _ when type.IsTemporal => Time(text, TimeFormats, $"{DayFormat} {ClockFormat}"),
            _ when type.Size != SqlType.Max && text.Length > type.Size => null,
            _ => type.IsPadded ? text.TrimEnd(' ') : text,
        };

    /// <summary>What a NOT NULL column holds where a test gives it no value.</summary>
    public static string Neutral(SqlType type) =>
        type.Kind switch
        {
            SqlKind.Time => "00:00:00",
            SqlKind.UniqueIdentifier => Guid.Empty.ToString(),
            SqlKind.VarBinary => "0x",
            _ when type.IsTemporal => "2000-01-01",
            _ => type.IsNumber ? "0" : "",
        };

    public static bool AreEqual(string? expected, string? actual, SqlType type)
    {
        if (expected == actual || expected is null || actual is null || !type.IsFloat)
        {
            return expected == actual;
        }

        var wanted = double.Parse(expected, Invariant);
        var difference = Math.Abs(wanted - double.Parse(actual, Invariant));
        return difference <= Math.Max(AbsoluteTolerance, RelativeTolerance * Math.Abs(wanted));
    }

    private static string? Bit(string text) =>
        text switch
        {
            "1" or "true" => "1",
            "0" or "false" => "0",
            _ => null,
        };

    private static string? Whole(string text, long least, long most) =>
        long.TryParse(text, NumberStyles.Float, Invariant, out var number) && number >= least && number <= most
            ? number.ToString(Invariant)
            : null;

    private static string? Exact(string text, SqlType type)
    {
        if (!decimal.TryParse(text, NumberStyles.Float, Invariant, out var number))
        {
            return null;
        }

        var spelled = number.ToString("0.############################", Invariant);
        var digits = spelled.TrimStart('-', '0').Split('.');
        var places = digits is [_, var fraction] ? fraction.Length : 0;
        return places <= type.Scale && digits.First().Length <= type.Size - type.Scale ? spelled : null;
    }

    private static string? Float(string text) =>
        double.TryParse(text, NumberStyles.Float, Invariant, out var number) && double.IsFinite(number)
            ? number.ToString(Invariant)
            : null;

    private static string? Time(string text, string[] formats, string spelling) =>
        DateTime.TryParseExact(text, formats, Invariant, DateTimeStyles.None, out var time)
            ? time.ToString(spelling, Invariant)
            : null;

    private static string? TimeWithOffset(string text)
    {
        var formats = Array.ConvertAll(TimeFormats, format => format + "K");
        return DateTimeOffset.TryParseExact(text, formats, Invariant, DateTimeStyles.AssumeUniversal, out var time)
            ? time.ToString($"{DayFormat} {ClockFormat}zzz", Invariant)
            : null;
    }

    [GeneratedRegex(@"^0x([0-9a-fA-F]{2})*\z")]
    private static partial Regex Bytes();
}
