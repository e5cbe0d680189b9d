using System.Globalization;
using Warehouse.Database;
using Warehouse.Dialect;

namespace Warehouse.Transformer.Deploying.Settings;

/// <summary>
/// Writes a value as a T-SQL literal. Equal values give equal text, whether they come from a file or from the table,
/// so rows are also compared in this form.
/// </summary>
internal static class SettingLiterals
{
    public const string Null = "NULL";

    public static string Of(object value, SqlType type) =>
        value switch
        {
            DBNull => Null,
            string text => Text(type.IsPadded ? text.TrimEnd(' ') : text),
            bool flag => flag ? "1" : "0",
            byte[] bytes => "0x" + Convert.ToHexString(bytes),
            decimal number => Format(number, "0.############################"),
            float number => Format((double)number, "E16"),
            double number => Format(number, "E16"),
            DateTime day when type.Kind == SqlKind.Date => $"'{Format(day, "yyyy-MM-dd")}'",
            DateTime time => $"'{Format(time, "yyyy-MM-ddTHH:mm:ss.FFFFFFF")}'",
            DateTimeOffset time => $"'{Format(time, "yyyy-MM-ddTHH:mm:ss.FFFFFFFzzz")}'",
            TimeSpan or Guid => $"'{value}'",
            IFormattable number => Format(number, null),
            _ => Text($"{value}"),
        };

    /// <summary>
    /// A line break is never written as one. A client would take a line GO for the end of the batch, and SQL Server
    /// drops a backslash at the end of a line.
    /// </summary>
    private static string Text(string text)
    {
        var lines = text.Split('\n').Select(SqlText.Literal).ToList();
        return lines is [var only]
            ? only
            : $"CONCAT(CAST(N'' AS nvarchar(max)), {string.Join(", NCHAR(10), ", lines)})";
    }

    private static string Format(IFormattable value, string? format) =>
        value.ToString(format, CultureInfo.InvariantCulture);
}
