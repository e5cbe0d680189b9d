using Warehouse.Database;
using Warehouse.Dialect;
using Warehouse.Transformer.Profiling;

namespace Warehouse.Pipeline.Comparing;

/// <summary>Compares the table or view that a user names in two warehouses, and refuses unknown names.</summary>
internal sealed class WarehouseDiff(Workspace workspace, IEngine other)
{
    /// <summary>The other warehouse is the side called before.</summary>
    public ObjectDifference Run(string typedName, IReadOnlyList<string> ignored, IReadOnlyList<string> keys)
    {
        var name = Find(typedName);
        using var comparer = new ObjectComparer(workspace.Resources, workspace.Cancellation);
        RequireColumns(name, ignored, keys);
        var before = comparer.Read(Side.Before, other, name);
        var after = comparer.Read(Side.After, workspace.Engine, name);
        return comparer.Compare(name, before, after, ignored, keys);
    }

    private static List<string> ColumnsOf(IEngine engine, ObjectName name)
    {
        using var session = engine.Connect();
        return [.. session.Describe(name)?.Select(column => column.Name) ?? []];
    }

    private static void RequireAmong(IEnumerable<string> given, List<string> known, Func<string, string> fault)
    {
        if (given.Except(known, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown)
        {
            throw new UsageException(fault(unknown) + Suggestion.For(unknown, known));
        }
    }

    private ObjectName Find(string typedName)
    {
        using var here = workspace.Engine.Connect();
        using var there = other.Connect();
        var isOnlyThere =
            here.Describe(ObjectName.Parse(typedName)) is null
            && there.Describe(ObjectName.Parse(typedName)) is not null;
        return ObjectFinder.Find(isOnlyThere ? there : here, typedName).Name;
    }

    private void RequireColumns(ObjectName name, IReadOnlyList<string> ignored, IReadOnlyList<string> keys)
    {
        if (keys.Intersect(ignored, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } both)
        {
            throw new UsageException($"{both} is given to both --key and --ignore. Give it to one.");
        }

        var here = ColumnsOf(workspace.Engine, name);
        var there = ColumnsOf(other, name);
        RequireAmong(ignored, [.. here.Union(there)], column => $"{name} has no column {column} to ignore.");
        if (here.Count > 0 && there.Count > 0)
        {
            var shared = here.Intersect(there, StringComparer.OrdinalIgnoreCase).ToList();
            RequireAmong(keys, shared, column => $"--key {column} is not a column of {name} in both warehouses.");
        }
    }
}
