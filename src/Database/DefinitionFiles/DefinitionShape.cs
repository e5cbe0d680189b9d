using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Warehouse.Database.DefinitionFiles;

/// <summary>
/// Compares JSON with the record that it must become, and lists the keys and values that do not fit. The serializer
/// would find most of the same mistakes, but words them in .NET's terms.
/// </summary>
internal sealed class DefinitionShape(JsonSerializerOptions options)
{
    private const int ShownLength = 40;

    /// <param name="key">Where the value is in its file, such as <c>columns[2].type</c>.</param>
    public IEnumerable<Mistake> Mistakes(JsonElement value, Type type, string key)
    {
        var shape = options.GetTypeInfo(Nullable.GetUnderlyingType(type) ?? type);
        var wantsObject = shape.Kind is JsonTypeInfoKind.Object or JsonTypeInfoKind.Dictionary;
        if (wantsObject && value.ValueKind == JsonValueKind.Object)
        {
            return InObject(value, shape, key);
        }

        if (shape.Kind == JsonTypeInfoKind.Enumerable && value.ValueKind == JsonValueKind.Array)
        {
            return value
                .EnumerateArray()
                .SelectMany((item, index) => InItem(item, shape.ElementType!, $"{key}[{index}]"));
        }

        var wantsScalar = shape.Kind == JsonTypeInfoKind.None;
        if (wantsScalar && value.ValueKind != JsonValueKind.Null && Fits(value, shape))
        {
            return [];
        }

        return [new(key, $"expected {Wanted(shape)}, not {Shown(value)}")];
    }

    private static bool Fits(JsonElement value, JsonTypeInfo shape)
    {
        try
        {
            return value.Deserialize(shape) switch
            {
                double number => double.IsFinite(number),

                // The serializer takes "a, b" for the two together.
                Enum => !value.GetString()!.Contains(',', StringComparison.Ordinal),
                _ => true,
            };
        }
        catch (JsonException)
        {
            return false;
        }
    }

    private static string Wanted(JsonTypeInfo shape)
    {
        if (shape.Kind != JsonTypeInfoKind.None)
        {
            return shape.Kind == JsonTypeInfoKind.Enumerable ? "a list in [ ]" : "an object in { }";
        }

        if (shape.Type.IsEnum)
        {
            var names = Enum.GetNames(shape.Type).Select(JsonNamingPolicy.SnakeCaseLower.ConvertName);
            return $"one of {string.Join(", ", names)}";
        }

        return Type.GetTypeCode(shape.Type) switch
        {
            TypeCode.Boolean => "true or false",
            TypeCode.Int32 => "a whole number of up to 9 digits",
            TypeCode.Int64 => "a whole number",
            TypeCode.Single or TypeCode.Double or TypeCode.Decimal => "a number",
            _ => "text in quotes",
        };
    }

    private static string Shown(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Object => "an object",
            JsonValueKind.Array => "a list",

            // It may hold a password.
            JsonValueKind.String when Engines.IsConnectionString(value.GetRawText().Trim('"')) => "a connection string",
            _ => value.GetRawText() is { Length: > ShownLength } text ? text[..ShownLength] + "…" : value.GetRawText(),
        };

    /// <summary>The properties that a file may give. Computed ones have no setter.</summary>
    private static IEnumerable<JsonPropertyInfo> Settable(JsonTypeInfo shape) =>
        shape.Properties.Where(property => property.Set is not null);

    private IEnumerable<Mistake> InItem(JsonElement item, Type type, string key) =>
        item.ValueKind == JsonValueKind.Null
            ? [new(key, $"expected no null in a list. Remove it, or give {Wanted(options.GetTypeInfo(type))}")]
            : Mistakes(item, type, key);

    private IEnumerable<Mistake> InObject(JsonElement value, JsonTypeInfo shape, string key)
    {
        var seen = new HashSet<string>();
        foreach (var entry in value.EnumerateObject())
        {
            // The name is taken as it is written, because an escape in it may not be valid Unicode.
            var name = Encoding.UTF8.GetString(JsonMarshal.GetRawUtf8PropertyName(entry));
            var entryKey = key == DefinitionJson.Root ? name : $"{key}.{name}";
            var isFirstUse = seen.Add(name);
            var mistakes = isFirstUse
                ? InEntry(name, entry.Value, shape, entryKey)
                : [new(entryKey, "expected this key once, but it is given twice")];
            foreach (var mistake in mistakes)
            {
                yield return mistake;
            }
        }

        foreach (var missing in Settable(shape).Where(property => property.IsRequired && !seen.Contains(property.Name)))
        {
            var wanted = Wanted(options.GetTypeInfo(missing.PropertyType));
            yield return new(key, $"expected the key {missing.Name}, with {wanted}");
        }
    }

    private IEnumerable<Mistake> InEntry(string name, JsonElement value, JsonTypeInfo owner, string key)
    {
        if (owner.Kind == JsonTypeInfoKind.Dictionary)
        {
            return Mistakes(value, owner.ElementType!, key);
        }

        if (key == DefinitionJson.SchemaKey)
        {
            return Mistakes(value, typeof(string), key);
        }

        var property = Settable(owner).FirstOrDefault(known => known.Name == name);
        if (property is null)
        {
            var names = Settable(owner).Select(known => known.Name).ToList();
            var suggestion = Suggestion.For(name, names);
            return [new(key, $"there is no such key. The keys here are {string.Join(", ", names)}.{suggestion}")];
        }

        var isAllowedNull = property.IsSetNullable && value.ValueKind == JsonValueKind.Null;
        return isAllowedNull ? [] : Mistakes(value, property.PropertyType, key);
    }

    internal sealed record Mistake(string Key, string Expected);
}
