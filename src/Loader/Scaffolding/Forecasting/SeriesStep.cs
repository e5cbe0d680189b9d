using Warehouse.Database;

namespace Warehouse.Loader.Scaffolding.Forecasting;

/// <summary>The time between two rows of a series, and the spans that its features look back over.</summary>
/// <param name="ShortSpan">In steps, as are the other spans.</param>
/// <param name="EndsAfter">A series has ended if it has no target in this many of the data's last steps.</param>
internal sealed record SeriesStep(string Name, int Hours, int ShortSpan, int MiddleSpan, int LongSpan, int EndsAfter)
{
    public static readonly SeriesStep Hour = new(
        "hour",
        1,
        ShortSpan: 3,
        MiddleSpan: 24,
        LongSpan: 168,
        EndsAfter: 168
    );
    public static readonly SeriesStep Day = new("day", 24, ShortSpan: 3, MiddleSpan: 7, LongSpan: 28, EndsAfter: 14);
    public static readonly SeriesStep Week = new("week", 168, ShortSpan: 2, MiddleSpan: 4, LongSpan: 13, EndsAfter: 4);

    /// <summary>The longest comes first.</summary>
    public static readonly IReadOnlyList<SeriesStep> All = [Week, Day, Hour];

    public TimeSpan Length => TimeSpan.FromHours(Hours);

    public int PerWeek => Week.Hours / Hours;

    public static SeriesStep Named(string name) =>
        All.FirstOrDefault(step => step.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new UsageException($"--step takes hour, day or week, not {name.Quoted()}.");

    /// <summary>Such as "1 day" or "7 days".</summary>
    public string InWords(int steps) => steps == 1 ? $"1 {Name}" : $"{steps} {Name}s";

    /// <summary>Such as "7_days", for the name of a column.</summary>
    public string InName(int steps) => InWords(steps).Replace(' ', '_');
}
