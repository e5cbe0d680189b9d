namespace Warehouse.Samples.Docks;

/// <summary>A moment at which the live feed was recorded.</summary>
/// <param name="Hour">The hour of the generated city in which it falls.</param>
/// <param name="IntoHour">How long after the start of that hour it is.</param>
internal sealed record Snapshot(CityHour Hour, TimeSpan IntoHour)
{
    public DateTime Utc => Hour.Utc + IntoHour;

    public DateTime Local => Hour.Local + IntoHour;

    public long UnixSeconds => (long)(Utc - DateTime.UnixEpoch).TotalSeconds;

    public DateOnly Month => City.MonthOf(DateOnly.FromDateTime(Local));
}
