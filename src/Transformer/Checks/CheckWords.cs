using System.Data.Common;
using System.Globalization;
using Warehouse.Database;

namespace Warehouse.Transformer.Checks;

/// <summary>Puts a check's name and rows into words, for readers of the report.</summary>
internal static class CheckWords
{
    /// <summary>Gives "Large sales" for large_sales.</summary>
    public static string OfName(string name) => Capitalised(Spaced(name));

    /// <summary>Gives "File name: a.csv; days old: 3" for a row. A NULL is left out.</summary>
    public static string OfRow(DbDataReader row)
    {
        List<string> parts = [];
        foreach (var (column, text) in ValueText.Row(row).Index())
        {
            if (text is not null)
            {
                parts.Add($"{Spaced(row.GetName(column))}: {Rounded(row, column) ?? text}");
            }
        }

        return Capitalised(string.Join("; ", parts));
    }

    // A float below 1 keeps its digits, so that a small difference does not read as zero.
    private static string? Rounded(DbDataReader row, int column) =>
        row.GetValue(column) is double number
            ? number.ToString(Math.Abs(number) < 1 ? "G4" : "0.####", CultureInfo.InvariantCulture)
            : null;

    private static string Spaced(string name) => name.Replace('_', ' ');

    private static string Capitalised(string text) => text is "" ? "" : char.ToUpperInvariant(text[0]) + text[1..];
}
