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

    public void LetGo(TransformState transform, IEnumerable<Load> loads)
    {
        foreach (var some in loads.Chunk(IdsPerStatement))
        {
            var ids = string.Join(", ", some.Select(load => load.LoadId));
            var sql = $"DELETE FROM meta.transform_load WHERE transform = @Name AND load_id IN ({ids});";
            session.Execute(sql, new { transform.Name });
        }
    }

    public void TakeIn(IEnumerable<(string Transform, Load Load)> loads)
    {
        var rows = loads.Select(taken => new object?[] { taken.Transform, taken.Load.LoadId });
        session.Insert("meta.transform_load", ["transform", "load_id"], rows);
    }

    /// <summary>Tells a procedure where each load stands. Call it after letting go, and before taking in.</summary>
    /// <param name="isRebuilt">Its tables have been emptied, so every load is new to it and none is gone.</param>
    public void OpenScope(TransformState procedure, LoadChanges changes, bool isRebuilt)
    {
        session.Execute(
            """
            INSERT INTO meta.transform_scope (load_id, source, is_held, is_changed)
            SELECT file_load.load_id, file_load.source, 1, @isRebuilt
            FROM meta.transform_load AS held
            JOIN meta.file_load ON file_load.load_id = held.load_id
            WHERE held.transform = @Name;
            """,
            new { procedure.Name, isRebuilt }
        );

        var added = changes.Added.Select(load => ChangedRow(load, isHeld: true));
        var removed = isRebuilt ? [] : changes.Removed.Select(load => ChangedRow(load, isHeld: false));
        session.Insert("meta.transform_scope", ["load_id", "source", "is_held", "is_changed"], added.Concat(removed));
    }

    public void CloseScope() => session.Execute("DELETE FROM meta.transform_scope;");

    private static object?[] ChangedRow(Load load, bool isHeld) => [load.LoadId, load.Source, isHeld, true];
}
