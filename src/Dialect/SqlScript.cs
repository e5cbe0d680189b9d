namespace Warehouse.Dialect;

/// <summary>T-SQL text, and the file that errors should name.</summary>
internal sealed record SqlScript(string File, string Text)
{
    public static implicit operator SqlScript(string text) => new("query", text);
}
