namespace Warehouse.Loader.Formats;

/// <summary>A column as a file's header gives it.</summary>
/// <param name="Type">Its type, in a format that states types.</param>
internal sealed record FileColumn(string Name, string? Type = null)
{
    /// <summary>In nested JSON, the dotted path of the array that holds the rows.</summary>
    public string? RowsAt { get; init; }
}
