namespace Warehouse.Dialect;

/// <summary>T-SQL text, and the file that errors should name.</summary>
internal sealed record SqlScript(string File, string Text)
{
    /// <summary>The text has been rewritten for its engine, and must not be rewritten again.</summary>
    public bool IsAdapted { get; init; }

    public static implicit operator SqlScript(string text) => new("query", text);
}
