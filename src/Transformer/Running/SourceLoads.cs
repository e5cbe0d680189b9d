using System.Security.Cryptography;
using System.Text;

namespace Warehouse.Transformer.Running;

internal sealed record Load(int LoadId, string Source, long RowsLoaded);

/// <summary>The loads that some sources hold now. All the transforms over those sources share one of these.</summary>
internal sealed class SourceLoads(IEnumerable<Load> loads)
{
    private readonly Dictionary<HeldTotals, List<Load>?> newerByTotals = [];
    private byte[]? idList;

    /// <summary>In the order of their ids.</summary>
    public List<Load> All { get; } = [.. loads.OrderBy(load => load.LoadId)];

    /// <summary>A hash of a transform's version and the ids of these loads.</summary>
    public string HashWith(string version)
    {
        idList ??= Encoding.UTF8.GetBytes(string.Join(' ', All.Select(load => load.LoadId)));
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(Encoding.UTF8.GetBytes($"{version} "));
        hash.AppendData(idList);
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    /// <summary>The loads after those that a transform holds, or null unless it holds just the first ones.</summary>
    public List<Load>? NewerThan(HeldTotals held)
    {
        if (!newerByTotals.TryGetValue(held, out var newer))
        {
            newer = TotalsOfFirst(held.Loads) == held ? All[held.Loads..] : null;
            newerByTotals[held] = newer;
        }

        return newer;
    }

    private HeldTotals TotalsOfFirst(int count)
    {
        var first = All[..Math.Min(count, All.Count)];
        return first.Count == 0
            ? HeldTotals.None
            : new(first.Count, first[^1].LoadId, first.Sum(load => (long)load.LoadId));
    }
}
