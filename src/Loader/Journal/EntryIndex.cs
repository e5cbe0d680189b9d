namespace Warehouse.Loader.Journal;

/// <summary>
/// Finds the journal's entries by one of their values, so that a file costs the same however many loads there are.
/// </summary>
/// <param name="keyOf">Gives null for an entry that is never looked for.</param>
internal sealed class EntryIndex(Lazy<SortedList<int, LoadEntry>> entries, Func<LoadEntry, string?> keyOf)
{
    /// <summary>Made when first needed. It may keep the id of an entry that has gone, or has another key.</summary>
    private Dictionary<string, List<int>>? idsByKey;

    public IEnumerable<LoadEntry> OldestFirst(string? key) => EntriesOf(IdsOf(key), key);

    public IEnumerable<LoadEntry> NewestFirst(string? key)
    {
        var ids = IdsOf(key);
        return EntriesOf(Enumerable.Range(1, ids.Count).Select(fromEnd => ids[^fromEnd]), key);
    }

    public void Add(LoadEntry entry)
    {
        if (idsByKey is null || keyOf(entry) is not { } key)
        {
            return;
        }

        if (!idsByKey.TryGetValue(key, out var ids))
        {
            idsByKey[key] = [entry.LoadId];
            return;
        }

        var place = ids.BinarySearch(entry.LoadId);
        if (place < 0)
        {
            ids.Insert(~place, entry.LoadId);
        }
    }

    private IEnumerable<LoadEntry> EntriesOf(IEnumerable<int> ids, string? key) =>
        ids.Select(id => entries.Value.GetValueOrDefault(id)).OfType<LoadEntry>().Where(entry => keyOf(entry) == key);

    private List<int> IdsOf(string? key)
    {
        if (key is null)
        {
            return [];
        }

        if (idsByKey is null)
        {
            idsByKey = [];
            foreach (var entry in entries.Value.Values)
            {
                Add(entry);
            }
        }

        return idsByKey.GetValueOrDefault(key) ?? [];
    }
}
