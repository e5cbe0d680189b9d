using System.Globalization;
using Warehouse.Database;
using Warehouse.Dialect;

namespace Warehouse.Server.Data.Views;

/// <summary>Reads a filter's text as a value of its column's type, so that both engines compare it alike.</summary>
internal static class FilterValue
{
    private const NumberStyles PlainNumber = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint;

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    private static readonly string[] TimeFormats =
    [
        "yyyy-MM-dd",
        "yyyy-MM-dd HH:mm",
        "yyyy-MM-ddTHH:mm",
        "yyyy-MM-dd HH:mm:ss.FFFFFFF",
        "yyyy-MM-ddTHH:mm:ss.FFFFFFF",
    ];

    private static readonly string[] OffsetFormats = [.. TimeFormats.Select(format => format + "K")];

    public static object Of(Column column, string text) =>
        TryRead(column.Type, text)
        ?? throw new UsageException($"{column.Name} takes {Expected(column.Type)}, not {text.Quoted()}.");

    public static bool? Flag(string text) =>
        text.ToUpperInvariant() switch
        {
            "1" or "TRUE" => true,
            "0" or "FALSE" => false,
            _ => null,
        };

    private static object? TryRead(SqlType type, string text) =>
        type switch
        {
            { IsText: true } => text,
            { Kind: SqlKind.Bit } => Flag(text),
            { IsInteger: true } when long.TryParse(text, Invariant, out var whole) => whole,
            { Kind: SqlKind.Real } when float.TryParse(text, NumberStyles.Float, Invariant, out var real) =>
                float.IsFinite(real) ? real : null,
            { Kind: SqlKind.Float } when double.TryParse(text, NumberStyles.Float, Invariant, out var number) =>
                double.IsFinite(number) ? number : null,
            { Kind: SqlKind.Decimal }
            or { IsMoney: true } when decimal.TryParse(text, PlainNumber, Invariant, out var exact) => exact,
            { Kind: SqlKind.UniqueIdentifier } when Guid.TryParse(text, out var guid) => guid,
            { IsTemporal: true } => TryReadTime(type.Kind, text),
            _ => null,
        };

    private static object? TryReadTime(SqlKind kind, string text) =>
        kind switch
        {
            SqlKind.Date => DateOnly.TryParseExact(text, "yyyy-MM-dd", Invariant, default, out var day) ? day : null,
            SqlKind.Time => TimeOnly.TryParseExact(
                text,
                ["HH:mm", "HH:mm:ss.FFFFFFF"],
                Invariant,
                default,
                out var time
            )
                ? time.ToTimeSpan()
                : null,
            SqlKind.DateTimeOffset => DateTimeOffset.TryParseExact(
                text,
                OffsetFormats,
                Invariant,
                DateTimeStyles.AssumeUniversal,
                out var instant
            )
                ? instant
                : null,
            _ => DateTime.TryParseExact(text, TimeFormats, Invariant, default, out var moment) ? moment : null,
        };

    private static string Expected(SqlType type) =>
        type switch
        {
            { Kind: SqlKind.Bit } => "true or false",
            { IsInteger: true } => "a whole number",
            { IsNumber: true } => "a number such as 12.5",
            { Kind: SqlKind.Date } => "a date such as 2024-02-29",
            { Kind: SqlKind.Time } => "a time such as 06:30:00",
            { IsTemporal: true } => "a time such as 2024-02-29T06:30:00",
            { Kind: SqlKind.UniqueIdentifier } => "a GUID",
            _ => "only the filter .null",
        };
}
