using System.Text;
using System.Text.Json;

namespace Warehouse.Loader.Scaffolding.Updating;

/// <summary>Adds columns and names to the JSON text of a source, and leaves its layout and comments alone.</summary>
internal static class SourceEdits
{
    private static readonly JsonReaderOptions Lenient = new()
    {
        CommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
    };

    /// <summary>The earlier files lack the column, so it is also listed under may_lack.</summary>
    public static string WithColumn(string json, string name, string definition)
    {
        var withColumn = Append(json, Parse(json), "columns", definition);
        return Append(withColumn, Parse(withColumn), "may_lack", SubjectJson.Quote(name));
    }

    public static string WithOtherName(string json, int columnIndex, string header)
    {
        var column = Parse(json).Children.First(member => member.Name == "columns").Children[columnIndex];
        return Append(json, column, "other_names", SubjectJson.Quote(header));
    }

    /// <summary>Adds an item to an object's array, which is made if the object lacks it.</summary>
    private static string Append(string json, Node owner, string arrayName, string item)
    {
        var array = owner.Children.Find(member => member.Name == arrayName);
        if (array is null)
        {
            return ListText.InsertAfter(json, owner.Children[^1].Span, $"\"{arrayName}\": [{item}]");
        }

        return array.Children is [.., var last]
            ? ListText.InsertAfter(json, last.Span, item)
            : json.Insert(array.Span.End - 1, item);
    }

    private static Node Parse(string json)
    {
        var bytes = Encoding.UTF8.GetBytes(json);
        var reader = new Utf8JsonReader(bytes, Lenient);
        reader.Read();
        return ReadNode(ref reader, bytes);
    }

    private static Node ReadNode(ref Utf8JsonReader reader, byte[] bytes)
    {
        var start = Encoding.UTF8.GetCharCount(bytes, 0, (int)reader.TokenStartIndex);
        string? name = null;
        if (reader.TokenType == JsonTokenType.PropertyName)
        {
            name = reader.GetString();
            reader.Read();
        }

        List<Node> children = [];
        if (reader.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray)
        {
            reader.Read();
            while (reader.TokenType is not (JsonTokenType.EndObject or JsonTokenType.EndArray))
            {
                children.Add(ReadNode(ref reader, bytes));
                reader.Read();
            }
        }

        var end = Encoding.UTF8.GetCharCount(bytes, 0, (int)reader.BytesConsumed);
        return new(name, new(start, end), children);
    }

    /// <summary>A JSON value. If it is a member of an object, it has a name, and its span starts there.</summary>
    private sealed record Node(string? Name, TextSpan Span, List<Node> Children);
}
