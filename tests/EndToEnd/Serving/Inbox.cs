namespace Warehouse.EndToEnd.Serving;

/// <summary>The smallest files that a run can load or refuse.</summary>
internal static class Inbox
{
    public const string WebPage = "<!DOCTYPE html><html><body>Not found</body></html>";

    public const string TwoHoursOfWeather = """
        time,temperature_2m (°C),precipitation (mm)
        2021-07-01T00:00,20,0
        2021-07-01T01:00,21,0

        """;
}
