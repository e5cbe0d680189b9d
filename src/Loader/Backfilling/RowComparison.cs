using Warehouse.Database;
using Warehouse.Dialect;
using Warehouse.Loader.Journal;
using Warehouse.Loader.Sources;

namespace Warehouse.Loader.Backfilling;

/// <summary>Compares a held load with a second reading of its file, so that a backfill loses nothing.</summary>
internal sealed class RowComparison(ISession session, Source source, LoadEntry held, LoadEntry reread)
{
    public bool LosesRows() => HasHeldRow("reread.line_number IS NULL");

    /// <summary>
    /// Whether a time or a measure has moved by more than a wider column explains, as it would under another --times or
    /// --units.
    /// </summary>
    public bool ShiftsValues()
    {
        var columns = source.StagingColumns(session).Skip(StagingLayout.FirstValue);
        var shifts = source.Definition.Columns.Zip(columns, ShiftOf).OfType<string>().ToList();
        return shifts.Count > 0 && HasHeldRow(string.Join(" OR ", shifts));
    }

    private static string? ShiftOf(ColumnDefinition definition, Column column)
    {
        var before = $"held.{ObjectName.Quote(column.Name)}";
        var after = $"reread.{ObjectName.Quote(column.Name)}";
        if (column.Type.Kind == SqlKind.DateTime2)
        {
            // A column of dates that now takes times held only midnights, and those do not move.
            return $"ABS(DATEDIFF(minute, {before}, {after})) > 1";
        }

        return definition.UnitIn.Count > 0 && column.Type.IsNumber ? $"ABS({before} - {after}) > 0.5" : null;
    }

    private bool HasHeldRow(string condition)
    {
        using var reader = session.Read(
            $"""
            SELECT TOP (1) held.line_number
            FROM {source.Table.Quoted} AS held
            LEFT JOIN {source.Table.Quoted} AS reread
                ON reread.load_id = @rereadId AND reread.line_number = held.line_number
            WHERE held.load_id = @heldId AND ({condition});
            """,
            new { heldId = held.LoadId, rereadId = reread.LoadId }
        );
        return reader.Read();
    }
}
