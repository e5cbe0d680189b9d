using System.Data.Common;
using System.Globalization;
using Warehouse.Database;
using Warehouse.Dialect;

namespace Warehouse.Report.Queries;

/// <summary>Reads a query's rows as the few types that a chart's JSON holds: long, double, string and null.</summary>
internal static class ChartRows
{
    private const int DecimalsKept = 4;
    private const string FiveSignificantDigits = "G5";

    public static List<object?[]> Read(ISession session, SqlScript select)
    {
        using var reader = session.Read(select);
        var rows = new List<object?[]>();
        while (reader.Read())
        {
            rows.Add([.. Enumerable.Range(0, reader.FieldCount).Select(column => ValueOf(reader, column))]);
        }

        return rows;
    }

    private static object? ValueOf(DbDataReader reader, int column)
    {
        var value = reader.GetValue(column);
        return value switch
        {
            bool flag => flag ? 1L : 0L,
            byte or short or int or long => Convert.ToInt64(value, CultureInfo.InvariantCulture),
            float or double or decimal => Round(Convert.ToDouble(value, CultureInfo.InvariantCulture)),
            _ => ValueText.Of(reader, column),
        };
    }

    /// <summary>The last digits of a float are noise, and would double the size of the file.</summary>
    private static double? Round(double number)
    {
        if (!double.IsFinite(number))
        {
            return null;
        }

        if (Math.Abs(number) >= 1)
        {
            return Math.Round(number, DecimalsKept);
        }

        var text = number.ToString(FiveSignificantDigits, CultureInfo.InvariantCulture);
        return double.Parse(text, CultureInfo.InvariantCulture);
    }
}
