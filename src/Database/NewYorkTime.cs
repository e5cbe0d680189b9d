using NodaTime;

namespace Warehouse.Database;

/// <summary>The warehouse's clock. The rules come with the tool, so the machine's own zone data changes nothing.</summary>
internal static class NewYorkTime
{
    public static DateTimeZone Zone { get; } = DateTimeZoneProviders.Tzdb["America/New_York"];

    public static DateTime FromUtc(DateTime utc) =>
        Instant.FromDateTimeUtc(DateTime.SpecifyKind(utc, DateTimeKind.Utc)).InZone(Zone).ToDateTimeUnspecified();
}
