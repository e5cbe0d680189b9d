using Warehouse.Database;

namespace Warehouse.Loader.Scaffolding;

/// <summary>What makes rows of a keyed subject versions of one thing, and which of them is the newest.</summary>
/// <param name="Updated">Says when a row last changed. Without it, the row of the newer file wins.</param>
/// <param name="IsSnapshot">Each file holds every key, so a key that the newest file lacks is gone.</param>
internal sealed record SubjectKey(IReadOnlyList<SubjectColumn> Columns, SubjectColumn? Updated, bool IsSnapshot)
{
    /// <summary>The key's columns as a sentence names them.</summary>
    public string InWords => string.Join(" and ", Columns.Select(column => column.Name));

    /// <summary>Finds the columns of --key and --updated. Returns null if the subject has no key.</summary>
    public static SubjectKey? Of(ColumnChoice choice, ScaffoldOptions options)
    {
        if (options.Key.Count == 0)
        {
            if (options.Updated is not null || options.IsSnapshot)
            {
                throw new UsageException(
                    "--updated and --snapshot choose among the rows of a key. Name the key with --key COLUMN."
                );
            }

            return null;
        }

        var updated = choice.Choose("--updated", options.Updated, "dates, times or version numbers", type =>
            type.IsTemporal || type.IsNumber
        );
        var columns = options.Key.Select(typed => choice.Find("--key", typed)).Distinct().ToList();
        if (columns.Find(column => column.Tally.Values == 0) is { } empty)
        {
            throw new UsageException($"--key: {empty.Name} is empty in every row. Choose another column.");
        }

        if (updated is not null && columns.Contains(updated))
        {
            throw new UsageException(
                $"{updated.Name} is given as both --key and --updated, so no row could be newer than another of "
                    + "its key. Leave it out of one of them."
            );
        }

        return new(columns, updated, options.IsSnapshot);
    }

    /// <summary>Whether the column is part of the key, or says when a row was updated.</summary>
    public bool Uses(SubjectColumn column) => Columns.Contains(column) || column == Updated;
}
