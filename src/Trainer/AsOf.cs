namespace Warehouse.Trainer;

/// <summary>
/// Where the day of a forecast came from, which decides what happens to a model that cannot reach it.
/// </summary>
internal enum AsOfSource
{
    /// <summary>It is today. Such a model forecasts from the end of its data.</summary>
    Clock,

    /// <summary>It is in warehouse.json. Such a model forecasts from the end of its data, with a warning.</summary>
    Setting,

    /// <summary>It is on the command line. Such a model is not scored.</summary>
    Flag,
}

/// <summary>
/// The day on which a forecast is made. It reaches from the end of the data to a week after that day.
/// </summary>
internal sealed record AsOf(DateOnly Day, AsOfSource Source)
{
    public const int DaysAhead = 7;
    public const int LongestGapDays = 90;

    /// <summary>The first moment that is not forecast.</summary>
    public DateTime Until => Midnight.AddDays(DaysAhead + 1);

    /// <summary>A series whose first coming time is before this has ended too long ago.</summary>
    public DateTime OldestOrigin => Midnight.AddDays(-LongestGapDays);

    private DateTime Midnight => Day.ToDateTime(TimeOnly.MinValue);
}
