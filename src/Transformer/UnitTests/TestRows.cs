using System.Text.Json;
using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Dialect;

namespace Warehouse.Transformer.UnitTests;

/// <summary>The values of some of a row's columns, spelled as <see cref="TestValues"/> does. Null is NULL.</summary>
internal sealed class TestRow() : Dictionary<string, string?>(StringComparer.OrdinalIgnoreCase);

/// <summary>Rows of one table or view, as a test gives or expects them.</summary>
internal sealed record TestRows(ObjectName Name, IReadOnlyList<Column> Columns, IReadOnlyList<TestRow> Rows)
{
    /// <summary>Reads rows from a test's file, and names the place of a column or value that does not fit.</summary>
    public TestRows ReadFrom(DefinitionFile file, string key, IEnumerable<JsonElement> rows) =>
        this with
        {
            Rows = [.. rows.Select((row, index) => ReadRow(file, $"{key}[{index}]", row))],
        };

    /// <summary>
    /// Expected text that is too long for its column is a difference to show, and no mistake in the test.
    /// </summary>
    public TestRows WithTextOfAnyLength()
    {
        static Column Widened(Column column) =>
            column.Type.IsText ? column with { Type = column.Type with { Size = SqlType.Max } } : column;

        return this with
        {
            Columns = [.. Columns.Select(Widened)],
        };
    }

    private static string? ReadValue(DefinitionFile file, string key, JsonElement value, SqlType type)
    {
        if (value.ValueKind == JsonValueKind.Null)
        {
            return null;
        }

        var isScalar = value.ValueKind is not (JsonValueKind.Object or JsonValueKind.Array);
        var text = value.ValueKind == JsonValueKind.String ? value.GetString()! : value.GetRawText();
        var normalized = isScalar ? TestValues.Normalize(text, type) : null;
        var hint = type.IsTemporal ? " Write a date as \"2024-01-31\", and a time as \"2024-01-31 08:30:00\"." : "";
        return normalized ?? throw file.Mistake(key, $"{value.GetRawText()} does not fit the type {type}.{hint}");
    }

    private TestRow ReadRow(DefinitionFile file, string key, JsonElement json)
    {
        if (json.ValueKind != JsonValueKind.Object)
        {
            throw file.Mistake(key, "expected a row, as an object of columns and values in { }");
        }

        var row = new TestRow();
        foreach (var entry in json.EnumerateObject())
        {
            var entryKey = $"{key}.{entry.Name}";
            var column = Columns.FirstOrDefault(known => known.Name.Is(entry.Name));
            if (column is null)
            {
                var suggestion = Suggestion.For(entry.Name, Columns.Select(known => known.Name));
                throw file.Mistake(entryKey, $"{Name} has no such column.{suggestion}");
            }

            if (row.ContainsKey(column.Name))
            {
                throw file.Mistake(entryKey, "expected this column once, but it is given twice");
            }

            row[column.Name] = ReadValue(file, entryKey, entry.Value, column.Type);
        }

        return row;
    }
}
