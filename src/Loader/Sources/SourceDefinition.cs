namespace Warehouse.Loader.Sources;

/// <summary>A file of db/sources. docs/inputs.md describes each key.</summary>
internal sealed record SourceDefinition(string Description, IReadOnlyList<ColumnDefinition> Columns)
{
    public IReadOnlyList<string> NeedsOneOf { get; init; } = [];

    /// <summary>
    /// The columns that tell the versions of one thing from other things. The header must have them all.
    /// </summary>
    public IReadOnlyList<string> Key { get; init; } = [];

    /// <summary>The columns of a project's source that a file may lack with no warning.</summary>
    public IReadOnlyList<string> MayLack { get; init; } = [];

    public IReadOnlyList<HeaderRule> HeaderRules { get; init; } = [];

    /// <summary>
    /// A pattern for an ending that a header may add to a column's name, such as the name of a model.
    /// </summary>
    public string? NameSuffix { get; init; }

    public IReadOnlyList<NameRule> FileNames { get; init; } = [];

    public IReadOnlyList<StatedRule> Stated { get; init; } = [];

    /// <summary>The name under which a preamble gives the offset of all the file's times, in seconds.</summary>
    public string? UtcOffsetFrom { get; init; }

    public TimeRules Times { get; init; } = new();

    /// <summary>The dotted path of the array of rows in a JSON document. No other file is recognised.</summary>
    public string? RowsAt { get; init; }

    /// <summary>A JSON document with all these keys at its top, and no source's rows, is passed over.</summary>
    public IReadOnlyList<string> CompanionKeys { get; init; } = [];

    /// <summary>Each file is the state at one moment, so an overwritten file adds to its earlier loads.</summary>
    public bool KeepsSnapshots { get; init; }
}

/// <param name="Pattern">May capture <c>series</c>, <c>year</c>, <c>month</c> and <c>part</c>.</param>
internal sealed record NameRule(string Pattern)
{
    public string? Series { get; init; }

    public bool IsPublisherName { get; init; }

    public int EditionRank { get; init; }
}

/// <summary>What a file must say, if it says anything, under these names in its preamble or its columns.</summary>
internal sealed record StatedRule(IReadOnlyList<string> Names, string Refusal)
{
    public double? Min { get; init; }

    public double? Max { get; init; }

    public string? Pattern { get; init; }
}
