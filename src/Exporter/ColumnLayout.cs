using System.Globalization;
using Warehouse.Dialect;

namespace Warehouse.Exporter;

/// <summary>How a sheet shows one column, chosen from its type and its first values.</summary>
/// <param name="Format">Excel's number format, or null for General.</param>
/// <param name="Width">In characters.</param>
internal sealed record ColumnLayout(string? Format, int Width)
{
    private const int Narrowest = 8;
    private const int Widest = 60;
    private const int Padding = 3;

    /// <summary>Excel shows ### for a number that does not fit, so rows that were not measured get this room.</summary>
    private const int UnmeasuredNumberLength = 14;

    private const string FloatFormat = "0.00##";
    private const string GeneralLikeFormat = "G10";
    private const double SmallestPlainFloat = 0.001;
    private const double LargestPlainFloat = 1e15;

    /// <param name="hasMoreRows">Whether rows may follow those of <paramref name="values"/>.</param>
    public static ColumnLayout Fit(Column column, IReadOnlyList<object?> values, bool hasMoreRows)
    {
        var format = FormatOf(column.Type, values);
        var longest = values.Select(value => LengthOf(value, column.Type, format)).Append(column.Name.Length).Max();
        if (column.Type.IsTemporal && format is not null)
        {
            longest = Math.Max(longest, format.Length);
        }

        if (column.Type.IsNumber && hasMoreRows)
        {
            longest = Math.Max(longest, UnmeasuredNumberLength);
        }

        return new(format, Math.Clamp(longest + Padding, Narrowest, Widest));
    }

    // Whole numbers get no separator of thousands, because many are years or ids.
    private static string? FormatOf(SqlType type, IReadOnlyList<object?> values) =>
        type.Kind switch
        {
            SqlKind.Bit => null,
            SqlKind.Date => "yyyy-mm-dd",
            SqlKind.SmallDateTime or SqlKind.DateTime or SqlKind.DateTime2 => "yyyy-mm-dd hh:mm:ss",
            SqlKind.Time => "hh:mm:ss",
            _ when type.IsFloat => values.OfType<double>().All(IsPlain) ? FloatFormat : null,
            _ when type.IsNumber && type.Scale > 0 => "0."
                + new string('0', Math.Min(type.Scale, XlsxCells.ExactDigits)),
            _ when type.IsNumber => "0",
            _ when type.IsText => "@",
            _ => null,
        };

    /// <summary>Whether the number reads well without an exponent.</summary>
    private static bool IsPlain(double number) =>
        Math.Abs(number) is 0 or (>= SmallestPlainFloat and < LargestPlainFloat);

    private static int LengthOf(object? value, SqlType type, string? format) =>
        value switch
        {
            string text => text.Length,
            double number when type.IsNumber => number
                .ToString(format ?? GeneralLikeFormat, CultureInfo.InvariantCulture)
                .Length,
            _ => 0,
        };
}
