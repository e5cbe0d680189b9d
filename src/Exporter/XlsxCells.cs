using System.Data.Common;
using System.Globalization;
using System.Text.RegularExpressions;
using SpreadCheetah;
using SpreadCheetah.Styling;
using Warehouse.Database;
using Warehouse.Dialect;

namespace Warehouse.Exporter;

/// <summary>
/// Turns values into a workbook's cells. It writes values only, so text is never a formula. What a cell cannot hold
/// exactly as a number or a date is text.
/// </summary>
internal static partial class XlsxCells
{
    /// <summary>The significant digits that a cell keeps.</summary>
    public const int ExactDigits = 15;

    private const int CellLetters = 32_767;

    // Excel counts a 29 February 1900, so readers disagree about the days before March.
    private static readonly DateTime FirstDay = new(1900, 3, 1);

    /// <summary>A value of the current row as a bool, a double, a DateTime or a string. Null stands for NULL.</summary>
    public static object? ValueOf(DbDataReader row, int index, Column column) =>
        row.GetValue(index) switch
        {
            DBNull => null,
            bool flag => flag,
            int whole => (double)whole,
            double number when double.IsFinite(number) => number,
            DateTime time when time >= FirstDay => time,
            TimeSpan time => time.TotalDays,
            _ => NumberOrText(ValueText.Of(row, index)!, column),
        };

    public static Cell Of(object? value, StyleId? style) =>
        value switch
        {
            bool flag => new(flag),
            double number => new(number, style),
            DateTime time => new(time, style),
            string text => new(NotXml().Replace(text, found => $"_x{(int)found.Value[0]:X4}_"), style),
            _ => default,
        };

    private static object NumberOrText(string text, Column column)
    {
        var fitsNumberCell = column.Type.IsNumber && IsExact(text);
        if (
            fitsNumberCell
            && double.TryParse(text, CultureInfo.InvariantCulture, out var number)
            && double.IsFinite(number)
        )
        {
            return number;
        }

        if (text.Length > CellLetters)
        {
            throw new WarehouseException(
                $"A value of {column.Name} is longer than the 32,767 characters that a cell holds. "
                    + "Export as Parquet or CSV."
            );
        }

        return text;
    }

    private static bool IsExact(string number) =>
        number.Replace(".", "", StringComparison.Ordinal).AsSpan().Trim("-0").Length <= ExactDigits;

    // What XML cannot carry, and the underscore of text that looks like such an escape.
    [GeneratedRegex(@"[\x00-\x08\x0B-\x1F\uFFFE\uFFFF]|_(?=x[0-9A-Fa-f]{4}_)")]
    private static partial Regex NotXml();
}
