using System.Text.Json;

namespace Warehouse.Loader.Formats.Nested;

/// <summary>
/// What one pass over a JSON object finds: each array of objects at any depth, and the plain values outside them.
/// </summary>
internal sealed class JsonOutline
{
    private JsonOutline(ReadOnlyMemory<byte> document) => Document = document;

    public ReadOnlyMemory<byte> Document { get; }

    public List<string> TopKeys { get; } = [];

    /// <summary>The arrays of objects, and the empty arrays.</summary>
    public List<JsonTable> Tables { get; } = [];

    /// <summary>The values that are in no array, by their dotted paths.</summary>
    public OrderedDictionary<string, JsonValue> OuterValues { get; } = [];

    /// <summary>The arrays of plain values that lie where <see cref="JsonColumns"/> looks for its columns.</summary>
    public List<ColumnArray> ColumnArrays { get; } = [];

    /// <summary>Null unless the text is one valid JSON object and nothing more.</summary>
    public static JsonOutline? TryRead(ReadOnlyMemory<byte> document)
    {
        try
        {
            var reader = new Utf8JsonReader(document.Span);
            reader.Read();
            if (reader.TokenType != JsonTokenType.StartObject)
            {
                return null;
            }

            var outline = new JsonOutline(document);
            outline.ReadObject(ref reader, path: "");
            var rest = document.Span[(int)reader.BytesConsumed..];
            return rest.ContainsAnyExcept(" \t\r\n"u8) ? null : outline;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    private static bool HoldsObjects(Utf8JsonReader array)
    {
        do
        {
            array.Read();
        } while (array.TokenType == JsonTokenType.Null);

        return array.TokenType == JsonTokenType.StartObject;
    }

    private static int CountItems(ref Utf8JsonReader reader)
    {
        var count = 0;
        for (reader.Read(); reader.TokenType != JsonTokenType.EndArray; reader.Read())
        {
            reader.Skip();
            count++;
        }

        return count;
    }

    private void ReadObject(ref Utf8JsonReader reader, string path)
    {
        for (reader.Read(); reader.TokenType == JsonTokenType.PropertyName; reader.Read())
        {
            var key = reader.ValueIsEscaped ? reader.GetString()! : TextEncodings.Decode(reader.ValueSpan);
            if (reader.CurrentDepth == 1)
            {
                TopKeys.Add(key);
            }

            reader.Read();
            switch (reader.TokenType)
            {
                case JsonTokenType.StartObject:
                    ReadObject(ref reader, JsonKey.Join(path, key));
                    break;
                case JsonTokenType.StartArray:
                    ReadArray(ref reader, path, key);
                    break;
                default:
                    OuterValues[JsonKey.Join(path, key)] = JsonValue.Read(ref reader);
                    break;
            }
        }
    }

    private void ReadArray(ref Utf8JsonReader reader, string parent, string key)
    {
        const int DepthOfColumns = 2;
        var path = JsonKey.Join(parent, key);
        if (JsonValue.TryReadTranslated(ref reader, out var text))
        {
            var isEmptyArray = text == default;
            if (isEmptyArray)
            {
                Tables.Add(new(path));
                return;
            }

            OuterValues[path] = text;
            return;
        }

        if (HoldsObjects(reader))
        {
            var table = new JsonTable(path);
            table.ReadRows(ref reader);
            Tables.Add(table);
            return;
        }

        var count = CountItems(ref reader);
        if (reader.CurrentDepth == DepthOfColumns)
        {
            ColumnArrays.Add(new(parent, key, count));
        }
    }

    internal sealed record ColumnArray(string Parent, string Name, int ValueCount);
}
