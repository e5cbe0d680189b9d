using System.Text.Json;
using System.Text.Json.Nodes;
using Warehouse.Database.DefinitionFiles;

namespace Warehouse.Transformer.UnitTests;

/// <summary>A unit test as its JSON file under tests/ defines it. A row is an object of columns and values.</summary>
internal sealed record UnitTestDefinition
{
    public string Description { get; init; } = "";

    /// <summary>The view or procedure under test. A table stands for the procedure that writes it.</summary>
    public required string Of { get; init; }

    /// <summary>The table that holds the expected rows, for a procedure that writes several.</summary>
    public string? Table { get; init; }

    /// <summary>The rows of tables and views, by their names.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<JsonElement>> Given { get; init; } =
        new Dictionary<string, IReadOnlyList<JsonElement>>();

    public required IReadOnlyList<JsonElement> Expect { get; init; }

    /// <summary>The JSON Schema of a test. The record alone does not say what a row is, so that is added.</summary>
    public static string Schema()
    {
        const string Row = """
            { "type": "object", "additionalProperties": { "type": ["string", "number", "boolean", "null"] } }
            """;
        var schema = JsonNode.Parse(DefinitionJson.SchemaOf<UnitTestDefinition>("A Warehouse unit test"))!;
        var rows = new JsonObject { ["type"] = "array", ["items"] = JsonNode.Parse(Row) };
        schema["properties"]!["given"]!["additionalProperties"] = rows.DeepClone();
        schema["properties"]!["expect"] = rows;
        return schema.ToJsonString(new() { WriteIndented = true, NewLine = "\n" }) + "\n";
    }
}
