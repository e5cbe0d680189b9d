using Warehouse.Dialect;

namespace Warehouse.Database.Meanings;

/// <summary>What the engine's own catalog is to say of a table, a view or a column.</summary>
/// <param name="Column">Null for the table or view itself.</param>
/// <param name="Text">Null removes the comment.</param>
internal sealed record ObjectComment(ObjectName Owner, string? Column, string? Text);
