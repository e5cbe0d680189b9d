namespace Warehouse.Pipeline.Lineage;

/// <summary>A table, view, procedure, check, model, report page or column, as lineage shows it.</summary>
/// <param name="Kind">Such as <c>view</c> or <c>staging table</c>. A column has the kind of its table or view.</param>
internal sealed record LineageItem(string Name, string Kind)
{
    /// <summary>For a column with a definition: whether its values are those of its sources, unchanged.</summary>
    public bool? IsPassThrough { get; init; }

    /// <summary>For a column of a table, the procedure that writes it.</summary>
    public string? WrittenBy { get; init; }
}

/// <summary>One line of a tree. The lines after it that are one deeper are its branches.</summary>
/// <param name="IsRepeated">Its branches are left out here, because another line of the tree has them.</param>
internal sealed record LineageLine(int Depth, string Parent, LineageItem Item, bool IsRepeated);

/// <summary>Lays out all that can be reached from one item as a tree, with the branches of each item once.</summary>
internal static class LineageTree
{
    public static List<LineageLine> From(LineageItem root, ILookup<LineageItem, LineageItem> branches)
    {
        var nearestParents = NearestParents(root, branches);
        var lines = new List<LineageLine>();
        AddBranchesOf(root, depth: 1);
        return lines;

        void AddBranchesOf(LineageItem parent, int depth)
        {
            foreach (var item in branches[parent].Distinct().OrderBy(item => item.Name, StringComparer.Ordinal))
            {
                var isOpenedHere = nearestParents[item] == parent;
                lines.Add(new(depth, parent.Name, item, IsRepeated: !isOpenedHere && branches[item].Any()));
                if (isOpenedHere)
                {
                    AddBranchesOf(item, depth + 1);
                }
            }
        }
    }

    /// <summary>An item is opened where it is nearest to the root, which keeps the tree shallow.</summary>
    private static Dictionary<LineageItem, LineageItem?> NearestParents(
        LineageItem root,
        ILookup<LineageItem, LineageItem> branches
    )
    {
        var parents = new Dictionary<LineageItem, LineageItem?> { [root] = null };
        var unvisited = new Queue<LineageItem>([root]);
        while (unvisited.TryDequeue(out var parent))
        {
            foreach (var item in branches[parent].OrderBy(item => item.Name, StringComparer.Ordinal))
            {
                var isNew = parents.TryAdd(item, parent);
                if (isNew)
                {
                    unvisited.Enqueue(item);
                }
            }
        }

        return parents;
    }
}
