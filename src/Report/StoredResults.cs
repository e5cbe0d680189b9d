using System.Text.Json;
using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Dialect;
using Warehouse.Report.Dictionary;
using Warehouse.Report.Maps;
using Warehouse.Report.Queries;

namespace Warehouse.Report;

/// <summary>
/// Keeps what the report's queries gave in meta.report_result, so that the next `run` repeats only those whose views
/// have changed. The data dictionary and the maps' shapes are kept there too, because both are slow to make.
/// </summary>
internal sealed class StoredResults(ISession session, Definitions definitions)
{
    /// <summary>Fabric takes 16 MB in one value, and a character may take three bytes.</summary>
    private const int LongestResult = 5_000_000;

    private readonly ReadVersions versions = new(session, definitions);
    private readonly Dictionary<string, string> used = [];
    private readonly Dictionary<string, string> stored = session
        .Query<Row>("SELECT data_version, result FROM meta.report_result")
        .ToDictionary(row => row.DataVersion, row => row.Result);

    public List<object?[]> RowsOf(ObjectName view, SqlScript select)
    {
        if (versions.Of([view]) is not { } version)
        {
            return ChartRows.Read(session, select);
        }

        return RowsFrom(Find($"{version} {select.Text}", () => RowsAsJson(ChartRows.Read(session, select))));
    }

    public List<Entry> Dictionary()
    {
        var scripts = definitions
            .In("migrations")
            .Concat(definitions.In("transforms"))
            .Concat(definitions.In("meanings"));
        var version = $"{versions.Deployment} {string.Join(' ', scripts.Select(file => file.Checksum))}";
        var json = Find(version, () => JsonSerializer.Serialize(DataDictionary.Read(definitions, session)));
        return JsonSerializer.Deserialize<List<Entry>>(json)!;
    }

    public Geography Geography()
    {
        if (versions.Of(GeographyReader.Views) is not { } version)
        {
            return GeographyReader.Read(session);
        }

        var json = Find($"{version} geography", () => JsonSerializer.Serialize(GeographyReader.Read(session)));
        return JsonSerializer.Deserialize<Geography>(json)!;
    }

    /// <summary>Stores the new results, and deletes those that this report did not use.</summary>
    public void Save()
    {
        var unused = string.Join(", ", stored.Keys.Except(used.Keys).Select(SqlText.Literal));
        var added = used.Where(entry => !stored.ContainsKey(entry.Key) && entry.Value.Length <= LongestResult);
        session.InTransaction(() =>
        {
            if (unused.Length > 0)
            {
                session.Execute($"DELETE FROM meta.report_result WHERE data_version IN ({unused});");
            }

            var rows = added.Select(entry => new object?[] { entry.Key, entry.Value });
            session.Insert("meta.report_result", ["data_version", "result"], rows);
        });
    }

    // JSON writes the double 2 as it does the long, so a double is put in an array of its own.
    private static string RowsAsJson(List<object?[]> rows) =>
        JsonSerializer.Serialize(
            rows.Select(row => Array.ConvertAll(row, value => value is double number ? new[] { number } : value))
        );

    private static List<object?[]> RowsFrom(string json)
    {
        using var document = JsonDocument.Parse(json);
        return [.. document.RootElement.EnumerateArray().Select(row => row.EnumerateArray().Select(ValueOf).ToArray())];
    }

    private static object? ValueOf(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Array => value.EnumerateArray().Single().GetDouble(),
            JsonValueKind.Number => value.GetInt64(),
            _ => value.GetString(),
        };

    // Another build of the tool may write the same rows in another way.
    private string Find(string inputs, Func<string> make)
    {
        var version = DefinitionFile.Hash($"{typeof(StoredResults).Module.ModuleVersionId} {inputs}");
        used[version] = stored.GetValueOrDefault(version) ?? make();
        return used[version];
    }

    private sealed record Row(string DataVersion, string Result);
}
