namespace Warehouse.EndToEnd.Events;

/// <summary>Lists of events, from lines of id, day, start, end, station, name and attendance.</summary>
internal static class EventLists
{
    public const string Header = "event_id,date,start_time,end_time,venue_station_id,event_name,expected_attendance\n";

    public static string Of(params IEnumerable<string> lines) => Header + string.Join('\n', lines) + "\n";
}
