using System.Text.Json;
using Warehouse.Dialect;
using Warehouse.Loader.Sources;

namespace Warehouse.Loader.Journal;

/// <summary>
/// Keeps in the journal, as <c>{"units": "int"}</c>, the types of the columns that rejected or changed a file's values.
/// When one of them has another type, the file is worth reading again.
/// </summary>
internal static class LossyColumns
{
    /// <param name="fields">The places of those columns in the file's header.</param>
    public static string Write(Binding binding, IEnumerable<int> fields, Column[] stagingColumns)
    {
        var names = fields
            .Select(field => binding.DefinitionAt(field)?.Name)
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        var lossy = stagingColumns.Where(column => names.Contains(column.Name));
        return JsonSerializer.Serialize(lossy.ToDictionary(column => column.Name, column => column.Type.ToString()));
    }

    /// <summary>The stored columns whose type is now another.</summary>
    public static IEnumerable<string> Retyped(string stored, Column[] stagingColumns)
    {
        var types = JsonSerializer.Deserialize<Dictionary<string, string>>(stored)!;
        return stagingColumns
            .Where(column => types.ContainsKey(column.Name) && types[column.Name] != column.Type.ToString())
            .Select(column => column.Name);
    }
}
