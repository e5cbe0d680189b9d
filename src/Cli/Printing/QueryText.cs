using System.Data.Common;
using Warehouse.Database;
using Warehouse.Exporter;

namespace Warehouse.Cli.Printing;

internal enum QueryFormat
{
    Table,
    Csv,
    Json,
}

/// <summary>Prints a query's rows. CSV and JSON stream; a table must see its rows to know its widths.</summary>
internal static class QueryText
{
    private const int TablePageRows = 10_000;

    public static void Write(DbDataReader reader, QueryFormat format, TextWriter output, Feedback feedback)
    {
        var formulas = new FormulaCells();
        var names = Enumerable.Range(0, reader.FieldCount).Select(reader.GetName).ToArray();
        var lines = format switch
        {
            QueryFormat.Csv => Csv(reader, names, formulas),
            QueryFormat.Json => Json(reader, names),
            _ => Table(reader, names),
        };

        // Each line waits for the next, so that a query that fails on its first row prints no header either.
        string? held = null;
        foreach (var line in lines)
        {
            output.Write(held);
            held = line + "\n";
        }

        output.Write(held);
        if (formulas.Warning is { } warning)
        {
            output.Flush();
            feedback.Warn(warning);
        }
    }

    private static IEnumerable<string> Csv(DbDataReader reader, string[] names, FormulaCells formulas)
    {
        foreach (var cells in Rows(reader).Prepend(names))
        {
            formulas.Count(names, cells);
            yield return CsvText.Line(cells);
        }
    }

    private static IEnumerable<string?[]> Rows(DbDataReader reader)
    {
        while (reader.Read())
        {
            yield return ValueText.Row(reader);
        }
    }

    /// <summary>A long result is printed as several tables, which bounds the memory.</summary>
    private static IEnumerable<string> Table(DbDataReader reader, string[] names) =>
        Rows(reader)
            .Select(row => Array.ConvertAll(row, value => value ?? "NULL"))
            .Chunk(TablePageRows)
            .DefaultIfEmpty([])
            .SelectMany(page => TextTable.Lines(names, page));

    private static IEnumerable<string> Json(DbDataReader reader, string[] names)
    {
        var keys = names.Select((_, column) => UniqueKey(names, column));
        return JsonRows.Lines(keys, new RowCursor(reader, keyColumn: null, CancellationToken.None).TakeRun());
    }

    /// <summary>A column with no name, or a repeated one, gets its number, so that it overwrites no other.</summary>
    private static string UniqueKey(string[] names, int column)
    {
        var name = names[column];
        if (name.Length == 0)
        {
            return $"column{column + 1}";
        }

        var isRepeated = Array.IndexOf(names, name) < column;
        return isRepeated ? $"{name}_{column + 1}" : name;
    }
}
