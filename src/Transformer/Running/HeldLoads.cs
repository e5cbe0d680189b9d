using Warehouse.Database;
using Warehouse.Dialect;

namespace Warehouse.Transformer.Running;

/// <summary>
/// Writes the loads that a transform holds to meta.transform_load, and from there to meta.transform_scope for the
/// procedure that is about to run. Only the loads that have changed are sent to the database.
/// </summary>
internal sealed class HeldLoads(ISession session)
{
    private const int IdsPerStatement = 1000;

    public static ObjectName ScopeTable { get; } = new("meta", "transform_scope");

    public void Forget(TransformState transform) =>
        session.Execute("DELETE FROM meta.transform_load WHERE transform = @Name;", new { transform.Name });

    /// <summary>Records that each of these transforms has taken in, and let go of, its loads.</summary>
    public void Record(IReadOnlyDictionary<string, LoadChanges> changesByTransform)
    {
        foreach (var (name, changes) in changesByTransform)
        {
            foreach (var removed in changes.Removed.Chunk(IdsPerStatement))
            {
                var ids = string.Join(", ", removed.Select(load => load.LoadId));
                var sql = $"DELETE FROM meta.transform_load WHERE transform = @name AND load_id IN ({ids});";
                session.Execute(sql, new { name });
            }
        }

        var rows = changesByTransform.SelectMany(
            entry => entry.Value.Added,
            (entry, load) => new object?[] { entry.Key, load.LoadId }
        );
        session.Insert("meta.transform_load", ["transform", "load_id"], rows);
    }

    /// <summary>Tells a procedure where each load stands. Call it before the changes are recorded.</summary>
    /// <param name="isRebuilt">Its tables have been emptied, so every load is new to it and none is gone.</param>
    public void OpenScope(TransformState procedure, LoadChanges changes, bool isRebuilt)
    {
        var added = changes.Added.Select(load => ChangedRow(load, isHeld: true));
        var removed = changes.Removed.Select(load => ChangedRow(load, isHeld: false));
        session.Insert("meta.transform_scope", ["load_id", "source", "is_held", "is_changed"], added.Concat(removed));
        session.Execute(
            """
            INSERT INTO meta.transform_scope (load_id, source, is_held, is_changed)
            SELECT file_load.load_id, file_load.source, 1, @isRebuilt
            FROM meta.transform_load AS held
            JOIN meta.file_load ON file_load.load_id = held.load_id
            WHERE held.transform = @Name
                AND NOT EXISTS (SELECT 1 FROM meta.transform_scope AS listed WHERE listed.load_id = held.load_id);
            """,
            new { procedure.Name, isRebuilt }
        );
        if (isRebuilt && changes.Removed.Count > 0)
        {
            session.Execute("DELETE FROM meta.transform_scope WHERE is_held = 0;");
        }
    }

    public void CloseScope() => session.Execute("DELETE FROM meta.transform_scope;");

    private static object?[] ChangedRow(Load load, bool isHeld) => [load.LoadId, load.Source, isHeld, true];
}
