using Warehouse.Database;
using Warehouse.Loader.Formats;
using Warehouse.Loader.Journal;
using Warehouse.Loader.Sources;

namespace Warehouse.Loader.Rows;

/// <summary>
/// Words a warning for each way in which a file has outgrown a project's source: new columns, missing columns, and
/// values that their columns cannot hold. A built-in source gets none, since the user cannot change it.
/// </summary>
internal static class DriftWarnings
{
    private const int ColumnsShown = 20;

    /// <summary>Each warning is worded to follow the file's name.</summary>
    public static IEnumerable<string> Of(OpenFile file, FileScan scan, LoadEntry entry)
    {
        var source = file.Binding.Source;
        if (source.IsBuiltIn)
        {
            yield break;
        }

        // The same keys of nested JSON would otherwise be named for each of thousands of files.
        var isHeaderNews = !entry.IsNested || entry.HasNewHeader;
        var update = Remedies.UpdateCommand(source, file.Input.Origin);
        var lateKeys = (file.Records as JsonObjects)?.LateKeys ?? [];
        var unused = scan.Headers.SelectMany(UnusedColumns).Concat(lateKeys).Distinct().ToList();
        if (isHeaderNews && unused.Count > 0)
        {
            var more = unused.Count > ColumnsShown ? $" and {unused.Count - ColumnsShown} more" : "";
            var names = string.Join(", ", unused.Take(ColumnsShown).Select(Excerpt.Quoted)) + more;
            yield return $"it has columns that {source.Name} does not use, which are not loaded: {names}. "
                + $"To add them, run `{update}`.";
        }

        if (isHeaderNews && OfAbsentColumns(file.Binding, file.Input.Origin) is { } absent)
        {
            yield return absent;
        }

        foreach (var fault in scan.Rejects.Faults)
        {
            if (Remedies.WiderColumn(file, fault.Reason) is { } remedy)
            {
                yield return $"rows were rejected for {scan.Rejects.Describe(fault)}. {remedy}";
            }
        }
    }

    /// <summary>Null if the header has every column that the source expects.</summary>
    public static string? OfAbsentColumns(Binding binding, string path)
    {
        var source = binding.Source;
        var absent = source.Definition.Columns.Where((_, index) => !binding.Has(index)).Select(column => column.Name);
        var unexpected = string.Join(", ", absent.Except(source.Definition.MayLack));
        if (unexpected.Length == 0)
        {
            return null;
        }

        var lacks = $"it lacks {unexpected}, so its rows have NULL there.";
        var definition = $"sources/{source.Name}.json";
        var unused = string.Join(", ", UnusedColumns(binding));
        if (unused.Length == 0)
        {
            return $"{lacks} If that is expected, list the column under may_lack in {definition}.";
        }

        return $"{lacks} It has {unused.Quoted()}, which is not loaded. If a column was renamed, run "
            + $"`{Remedies.UpdateCommand(source, path)}`, or add the new name to its other_names in {definition}.";
    }

    /// <summary>A column that a header rule ignores is left out on purpose.</summary>
    private static IEnumerable<string> UnusedColumns(Binding binding) =>
        binding.Ignored.ExceptBy(
            binding.Rules.SelectMany(rule => rule.Ignores).Select(name => HeaderName.KeyOf(name)),
            name => HeaderName.KeyOf(name)
        );
}
