using System.Runtime.InteropServices;
using System.Text.Json;

namespace Warehouse.Loader.Formats.Nested;

/// <summary>An array of objects inside a JSON document: the keys of all its rows, and where each value lies.</summary>
internal sealed class JsonTable(string path)
{
    private readonly JsonKey root = new([], "", index: -1);
    private readonly List<JsonKey> keys = [];
    private readonly List<Cell> cells = [];
    private readonly List<Row> rows = [];

    /// <summary>The keys from the top of the document down to the array, joined by dots.</summary>
    public string Path => path;

    /// <summary>In the order in which they first appear.</summary>
    public IReadOnlyList<JsonKey> Keys => keys;

    public IReadOnlyList<Row> Rows => rows;

    public int ValueCount => cells.Count;

    public ReadOnlySpan<Cell> CellsOf(Row row) => CollectionsMarshal.AsSpan(cells)[row.Cells];

    /// <summary>Reads the array that the reader is on, to its end.</summary>
    public void ReadRows(ref Utf8JsonReader reader)
    {
        for (reader.Read(); reader.TokenType != JsonTokenType.EndArray; reader.Read())
        {
            var start = (int)reader.TokenStartIndex;
            var firstCell = cells.Count;
            var isObject = reader.TokenType == JsonTokenType.StartObject;
            if (isObject)
            {
                ReadObject(ref reader, root);
            }
            else
            {
                reader.Skip();
            }

            rows.Add(new(start..(int)reader.BytesConsumed, firstCell..cells.Count, isObject));
        }
    }

    private void ReadObject(ref Utf8JsonReader reader, JsonKey parent)
    {
        for (reader.Read(); reader.TokenType == JsonTokenType.PropertyName; reader.Read())
        {
            var key = parent.Child(ref reader, keys);
            reader.Read();
            if (reader.TokenType == JsonTokenType.StartObject)
            {
                ReadObject(ref reader, key);
                continue;
            }

            var value = JsonValue.Read(ref reader);
            if (value.Length > 0)
            {
                key.HasValue = true;
                cells.Add(new(key.Index, value));
            }
        }
    }

    internal readonly record struct Cell(int KeyIndex, JsonValue Value);

    /// <param name="Bytes">Where it lies in the document.</param>
    internal readonly record struct Row(Range Bytes, Range Cells, bool IsObject);
}
