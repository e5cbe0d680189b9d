using System.Globalization;
using System.Text;

namespace Warehouse.Samples.Events;

/// <summary>
/// The list of the events whose crowds are in the subway's files. Some events lack an end, some end at midnight, and
/// the last is listed twice.
/// </summary>
internal sealed class EventFile : SampleGenerator
{
    private const int EventsPerMissingEnd = 7;

    public override IEnumerable<PlannedFile> Plan(City city) =>
        [new("events/events.csv", Month: null, stream => Write(city, stream))];

    private static long Write(City city, Stream stream)
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\n" };
        writer.WriteLine(
            "event_id,date,start_time,end_time,venue_station_id,event_name,event_type,expected_attendance"
        );
        var lines = CityEvent.AllIn(city).Select(Line).ToList();
        lines.Add(lines[^1]);
        lines.ForEach(writer.WriteLine);
        return lines.Count;
    }

    private static string Line(CityEvent listed, int index)
    {
        DateTime? end = (index + 1) % EventsPerMissingEnd == 0 ? null : listed.End;
        return string.Create(
            CultureInfo.InvariantCulture,
            $"event-{listed.Start:yyyyMMdd},{listed.Start:yyyy-MM-dd},{listed.Start:HH:mm},{end:HH:mm},"
                + $"{listed.StationNumber + 1},{listed.Name},{listed.Type},{listed.Attendance}"
        );
    }
}
