using System.Text.Json;
using Warehouse.Database;
using Warehouse.Loader.Formats;
using Warehouse.Loader.Sources;

namespace Warehouse.Loader.Journal;

/// <summary>A row of meta.schema_change.</summary>
internal sealed record HeaderChange(string Change, string ColumnName, string? OldValue, string? NewValue);

/// <summary>Keeps a header in the journal, as <c>[[name, staging column, type], …]</c>, and compares two.</summary>
internal static class HeaderChanges
{
    private const int NameLength = 128;

    public static string Write(Binding binding)
    {
        var stored = new List<string?[]>();
        var fields = binding.Header.Index();
        if (binding.IsNested)
        {
            // The order of JSON keys means nothing, and some publishers shuffle them in every file.
            fields = fields.OrderBy(field => field.Item.Name, StringComparer.Ordinal);
        }

        foreach (var (field, column) in fields)
        {
            if (column.Name.Length > 0)
            {
                stored.Add([column.Name.Cut(NameLength), binding.DefinitionAt(field)?.Name, column.Type]);
            }
        }

        return JsonSerializer.Serialize(stored);
    }

    /// <summary>The staging columns that a stored header fills.</summary>
    public static IEnumerable<string> StagingColumns(string header) =>
        Read(header).Where(column => column.IsUsed).Select(column => column.Key);

    /// <summary>A stored header as its file gave it, so that it can be bound again without the file.</summary>
    public static List<FileColumn> FileColumns(string header) =>
        [.. ReadAll(header).Select(column => new FileColumn(column.Name, column.Type))];

    /// <param name="isNested">Unused columns and the order are left out, as they mean nothing in nested JSON.</param>
    public static IEnumerable<HeaderChange> Between(string oldHeader, string newHeader, bool isNested) =>
        isNested ? Between(UsedByKey(oldHeader), UsedByKey(newHeader)) : Between(Read(oldHeader), Read(newHeader));

    private static List<StoredColumn> UsedByKey(string header) =>
        [.. Read(header).Where(column => column.IsUsed).OrderBy(column => column.Key, StringComparer.Ordinal)];

    private static IEnumerable<HeaderChange> Between(List<StoredColumn> before, List<StoredColumn> after)
    {
        foreach (var column in after)
        {
            var old = before.Find(other => other.Key == column.Key);
            if (old is null)
            {
                yield return new("added", column.Name, null, column.Name);
                continue;
            }

            if (old.Name != column.Name)
            {
                yield return new("renamed", column.Name, old.Name, column.Name);
            }

            if (old.Type is not null && column.Type is not null && old.Type != column.Type)
            {
                yield return new("retyped", column.Name, old.Type, column.Type);
            }
        }

        foreach (var column in before.ExceptBy(after.Select(column => column.Key), column => column.Key))
        {
            yield return new("removed", column.Name, column.Name, null);
        }

        // Only the first column that is out of place is reported, since one move shifts all those after it.
        foreach (var (old, now) in SharedColumns(before, after).Zip(SharedColumns(after, before)))
        {
            if (old.Key != now.Key)
            {
                yield return new("reordered", now.Name, old.Name, now.Name);
                yield break;
            }
        }
    }

    private static IEnumerable<StoredColumn> SharedColumns(List<StoredColumn> header, List<StoredColumn> other) =>
        header.IntersectBy(other.Select(column => column.Key), column => column.Key);

    private static List<StoredColumn> Read(string header) => [.. ReadAll(header).DistinctBy(column => column.Key)];

    private static IEnumerable<StoredColumn> ReadAll(string header) =>
        JsonSerializer.Deserialize<string?[][]>(header)!.Select(ReadColumn);

    private static StoredColumn ReadColumn(string?[] parts) =>
        parts is [{ } name, var stagingColumn, var type]
            ? new(name, stagingColumn ?? $"?{HeaderName.KeyOf(name)}", type)
            : throw new JsonException("A stored column must have a name, a staging column and a type.");

    /// <param name="Key">
    /// The staging column, so that a renamed column is known again. An unused column has a question mark and its own
    /// name.
    /// </param>
    private sealed record StoredColumn(string Name, string Key, string? Type)
    {
        public bool IsUsed => !Key.StartsWith('?');
    }
}
