using System.Text;
using System.Text.Json;

namespace Warehouse.Loader.Formats.Nested;

/// <summary>A key of the rows of a <see cref="JsonTable"/>, with the keys seen inside its value.</summary>
internal sealed class JsonKey(byte[] text, string name, int index)
{
    private readonly List<JsonKey> children = [];
    private int expectedChild;

    /// <summary>The keys from the row down to this one, joined by dots.</summary>
    public string Name => name;

    /// <summary>Its place among all the keys of its table.</summary>
    public int Index => index;

    public bool HasValue { get; set; }

    /// <summary>A key that holds only objects and nulls is no column, since the keys inside it are.</summary>
    public bool IsColumn => HasValue || children.Count == 0;

    private byte[] Text => text;

    /// <summary>The key that the reader is on. A new one is also added to <paramref name="allKeys"/>.</summary>
    public JsonKey Child(ref Utf8JsonReader reader, List<JsonKey> allKeys)
    {
        var key = reader.ValueIsEscaped ? Encoding.UTF8.GetBytes(reader.GetString()!) : reader.ValueSpan;

        // Keys mostly come in the same order, so the search starts after the last one found.
        for (var tried = 0; tried < children.Count; tried++)
        {
            if (expectedChild == children.Count)
            {
                expectedChild = 0;
            }

            var child = children[expectedChild++];
            if (key.SequenceEqual(child.Text))
            {
                return child;
            }
        }

        Limits.CheckColumns(allKeys.Count + 1);
        var added = new JsonKey(key.ToArray(), Join(name, TextEncodings.Decode(key)), allKeys.Count);
        children.Add(added);
        allKeys.Add(added);
        return added;
    }

    public static string Join(string path, string key) => path.Length == 0 ? key : $"{path}.{key}";
}
