namespace Warehouse.Report.Queries;

/// <summary>What the reader of a live page has chosen: a period, and a value for some of the filters.</summary>
/// <param name="To">The last day, which is included.</param>
internal sealed record Selection(DateOnly? From, DateOnly? To, IReadOnlyDictionary<string, string> Values)
{
    public static Selection Everything { get; } = new(null, null, new Dictionary<string, string>());
}
