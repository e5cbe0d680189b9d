using Warehouse.Database;
using Warehouse.Transformer.Running;

namespace Warehouse.Transformer.Status;

/// <summary>What the next transform has to do before the answers agree with the loads and the definitions.</summary>
/// <param name="Procedures">Those that are behind, in the order to run them.</param>
/// <param name="AwaitingRebuild">Those among them whose tables are out of date as a whole, and may be empty.</param>
/// <param name="NewLoads">How many loads a procedure has yet to take in.</param>
internal sealed record Backlog(IReadOnlyList<string> Procedures, IReadOnlyList<string> AwaitingRebuild, int NewLoads)
{
    public static Backlog None { get; } = new([], [], NewLoads: 0);

    /// <summary>Whether a reader could be misled. Tables that have never been given a row cannot mislead.</summary>
    public bool AffectsAnswers { get; private init; }

    public static Backlog Read(ISession session)
    {
        var behind = WarehouseState.Read(session, isFull: false).Procedures.Where(state => state.IsBehind).ToList();
        if (behind.Count == 0)
        {
            return None;
        }

        var rebuilt = behind.FindAll(state => state.NeedsRebuild && state.Wanted.Count > 0);
        var incremental = behind.FindAll(state => !state.NeedsRebuild);
        var newLoads = session.Scalar<int>(
            """
            SELECT COUNT(*)
            FROM meta.file_load
            WHERE status = 'loaded' AND rows_loaded > 0 AND load_id NOT IN (SELECT load_id FROM meta.transform_load);
            """
        );
        return new(behind.ConvertAll(state => state.Name), rebuilt.ConvertAll(state => state.Name), newLoads)
        {
            AffectsAnswers = rebuilt.Count + incremental.Count > 0,
        };
    }
}
