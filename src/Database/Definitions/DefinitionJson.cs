using System.Text.Json;
using System.Text.Json.Serialization;

namespace Warehouse.Database;

/// <summary>Reads a JSON definition into its record: snake_case keys and enum values, and no key that the record lacks.</summary>
internal static class DefinitionJson
{
    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false) },
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public static T Read<T>(this DefinitionFile file)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(file.Text, Options) ?? throw file.Mistake("$", "expected an object");
        }
        catch (JsonException error)
        {
            throw file.Mistake(error.Path ?? "$", error.Message);
        }
    }

    /// <summary>The error for a key whose value is wrong: <c>Mistake("columns[2].type", "expected …")</c>.</summary>
    public static WarehouseException Mistake(this DefinitionFile file, string key, string expected) =>
        new($"{file.Path}, at {key}: {expected.TrimEnd('.')}.");
}
