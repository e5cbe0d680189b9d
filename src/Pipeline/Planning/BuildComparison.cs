using Warehouse.Database;
using Warehouse.Dialect;
using Warehouse.Pipeline.Comparing;
using Warehouse.Transformer;

namespace Warehouse.Pipeline.Planning;

/// <summary>
/// Compares a warehouse's tables and views with those that were built aside. Surrogate keys follow the order of the
/// work, so they are left out where the procedure that gives them out has numbered its rows differently.
/// </summary>
internal sealed class BuildComparison(Workspace real, IEngine built, TransformGraph graph) : IDisposable
{
    private const string KeyEnding = "_key";

    private readonly ObjectComparer comparer = new(real.Resources, real.Cancellation);
    private readonly Dictionary<Transform, bool> renumbers = [];

    public ObjectDifference Compare(ObjectName name)
    {
        var keys = KeysOf(name);
        var maker = graph
            .Procedures.Concat(graph.Views)
            .FirstOrDefault(transform => transform.Name == name || transform.OwnTables.Contains(name));
        var isRenumbered = keys.Count > 0 && maker is not null && graph.Lineage(maker).Any(Renumbers);
        return Compare(name, ignored: isRenumbered ? keys : []);
    }

    /// <summary>
    /// The procedure's tables that may remember more than today's loads show: those in work, and those of keys that it
    /// gives out.
    /// </summary>
    public IEnumerable<ObjectName> LookupsOf(Transform procedure) =>
        procedure.OwnTables.Where(table => table.IsIn("work") || (KeysOf(table).Count > 0 && Renumbers(procedure)));

    public void Dispose() => comparer.Dispose();

    private ObjectDifference Compare(ObjectName name, IReadOnlyList<string> ignored)
    {
        var before = real.Engine.Exists ? comparer.Read(Side.Before, real.Engine, name) : null;
        var after = comparer.Read(Side.After, built, name);
        return comparer.Compare(name, before, after, ignored, keys: []);
    }

    /// <summary>The identity column, and the whole-number columns that are named as keys.</summary>
    private List<string> KeysOf(ObjectName name)
    {
        using var access = new EmbeddedAccess(built, real.Cancellation);
        var stored = access.Catalog.Find(name);
        var keys = stored?.Columns.Where(column =>
            column.Name == stored.Rules.Identity?.Column
            || (column.Type.IsInteger && column.Name.EndsWith(KeyEnding, StringComparison.OrdinalIgnoreCase))
        );
        return [.. keys?.Select(column => column.Name) ?? []];
    }

    /// <summary>Whether the procedure gives out keys, and a table of its own that holds them differs.</summary>
    private bool Renumbers(Transform transform)
    {
        if (!renumbers.TryGetValue(transform, out var isRenumbered))
        {
            var keyed = transform.OwnTables.Where(table => KeysOf(table).Count > 0).ToList();
            isRenumbered = keyed.Count > 0 && GivesOutKeys(transform, keyed) && keyed.Exists(Differs);
            renumbers[transform] = isRenumbered;
        }

        return isRenumbered;
    }

    private bool Differs(ObjectName table) => !Compare(table, ignored: []).HasSameRows;

    /// <summary>It does if it writes a key that nothing behind it has.</summary>
    private bool GivesOutKeys(Transform procedure, List<ObjectName> keyed)
    {
        var behind = graph.Lineage(procedure).Where(step => step != procedure).SelectMany(step => step.OwnTables);
        var inherited = behind.Concat(graph.Inputs(procedure)).SelectMany(KeysOf);
        return keyed.SelectMany(KeysOf).Except(inherited, StringComparer.OrdinalIgnoreCase).Any();
    }
}
