namespace Warehouse.Transformer.UnitTests;

/// <summary>How one unit test ended. Its rows hold only the columns that were compared.</summary>
internal sealed record UnitTestResult(string Name, string File)
{
    public string Description { get; init; } = "";

    public bool IsPassed => Error is null && Missing.Count == 0 && Unexpected.Count == 0;

    /// <summary>A mistake in the test, or the error that its view or procedure raised.</summary>
    public string? Error { get; init; }

    public IReadOnlyList<string> Columns { get; init; } = [];

    public IReadOnlyList<TestRow> Missing { get; init; } = [];

    public IReadOnlyList<TestRow> Unexpected { get; init; } = [];
}
